// The thread of one run. It records the run into its folder, and tells the server of each stage and day.
import { parentPort, workerData } from "node:worker_threads";
import { isInputError, type Problem } from "../base/input-error.js";
import type { Permission } from "../runs/folder.js";
import { recordRun } from "../runs/record.js";
import { summarise } from "../runs/summary.js";
import type { SettingsInput } from "../scenario/settings.js";
import type { Carry } from "../simulation/events.js";
import { Pacer } from "./pacer.js";
import type { Control, DayMessage, StatusMessage } from "./protocol.js";
import { dayMessage } from "./run-messages.js";
import { openSource, type Source } from "./source.js";

export interface RunJob extends Permission {
  readonly source: Source;
  /** These override the source's own. */
  readonly settings: SettingsInput;
  readonly out: string;
  readonly paused?: boolean;
  readonly paceMs?: number;
}

export type RunReport =
  | { readonly type: "start" }
  | { readonly type: "rest"; readonly resting: boolean }
  | { readonly type: "stage"; readonly stage: StatusMessage["stage"] }
  | DayMessage
  | { readonly type: "end"; readonly cancelled: boolean; readonly carry: Carry | undefined }
  | { readonly type: "failed"; readonly message: string; readonly problems?: readonly Problem[] };

const port = parentPort!;
const job = workerData as RunJob;
const report = (message: RunReport): void => port.postMessage(message);
const pacer = new Pacer(job.paused ?? false, job.paceMs ?? 0, (resting) => report({ type: "rest", resting }));
port.on("message", (control: Control) => pacer.control(control));

try {
  const { scenario, settings } = await openSource(job.source, job.settings);
  const { out, resume, overwrite } = job;
  const options = { out, resume, overwrite, signal: pacer.signal, beforeDay: () => pacer.beforeDay() };
  await recordRun(scenario, settings, options).forEach((event) => {
    if (event.type === "start") report({ type: "start" });
    else if (event.type === "day") report(dayMessage(summarise(event.result)));
    else if (event.type === "end") report(event);
    else report({ type: "stage", stage: { day: event.day, name: event.stage, producers: event.producers } });
  });
} catch (error) {
  const message = error instanceof Error ? error.message : String(error);
  report({ type: "failed", message, problems: isInputError(error) ? error.problems : undefined });
}
