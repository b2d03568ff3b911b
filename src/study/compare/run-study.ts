import { pathText } from "../../scenario/problems.js";
import { runGroups } from "../grouped-runs.js";
import type { CompareJob } from "../jobs/compare.js";
import { LatestWriter } from "../latest-writer.js";
import { repeatSettings, repeatsOf, type Repeat } from "../repeats.js";
import { buildName, otherBuildNotice } from "../runner/build.js";
import { defaultThreads } from "../runner/pool.js";
import { holdingFolder } from "../runner/results.js";
import type { RunnerOptions } from "../runner/run-jobs.js";
import { defaultsBegunWith, openFolder, writeRecord, writeReports } from "./folder.js";
import { groupRuns } from "./groups.js";
import { planStudy, type Plan, type RunLabel } from "./plan.js";
import { studyResult, type FailedRun, type StudyResult } from "./result.js";
import type { RunFigures } from "./run-figures.js";
import { parseStudy, type Study, type StudyInput } from "./study.js";
import type { Row } from "./summary.js";

export interface StudyOptions extends RunnerOptions {
  /** Told of all the runs once they have been checked, before any starts. */
  readonly onPlan?: (plan: Plan) => void;
  /** Told of each of the plan's runs as its job ends, with its place. Repeats of them are left out. */
  readonly onRow?: (row: Row, index: number) => void;
  readonly onFailure?: (failure: FailedRun) => void;
  /** Called with the empty result, then as each job ends, and last with the returned result. */
  readonly onUpdate?: (result: StudyResult) => void;
}

/** Workers come and go, so a study on a queue is grouped for this many. */
const QUEUE_LANES = 8;

/** The record is summed up afresh each time, so a study with more runs than this is written only as it ends. */
const MOST_RUNS_WRITTEN_LIVE = 500;

/** One of the plan's runs, on one dispatch at one gap. */
interface Task extends Repeat {
  readonly index: number;
  readonly run: RunLabel;
  end?: Row | string;
}

const isUsual = ({ dispatch, tighter }: Repeat): boolean => dispatch === 0 && !tighter;

/** By repeat, with the usual one first. */
function tasksOf(study: Study, { runs }: Plan): Task[][] {
  return repeatsOf(study)
    .sort((a, b) => Number(a.tighter) - Number(b.tighter))
    .map((repeat) =>
      runs.map((run, index) => ({
        ...repeat,
        index,
        run: { ...run, settings: repeatSettings(run.settings, repeat, study) },
      })),
    );
}

type Origin = Partial<Pick<StudyResult, "upliftVersion" | "build" | "confirmBuild">>;

/** Takes over another build's rows. The runs of one repeat are compared with each other, so it is all of them or none. */
function inherit(stored: StudyResult, study: Study, repeats: readonly Task[][]): Origin {
  if (stored.rows.length < stored.planned) return {};
  for (const tasks of repeats) {
    const [{ dispatch, tighter }] = tasks;
    if (tighter && stored.study.confirmGap !== study.confirmGap) continue;
    const others = stored.dispatchRows.filter((row) => row.dispatch === dispatch && row.tighter === tighter);
    const rows = dispatch > 0 ? others : tighter ? stored.confirmRows : stored.rows;
    if (rows.length === tasks.length) tasks.forEach((task, k) => (task.end = rows[k]));
  }
  const confirmBuild = repeats.some(([{ end }]) => !end)
    ? buildName()
    : repeats.length > 1
      ? stored.confirmBuild
      : undefined;
  return { upliftVersion: stored.upliftVersion, build: stored.build, confirmBuild };
}

function resultOf(study: Study, plan: Plan, tasks: readonly Task[], finished: boolean): StudyResult {
  const rowsOf = (wanted: (task: Task) => boolean): (readonly [Row, Task])[] =>
    tasks.flatMap((task) => (typeof task.end === "object" && wanted(task) ? [[task.end, task] as const] : []));
  return studyResult(study, plan, {
    finished,
    rows: rowsOf(isUsual).map(([row]) => row),
    confirmRows: rowsOf(({ dispatch, tighter }) => dispatch === 0 && tighter).map(([row]) => row),
    dispatchRows: rowsOf(({ dispatch }) => dispatch > 0).map(([row, { dispatch, tighter }]) => ({
      ...row,
      dispatch,
      tighter,
    })),
    failures: tasks.flatMap(({ run, end }) => (typeof end === "string" ? { ...run, message: end } : [])),
  });
}

