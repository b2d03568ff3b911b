import { run } from "../../../src/study/jobs/stress.js";
import { sharedClearing } from "../../../src/study/shared-clearing.js";
import { Evidence, resultOf } from "../../../src/study/stress/findings.js";
import { prepareStress } from "../../../src/study/stress/prepare.js";
import { stepsOf } from "../../../src/study/stress/steps.js";

/** A stress test without worker threads, which take longer to start than these take to run. `steps` are those to do. */
export async function stress(
  scenario,
  spec,
  { clearing = sharedClearing() as any, steps = ["search", "confirm"] } = {},
) {
  const prepared = await prepareStress(scenario, spec);
  const context: any = { scenario: () => scenario, localise: (settings) => settings, clearing, progress() {} };
  const evidence = new Evidence();
  for (const step of stepsOf(prepared)) {
    for (const { job, file } of step.tasks(prepared, evidence))
      if (steps.includes(job.step)) file((await run(job, context)) as never);
  }
  return resultOf(prepared, evidence, true);
}
