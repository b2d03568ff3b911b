import { sha256 } from "../../base/hash.js";
import { packageVersion } from "../../base/version.js";
import { dataHash } from "../../scenario/scenario.js";
import { buildName } from "../runner/build.js";
import type { Plan, RunLabel } from "./plan.js";
import type { Study } from "./study.js";
import { summarise, type Cell, type DispatchRow, type Row } from "./summary.js";

export type FailedRun = RunLabel & { readonly message: string };

export const RESULT_FORMAT = { format: "uplift-study", version: 1 } as const;

/** All that a study found, and all that is needed to run it again. Plain JSON. */
export interface StudyResult {
  readonly format: typeof RESULT_FORMAT.format;
  readonly version: typeof RESULT_FORMAT.version;
  readonly upliftVersion: string;
  /** The build that worked out `rows`. Early records lack it. */
  readonly build?: string;
  /** The build that ran the tighter gap or further dispatches, where they were added to another build's `rows`. */
  readonly confirmBuild?: string;
  /** False until every run has a row or a failure. */
  readonly finished: boolean;
  /** How many runs the study has, without their repeats. */
  readonly planned: number;
  readonly rows: readonly Row[];
  /** The same runs at the study's `confirmGap`. */
  readonly confirmRows: readonly Row[];
  /** The same runs on each further dispatch, at each gap. */
  readonly dispatchRows: readonly DispatchRow[];
  readonly failures: readonly FailedRun[];
  readonly summary: readonly Cell[];
  readonly study: Study;
  /** Sources and modules are named relative to this. */
  readonly workingFolder: string;
  /** A scenario's hash is of what was read from its files, and a module's of its text. */
  readonly inputs: readonly {
    readonly kind: "scenario" | "module";
    readonly source: string;
    readonly sha256: string;
  }[];
  readonly skipped: Plan["skipped"];
  readonly random: boolean;
}

export type Findings = Pick<StudyResult, "finished" | "rows" | "confirmRows" | "failures"> &
  Partial<Pick<StudyResult, "dispatchRows">>;

export function studyResult(study: Study, plan: Plan, findings: Findings): StudyResult {
  const { runs, inputs, skipped, random } = plan;
  return {
    ...RESULT_FORMAT,
    upliftVersion: packageVersion(),
    build: buildName(),
    planned: runs.length,
    dispatchRows: [],
    ...findings,
    summary: summarise(runs, findings.rows, findings.confirmRows, study.baseline, findings.dispatchRows),
    study,
    workingFolder: process.cwd(),
    inputs: [
      ...Object.entries(inputs.scenarios).map(([source, scenario]) => ({
        kind: "scenario" as const,
        source,
        sha256: dataHash(scenario),
      })),
      ...Object.entries(inputs.modules).map(([source, text]) => ({
        kind: "module" as const,
        source,
        sha256: sha256(text),
      })),
    ],
    skipped,
    random,
  };
}
