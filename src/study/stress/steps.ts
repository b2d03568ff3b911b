// The steps of a stress test. Each lays out its jobs from what the earlier ones found, and files their results.
import type { ConfirmJob, RemedyJob, RulesJob, SearchJob, StressJob } from "../jobs/stress.js";
import { atGap } from "../repeats.js";
import { runJobs, type JobsProgress, type RunnerOptions } from "../runner/run-jobs.js";
import { BUY_BACK } from "./attacks.js";
import { allFindings, grouped, worthReporting, type Evidence } from "./findings.js";
import { gamingGainOf, isExact, leastGainOf, type Runs } from "./gain.js";
import type { Candidate, SearchResult } from "./owner-search.js";
import { PAIR, pairsOf } from "./pairs.js";
import type { Prepared } from "./prepare.js";
import { groupFindings, leading } from "./ranking.js";
import type { Remedies, RuleTrial, TruthfulRun } from "./result.js";

interface Task {
  readonly job: StressJob;
  /** Names the job, should it fail. */
  readonly label: string;
  file(result: never): void;
}

export interface Step {
  /** Roughly its part of the whole work, for progress. */
  readonly weight: number;
  tasks(prepared: Prepared, evidence: Evidence): Task[];
}

const kind = "stress";

function searchTask({ designs, search }: Prepared, evidence: Evidence, slot: number, own: SearchPart): Task {
  const { trials, reach } = search;
  return {
    job: { kind, step: "search", ...own, designs, trials, reach },
    label: `${own.attack} by ${own.owner}`,
    file: (result: SearchResult) => (evidence.searches[slot] = result),
  };
}

type SearchPart = Pick<SearchJob, "attack" | "owner" | "gamingOnly" | "moves">;

function searchTasks(prepared: Prepared, evidence: Evidence): Task[] {
  const { attacks, owners, gamingOnly } = prepared;
  return attacks
    .flatMap((attack) => owners.map((owner) => ({ attack, owner, gamingOnly: gamingOnly && attack !== BUY_BACK })))
    .map((own, slot) => searchTask(prepared, evidence, slot, own));
}

function remedyTasks({ designs, search: { noise } }: Prepared, evidence: Evidence): Task[] {
  return designs.map((design, k) => {
    const { pricing, payment } = design;
    return {
      job: { kind, step: "remedy", design, noise } satisfies RemedyJob,
      label: `remedies for ${pricing} with ${payment}`,
      file({ truthful, remedies }: { truthful: TruthfulRun; remedies: Remedies }) {
        evidence.truthful[k] = Object.assign({ pricing, payment }, truthful);
        evidence.remedies[k] = Object.assign({ pricing, payment }, remedies);
      },
    };
  });
}

function pairTasks(prepared: Prepared, evidence: Evidence): Task[] {
  const { attacks, owners, designs } = prepared;
  return owners.map((owner, k) => {
    const moves = pairsOf(evidence.searches.flat(), owner, designs.length);
    return searchTask(prepared, evidence, attacks.length * owners.length + k, { attack: PAIR, owner, moves });
  });
}

/** Of each cell's gains that could depend on the dispatch: the largest, and the largest from side payments. */
function toConfirm({ search, gamingOnly }: Prepared, { candidates }: Evidence): Candidate[] {
  const doubtful = candidates.filter((candidate) => (search.dispatches ?? 1) > 1 || !isExact(candidate));
  const largest = (cell: readonly Candidate[], gain: (own: Candidate) => number): Candidate[] =>
    cell
      .filter((own) => gain(own) > leastGainOf(own.truthful))
      .sort((a, b) => gain(b) - gain(a))
      .slice(0, search.confirm);
  const chosen = grouped(doubtful, ({ attack, design }) => [attack, design]).flatMap((cell) => [
    ...(gamingOnly && cell[0].attack !== BUY_BACK ? [] : largest(cell, ({ gain }) => gain)),
    ...largest(cell, (own) => gamingGainOf(own.attack, own)),
  ]);
  return [...new Set(chosen)];
}

/** Candidates that share a move share its clearings, and so a job. */
function confirmTasks(prepared: Prepared, evidence: Evidence): Task[] {
  const { confirmGap, dispatches = 1 } = prepared.search;
  return grouped(toConfirm(prepared, evidence), ({ attack, move }) => [attack, move]).map((candidates) => {
    const [{ attack, owner, move }] = candidates;
    const designs = candidates.map(({ design }) => atGap(prepared.designs[design], confirmGap));
    return {
      job: { kind, step: "confirm", attack, owner, move, designs, dispatches } satisfies ConfirmJob,
      label: `confirming ${attack} by ${owner}`,
      file: (again: Runs[][]) => candidates.forEach((own, k) => evidence.playedAgain.set(own, again[k])),
    };
  });
}

function ruleTasks(prepared: Prepared, evidence: Evidence): Task[] {
  const found = allFindings(prepared, evidence);
  const { gaming, marketPower } = groupFindings(worthReporting([...found.keys()]));
  return [gaming, marketPower].flatMap(leading).map((finding) => {
    const candidate = found.get(finding)!;
    return {
      job: { kind, step: "rules", design: prepared.designs[candidate.design], candidate } satisfies RulesJob,
      label: `rules against ${candidate.attack} by ${candidate.owner}`,
      file: (trials: RuleTrial[]) => evidence.ruleTrials.set(candidate, trials),
    };
  });
}

export function stepsOf({ search, gamingOnly }: Prepared): Step[] {
  const remedies = gamingOnly ? () => [] : remedyTasks;
  const steps: (Step | false | undefined)[] = [
    { weight: 14, tasks: (...given) => [...searchTasks(...given), ...remedies(...given)] },
    search.pairs && { weight: 1, tasks: pairTasks },
    { weight: 3 * (search.dispatches ?? 1), tasks: confirmTasks },
    !gamingOnly && { weight: 2, tasks: ruleTasks },
  ];
  return steps.filter((step) => !!step);
}

/** Does every step into `evidence`, and calls `onJob` as each job's result is filed there. */
export async function runSteps(
  prepared: Prepared,
  evidence: Evidence,
  options: RunnerOptions,
  onJob?: (resumed: boolean) => void,
): Promise<void> {
  const steps = stepsOf(prepared);
  const whole = steps.reduce((total, { weight }) => total + weight, 0);
  let before: JobsProgress = { total: 0, finished: 0, failed: 0, resumed: 0, share: 0 };
  for (const step of steps) {
    const tasks = step.tasks(prepared, evidence);
    let now = before;
    const onProgress = ({ total, finished, failed, resumed, share }: JobsProgress): void => {
      now = {
        total: before.total + total,
        finished: before.finished + finished,
        failed: before.failed + failed,
        resumed: before.resumed + resumed,
        share: before.share + (share * step.weight) / whole,
      };
      options.onProgress?.(now);
    };
    const jobs = tasks.map(({ job }) => job);
    await runJobs<StressJob, never>(jobs, prepared.inputs, { ...options, onProgress }, (outcome) => {
      const { label, file } = tasks[outcome.index];
      if (outcome.failure) evidence.failures.push(`${label}: ${outcome.failure.message}`);
      else file(outcome.result as never);
      onJob?.(outcome.resumed);
    });
    before = { ...now, share: before.share + step.weight / whole };
  }
  options.onProgress?.({ ...before, share: 1 });
}
