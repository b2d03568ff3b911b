import type { SearchProgress } from "../clearing/search/goal.js";

/** How far the search for the day-ahead dispatch has come. */
export interface SolveReport {
  readonly type: "solve";
  readonly step: string;
  readonly progress?: SearchProgress;
}

const REPORT_MS = 100;

/** A search tells of its bound hundreds of times a second, which is more than is worth sending to another thread. */
export function solveReporter(send: (report: SolveReport) => void): (step: string, progress?: SearchProgress) => void {
  let last = { step: "", cost: undefined as number | undefined, at: 0 };
  return (step, progress) => {
    const at = performance.now();
    if (progress && step === last.step && progress.cost === last.cost && at - last.at < REPORT_MS) return;
    last = { step, cost: progress?.cost, at: progress ? at : -Infinity };
    send({ type: "solve", step, progress });
  };
}
