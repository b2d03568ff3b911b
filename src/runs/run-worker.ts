// The thread of `runOnThread`.
import { parentPort } from "node:worker_threads";
import { serveThread } from "../base/thread.js";
import { clearMarket } from "../clearing/clear.js";
import type { Carry } from "../simulation/events.js";
import { simulate, type SimulationOptions } from "../simulation/simulate.js";
import { Pacer, type RunControl } from "./pacer.js";
import { recordRun } from "./record.js";
import type { RunJob, RunReport, RunTotals } from "./run-thread.js";
import { openSource } from "./source.js";
import { summarise } from "./summary.js";

/** A strategy's memory may hold what cannot cross to another thread. */
function totalsOf({ day, totals, breakdown, widestGap, ownerProfits }: Carry): RunTotals {
  return { day, totals, breakdown, widestGap, ownerProfits };
}

await serveThread<RunJob, RunReport, RunTotals | undefined>(async (job, report) => {
  const pacer = new Pacer(job.paused ?? false, job.paceMs ?? 0, (resting) => report({ type: "rest", resting }));
  parentPort!.on("message", (control: RunControl) => pacer.control(control)).unref();
  // Only a run that is held back waits for a message. Otherwise a promise that never settles would hang the thread.
  const beforeDay = (): Promise<void> => {
    parentPort!.ref();
    return pacer.beforeDay().finally(() => parentPort!.unref());
  };
  const options: SimulationOptions = {
    signal: pacer.signal,
    beforeDay,
    clear: (market, how) => clearMarket(market, how, (step, progress) => report({ type: "solve", step, progress })),
  };
  const { scenario, settings } = await openSource(job.source, job.settings);
  const { out, resume, overwrite } = job;
  const events =
    out === undefined
      ? simulate(scenario, settings, options)
      : recordRun(scenario, settings, { ...options, out, resume, overwrite });
  let totals: RunTotals | undefined;
  await events.forEach((event) => {
    if (event.type === "day") report({ type: "day", summary: summarise(event.result) });
    else if (event.type !== "end") report(event);
    else if (!event.cancelled) totals = totalsOf(event.carry!);
  });
  return totals;
});
