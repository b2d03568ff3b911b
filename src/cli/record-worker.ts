// The thread of `recordOnThread`.
import { parentPort, workerData } from "node:worker_threads";
import { recordRun } from "../runs/record.js";
import type { RecordJob, RecordMessage } from "./record-on-thread.js";

const { scenario, settings, out, resume, overwrite } = workerData as RecordJob;
const post = (message: RecordMessage): void => parentPort!.postMessage(message);

recordRun(scenario, settings, { out, resume, overwrite }).subscribe({
  next(event) {
    if (event.type === "start") post({ type: "start", firstDay: event.firstDay });
    if (event.type === "day") post({ type: "day", day: event.result.day, warnings: event.result.pricing.warnings });
    if (event.type === "end") post({ type: "end", carry: event.carry! });
  },
  error(thrown: unknown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    post({ type: "error", name, message, stack });
  },
});
