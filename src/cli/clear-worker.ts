// The thread of `uplift clear`.
import { serveThread } from "../base/thread.js";
import type { Market } from "../market/market.js";
import { solveReporter, type SolveReport } from "../runs/solve-reports.js";
import { clearCase, type ClearCaseOptions, type ClearedCase } from "../settlement/clear-case.js";

await serveThread<{ market: Market; options: ClearCaseOptions }, SolveReport, ClearedCase>(
  ({ market, options }, report) => {
    const tell = solveReporter(report);
    return clearCase(market, { ...options, onStep: (step, _gap, progress) => tell(step, progress) });
  },
);
