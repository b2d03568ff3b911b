// The thread of `runOnThread`.
import { parentPort } from "node:worker_threads";
import { serveThread } from "../base/thread.js";
import { loadDayInputs, type DayInputs } from "../simulation/day-inputs.js";
import type { Carry } from "../simulation/events.js";
import { lessonsOf } from "../simulation/lessons.js";
import { simulate, type SimulationOptions } from "../simulation/simulate.js";
import { loadSolver } from "../solver/highs.js";
import { Pacer, type RunControl } from "./pacer.js";
import { recordRun } from "./record.js";
import type { RunJob, RunReport, RunTotals } from "./run-thread.js";
import { solveReporter } from "./solve-reports.js";
import { openSource } from "./source.js";
import { summarise } from "./summary.js";

function totalsOf(carry: Carry, inputs: DayInputs): RunTotals {
  const { day, totals, breakdown, widestGap, widestBalancingGap, ownerProfits } = carry;
  return { day, totals, breakdown, widestGap, widestBalancingGap, ownerProfits, lessons: lessonsOf(inputs, carry) };
}

await loadSolver();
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
    onProgress: solveReporter(report),
  };
  const { scenario, settings } = await openSource(job.source, job.settings);
  const { out, resume, overwrite } = job;
  const events =
    out === undefined
      ? simulate(scenario, settings, options)
      : recordRun(scenario, settings, { ...options, out, resume, overwrite });
  let last: Carry | undefined;
  await events.forEach((event) => {
    if (event.type === "day") report({ type: "day", summary: summarise(event.result) });
    else if (event.type !== "end") report(event);
    else if (!event.cancelled) last = event.carry;
  });
  return last && totalsOf(last, await loadDayInputs(scenario, settings));
});
