import { pathText } from "../../scenario/problems.js";
import type { CompareJob } from "../jobs/compare.js";
import { buildName, otherBuildNotice } from "../runner/build.js";
import { defaultThreads } from "../runner/pool.js";
import { holdingFolder } from "../runner/results.js";
import { runJobs, type RunnerOptions } from "../runner/run-jobs.js";
import { defaultsBegunWith, openFolder, writeRecord, writeReports } from "./folder.js";
import { groupRuns } from "./groups.js";
import { planStudy, type Plan, type RunLabel } from "./plan.js";
import { studyResult, type FailedRun, type StudyResult } from "./result.js";
import { parseStudy, type Study, type StudyInput } from "./study.js";
import type { Row } from "./summary.js";
import type { RunFigures } from "./tally.js";

interface StudyOptions extends RunnerOptions {
  /** Told of all the runs once they have been checked, before any starts. */
  readonly onPlan?: (plan: Plan) => void;
  /** Told of each run as its job ends, with its place among the plan's runs. Runs at the tighter gap are left out. */
  readonly onRow?: (row: Row, index: number) => void;
  readonly onFailure?: (failure: FailedRun) => void;
}

/** Workers come and go, so a study on a queue is grouped for this many. */
const QUEUE_LANES = 8;

/** Does the runs in groups. One that fails there is done again alone, so that its fault is its own. */
async function doRuns(
  runs: readonly RunLabel[],
  { inputs }: Plan,
  lanes: number,
  options: RunnerOptions,
  onEnd: (index: number, end: RunFigures | string) => void,
): Promise<void> {
  for (let groups = groupRuns(runs, inputs, lanes); groups.length > 0;) {
    const jobs = groups.map((group): CompareJob => ({
      kind: "compare",
      source: runs[group[0]].source,
      runs: group.map((k) => runs[k].settings),
    }));
    const again: number[][] = [];
    await runJobs<CompareJob, (RunFigures | null)[]>(jobs, inputs, options, ({ index, result, failure }) => {
      groups[index].forEach((run, k, group) => {
        if (result?.[k]) onEnd(run, result[k]);
        else if (group.length > 1) again.push([run]);
        else onEnd(run, failure!.message);
      });
    });
    groups = again;
  }
}

type Inherited = Partial<Pick<StudyResult, "upliftVersion" | "build" | "confirmBuild">> &
  Record<"rows" | "confirmRows", Row[]>;

/** What is kept of another build's record. Runs at one gap are compared with each other, so it is all of them or none. */
function inherited(stored: StudyResult | undefined, confirmGap: number | undefined, tighterRuns: number): Inherited {
  if (!stored || stored.rows.length < stored.planned) return { rows: [], confirmRows: [] };
  const { upliftVersion, build, rows } = stored;
  const confirmed = stored.study.confirmGap === confirmGap && stored.confirmRows.length === rows.length;
  return {
    upliftVersion,
    build,
    confirmBuild: tighterRuns === 0 ? undefined : confirmed ? stored.confirmBuild : buildName(),
    rows: [...rows],
    confirmRows: confirmed ? stored.confirmRows.slice(0, tighterRuns) : [],
  };
}

/**
 * Runs a study. Bad input is refused before any work starts. A run that keeps failing is listed in `failures`, and the
 * others finish. With a `folder` it keeps its result and report there, and goes on with the same study if one is there.
 * What another build began there is kept only if every run has its row, and is otherwise done again.
 */
export async function runStudy(input: StudyInput, options: StudyOptions = {}): Promise<StudyResult> {
  const study = parseStudy(input, (path) => ({ place: pathText(path) }));
  const plan = await planStudy(study, await defaultsBegunWith(options.folder));
  return holdingFolder(options.folder, () => runPlan(study, plan, options));
}

async function runPlan(study: Study, plan: Plan, options: StudyOptions): Promise<StudyResult> {
  const { folder, redisUrl, threads } = options;
  const { confirmGap } = study;
  const tighter = plan.runs
    .filter(({ settings }) => confirmGap !== undefined && settings.gap > 0)
    .map((run) => ({ ...run, settings: { ...run.settings, gap: confirmGap! } }));
  const wanted = redisUrl === undefined ? (threads ?? defaultThreads()) : QUEUE_LANES;
  const blank = studyResult(study, plan, { finished: false, rows: [], confirmRows: [], failures: [] });
  const stored = folder === undefined ? undefined : await openFolder(folder, plan, blank, wanted);
  const layout = stored?.layout;
  const foreign = stored?.build === buildName() ? undefined : stored;
  const { rows, confirmRows, ...origin } = inherited(foreign, confirmGap, tighter.length);
  if (foreign) options.onNotice?.(otherBuildNotice(folder!, foreign.build, rows.length > 0));

  const failures: FailedRun[] = [];
  // A run that was cleared to a proven optimum is its own confirmation.
  const proven = (row: Row): boolean => confirmGap !== undefined && row.settings.gap === 0;
  const result = (finished: boolean): StudyResult => ({
    ...studyResult(study, plan, {
      finished,
      rows: rows.flat(),
      confirmRows: [...confirmRows.flat(), ...rows.filter(proven)],
      failures: failures.flat(),
    }),
    ...origin,
  });
  const pass = (runs: readonly RunLabel[], into: Row[], first: number): Promise<void> =>
    doRuns(runs, plan, layout?.lanes ?? wanted, options, (index, end) => {
      if (typeof end === "string") {
        failures[first + index] = { ...runs[index], message: end };
        return options.onFailure?.(failures[first + index]);
      }
      into[index] = { ...runs[index], ...end };
      if (into === rows) options.onRow?.(rows[index], index);
    });
  options.onPlan?.(plan);
  try {
    if (rows.length === 0) await pass(plan.runs, rows, 0);
    else rows.forEach((row, index) => options.onRow?.(row, index));
    if (confirmRows.length < tighter.length) {
      options.onNotice?.(`Running the study again at a gap of ${confirmGap}.`);
      await pass(tighter, confirmRows, plan.runs.length);
    }
  } catch (error) {
    if (layout) await writeRecord(folder!, result(false), layout).catch(() => {});
    throw error;
  }
  const finished = result(true);
  if (layout) await Promise.all([writeRecord(folder!, finished, layout), writeReports(folder!, finished)]);
  return finished;
}
