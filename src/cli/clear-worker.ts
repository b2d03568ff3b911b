// The thread of `uplift clear`.
import { serveThread } from "../base/thread.js";
import type { Market } from "../market/market.js";
import type { SolveReport } from "../runs/run-thread.js";
import { clearCase, type ClearCaseOptions, type ClearedCase } from "../settlement/clear-case.js";

await serveThread<{ market: Market; options: ClearCaseOptions }, SolveReport, ClearedCase>(
  ({ market, options }, report) =>
    clearCase(market, { ...options, onStep: (step, _gap, progress) => report({ type: "solve", step, progress }) }),
);
