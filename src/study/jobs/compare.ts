import { firstValueFrom } from "rxjs";
import type { RunSettings } from "../../scenario/settings.js";
import { days, simulate } from "../../simulation/simulate.js";
import { Tally, type RunFigures } from "../compare/tally.js";
import type { JobContext } from "../runner/job.js";

/** Runs of one scenario, of as many days each. */
export interface CompareJob {
  readonly kind: "compare";
  readonly source: string;
  readonly runs: readonly RunSettings[];
}

/**
 * The figures of each run. The runs go in step, a day at a time, so that however long they are, a clearing is still
 * remembered when the next one needs it. Among several, one that fails gives null, to be tried again on its own.
 */
export async function run(job: CompareJob, context: JobContext): Promise<(RunFigures | null)[]> {
  const scenario = context.scenario(job.source);
  const { clear } = context.clearing;
  const tallies: (Tally | null)[] = job.runs.map(() => new Tally());
  const length = job.runs[0].days;
  for (let day = 1; day <= length; day++) {
    for (const [k, tally] of tallies.entries()) {
      if (!tally) continue;
      try {
        const events = simulate(scenario, context.localise(job.runs[k]), { after: tally.after, clear });
        tally.add(await firstValueFrom(events.pipe(days())));
      } catch (error) {
        if (error instanceof Error) error.message = `day ${day}: ${error.message}`;
        if (tallies.length === 1) throw error;
        tallies[k] = null;
      }
    }
    if (day < length) context.progress(day / length);
  }
  return tallies.map((tally) => tally && tally.figures());
}