async function runPlan(study: Study, plan: Plan, options: StudyOptions): Promise<StudyResult> {
  const { folder, redisUrl, threads } = options;
  const repeats = tasksOf(study, plan);
  const tasks = repeats.flat();
  const wanted = redisUrl === undefined ? (threads ?? defaultThreads()) : QUEUE_LANES;
  const stored =
    folder === undefined ? undefined : await openFolder(folder, plan, resultOf(study, plan, tasks, false), wanted);
  const foreign = stored?.build === buildName() ? undefined : stored;
  const origin = foreign && inherit(foreign, study, repeats);
  if (foreign) options.onNotice?.(otherBuildNotice(folder!, foreign.build, tasks[0].end !== undefined));

  let finished = false;
  const result = (): StudyResult => ({ ...resultOf(study, plan, tasks, finished), ...origin });
  const writer = new LatestWriter(async () => stored && writeRecord(folder!, result(), stored.layout));
  // A run that is cleared to a proven optimum has no tighter gap.
  const isOwnConfirmation = ({ tighter, index }: Task): boolean => tighter && plan.runs[index].settings.gap === 0;
  const onEnd = (task: Task, end: RunFigures | string): void => {
    task.end = typeof end === "string" ? end : { ...task.run, ...end };
    if (typeof task.end === "string") options.onFailure?.({ ...task.run, message: task.end });
    else if (isUsual(task)) options.onRow?.(task.end, task.index);
    const confirming = !task.tighter && repeats[(study.dispatches ?? 1) + task.dispatch]?.[task.index];
    if (confirming && isOwnConfirmation(confirming) && typeof end === "object") confirming.end = task.end;
  };
  const onJob = (): void => {
    if (tasks.length <= MOST_RUNS_WRITTEN_LIVE) writer.changed();
    options.onUpdate?.(result());
  };
  // Each repeat is grouped apart, so that adding one to a stored study leaves the others' jobs as they were.
  const groups = repeats
    .map((own) =>
      own.filter((task) => !task.end && (!isOwnConfirmation(task) || repeats[task.dispatch][task.index].end)),
    )
    .filter(({ length }) => length > 0)
    .flatMap((own) => {
      const lanes = isUsual(own[0]) || redisUrl !== undefined ? (stored?.layout.lanes ?? wanted) : 1;
      return groupRuns(
        own.map(({ run }) => run),
        plan.inputs,
        lanes,
      ).map((group) => group.map((k) => own[k]));
    });
  const jobOf = (group: readonly Task[]): CompareJob => ({
    kind: "compare",
    source: group[0].run.source,
    runs: group.map(({ run }) => run.settings),
    ...(study.burnIn && { burnIn: study.burnIn }),
  });
  options.onPlan?.(plan);
  for (const { end, index } of repeats[0]) if (typeof end === "object") options.onRow?.(end, index);
  options.onUpdate?.(result());
  try {
    await runGroups({ groups, jobOf, onEnd, onJob }, plan.inputs, options);
  } catch (error) {
    await writer.flush().catch(() => {});
    throw error;
  }
  finished = true;
  const whole = result();
  if (folder !== undefined) await writeReports(folder, whole);
  await writer.flush();
  options.onUpdate?.(whole);
  return whole;
}

/**
 * Runs a study. Bad input is refused before any work starts. A run that keeps failing is listed in `failures`, and the
 * others finish. With a `folder` it keeps its result and report there, and goes on with the same study if one is there.
 * What another build began there is kept only if every run has its row, and is otherwise done again.
 */
export async function runStudy(input: StudyInput, options: StudyOptions = {}): Promise<StudyResult> {
  const study = parseStudy({ version: 1, ...input }, (path) => ({ place: pathText(path) }));
  const plan = await planStudy(study, await defaultsBegunWith(options.folder));
  return holdingFolder(options.folder, () => runPlan(study, plan, options));
}
