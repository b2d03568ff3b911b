// What a worker thread runs, under either runner.
import { parentPort } from "node:worker_threads";
import { isInputError } from "../../base/input-error.js";
import { loadSolver } from "../../solver/highs.js";
import { sharedClearing } from "../shared-clearing.js";
import type { Job, JobContext, JobEnd, JobInputs } from "./job.js";
import { mapModules } from "./modules.js";

export interface ThreadInputs extends Pick<JobInputs, "scenarios"> {
  /** Where users' modules lie on this machine, if not where the settings say. */
  readonly modulePaths?: Readonly<Record<string, string>>;
}

export interface Task {
  readonly id: number;
  readonly job: Job;
  readonly inputsHash: string;
  /** Sent only to a thread that has said it lacks them. */
  readonly inputs?: ThreadInputs;
}

export interface TaskProgress {
  readonly task: number;
  readonly share: number;
}

const clearing = sharedClearing();
let held: { hash: string; inputs: ThreadInputs } | undefined;

function contextFor(task: number, { scenarios, modulePaths }: ThreadInputs): JobContext {
  const localise: JobContext["localise"] = (settings) => mapModules(settings, (path) => modulePaths?.[path] ?? path);
  return {
    scenario(key) {
      if (!Object.hasOwn(scenarios, key)) throw new Error(`The study's inputs hold no scenario "${key}".`);
      return { ...scenarios[key], settings: localise(scenarios[key].settings) };
    },
    localise,
    clearing,
    progress: (share) => parentPort?.postMessage({ task, share } satisfies TaskProgress),
  };
}

/** The job's end as JSON text, so that it is the same by whatever road it returns; null if the inputs are needed. */
export default async function runTask({ id, job, inputsHash, inputs }: Task): Promise<string | null> {
  if (inputs) held = { hash: inputsHash, inputs };
  if (held?.hash !== inputsHash) return null;
  const context = contextFor(id, held.inputs);
  try {
    if (!/^[a-z-]+$/.test(job.kind)) throw new Error(`There is no kind of job called "${job.kind}".`);
    const handler = (await import(`../jobs/${job.kind}.js`)) as { run(job: Job, context: JobContext): unknown };
    await loadSolver();
    return JSON.stringify({ result: (await handler.run(job, context)) ?? null } satisfies JobEnd);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return JSON.stringify({ failure: { message, badInput: isInputError(error) } } satisfies JobEnd);
  }
}
