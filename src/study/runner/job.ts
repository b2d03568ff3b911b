import type { Scenario } from "../../scenario/scenario.js";
import type { SettingsInput } from "../../scenario/settings.js";
import type { SharedClearing } from "../shared-clearing.js";

/** Plain JSON. It is done by `run(job, context)` of src/study/jobs/KIND.ts, whose result must be plain JSON too. */
export interface Job {
  readonly kind: string;
  /** Its work beside that of the other jobs, for progress. By default 1. */
  readonly effort?: number;
}

/** What all the jobs of a study read. It travels to each worker once. */
export interface JobInputs {
  /** By any key that the jobs use. */
  readonly scenarios: Readonly<Record<string, Scenario>>;
  /** The text of users' modules, by the path that settings give. See `readModules`. */
  readonly modules?: Readonly<Record<string, string>>;
}

/** What a job's handler is given. The solver is loaded. */
export interface JobContext {
  scenario(key: string): Scenario;
  /** The settings with their module paths pointing at this machine's copies. Simulate with these; report the originals. */
  localise<Given extends SettingsInput>(settings: Given): Given;
  /** Shared by all the jobs on this thread. */
  readonly clearing: SharedClearing;
  /** Reports the share of this job that is done, from 0 to 1. */
  progress(share: number): void;
}

interface JobFailure {
  readonly message: string;
  /** The user's input is at fault, so another attempt would not help. */
  readonly badInput: boolean;
}

/** How a job ended. */
export type JobEnd<Result = unknown> =
  | { readonly result: Result; readonly failure?: undefined }
  | { readonly result?: undefined; readonly failure: JobFailure };

/** A job that fails this often is given up. */
export const ATTEMPTS = 3;

/** Jobs for a runner to do. It calls `end` exactly once for each, unless it is aborted or fails as a whole. */
export interface Batch {
  readonly jobs: readonly Job[];
  readonly inputs: JobInputs;
  readonly inputsHash: string;
  end(index: number, end: JobEnd): Promise<void>;
  progress(index: number, share: number): void;
}
