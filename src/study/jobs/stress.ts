import type { RunSettings } from "../../scenario/settings.js";
import type { DayResult } from "../../simulation/events.js";
import { runToEnd } from "../../simulation/simulate.js";
import type { JobContext } from "../runner/job.js";
import { playAgain } from "../stress/confirm.js";
import { searchOwner, type Candidate, type SearchTask } from "../stress/owner-search.js";
import { findRemedies } from "../stress/remedies.js";
import { tryRules } from "../stress/rule-trials.js";
import { truthfulRun } from "../stress/truthful-run.js";

/** Gives a `SearchResult`. */
export interface SearchJob extends SearchTask {
  readonly kind: "stress";
  readonly step: "search";
}

/** Gives a design's truthful run and its remedies. */
export interface RemedyJob {
  readonly kind: "stress";
  readonly step: "remedy";
  readonly design: RunSettings;
  readonly noise: number;
}

/** One move under the designs in which it gained, at the tighter gap. Gives each design's `Runs` on each dispatch. */
export interface ConfirmJob extends Pick<Candidate, "attack" | "owner" | "move"> {
  readonly kind: "stress";
  readonly step: "confirm";
  readonly designs: readonly RunSettings[];
  readonly dispatches: number;
}

/** Gives a `RuleTrial` for each rule that the design lacks. */
export interface RulesJob {
  readonly kind: "stress";
  readonly step: "rules";
  readonly design: RunSettings;
  readonly candidate: Candidate;
}

export type StressJob = SearchJob | RemedyJob | ConfirmJob | RulesJob;

export async function run(job: StressJob, context: JobContext): Promise<unknown> {
  const { localise, clearing, progress } = context;
  const market = { scenario: context.scenario("stressed"), clearing };
  switch (job.step) {
    case "search":
      return searchOwner(market, { ...job, designs: job.designs.map(localise) }, progress);
    case "confirm":
      return playAgain(market, job.designs.map(localise), job, job.dispatches);
    case "rules":
      return tryRules(market, localise(job.design), job.candidate);
    case "remedy": {
      const design = localise(job.design);
      const days: DayResult[] = [];
      await runToEnd(market.scenario, design, { ...clearing, onDay: (day) => days.push(day) });
      return { truthful: truthfulRun(days), remedies: await findRemedies(days, design, job.noise) };
    }
  }
}
