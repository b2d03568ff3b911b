import { run } from "../../../src/study/jobs/stress.js";
import { sharedClearing } from "../../../src/study/shared-clearing.js";
import { prepareStress } from "../../../src/study/stress/prepare.js";
import { confirmJobs, resultOf } from "../../../src/study/stress/tally.js";

/** A stress test's searches and rechecks without worker threads, which take longer to start than these take to run. */
export async function stress(scenario, spec, clearing: any = sharedClearing()) {
  const prepared = await prepareStress(scenario, spec);
  const { designs, attacks, owners, search } = prepared;
  const context: any = { scenario: () => scenario, localise: (settings) => settings, clearing, progress() {} };
  const tally = { searches: [], remedies: [], reruns: new Map(), failures: [] };
  for (const attack of attacks) {
    for (const owner of owners)
      tally.searches.push(await run({ kind: "stress", step: "search", attack, owner, designs, ...search }, context));
  }
  for (const job of confirmJobs(prepared, tally)) {
    ((await run(job, context)) as any[]).forEach((rerun, k) => tally.reruns.set(job.leads[k], rerun));
  }
  return resultOf(prepared, tally, true);
}
