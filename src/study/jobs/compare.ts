import { Memo } from "../../base/memo.js";
import type { RunSettings } from "../../scenario/settings.js";
import { loadDayInputs } from "../../simulation/day-inputs.js";
import type { Carry } from "../../simulation/events.js";
import { lessonsOf } from "../../simulation/lessons.js";
import { runDay } from "../../simulation/run-day.js";
import { RunCollector, type RunFigures } from "../compare/run-figures.js";
import { attempt } from "../grouped-runs.js";
import type { JobContext } from "../runner/job.js";
import { JOB_MEMO_BYTES, withSharedPricing } from "../shared-pricing.js";

/** Runs of one scenario, of as many days each. */
export interface CompareJob {
  readonly kind: "compare";
  readonly source: string;
  readonly runs: readonly RunSettings[];
  /** The first days, which are run but left out of the figures. */
  readonly burnIn?: number;
}

/**
 * The figures of each run. The runs go in step, a day at a time, so that however long they are, a clearing is still
 * remembered when the next one needs it. Among several, one that fails gives null, to be tried again on its own.
 */
export async function run(
  { source, runs, burnIn = 0 }: CompareJob,
  context: JobContext,
): Promise<(RunFigures | null)[]> {
  const scenario = context.scenario(source);
  const memo = new Memo(JOB_MEMO_BYTES);
  const alone = runs.length === 1;
  const hooks = { clear: context.clearing.clear, memo };
  const states = await Promise.all(
    runs.map(async (settings) => ({
      inputs: await loadDayInputs(scenario, context.localise(settings), hooks),
      collector: new RunCollector(scenario.currency),
      carry: undefined as Carry | undefined,
    })),
  );
  const length = runs[0].days;
  for (let day = 1; day <= length; day++) {
    for (const state of states.filter(({ carry }) => day === 1 || carry)) {
      const opening = { day, yesterday: state.carry };
      const inputs = alone ? state.inputs : withSharedPricing(state.inputs, memo, opening);
      const result = attempt(day, alone, () => runDay(opening, inputs));
      state.carry = result?.carry;
      if (result && day > burnIn) state.collector.add(result);
    }
    if (day < length) context.progress(day / length);
  }
  return states.map(({ inputs, collector, carry }) => {
    if (!carry) return null;
    const lessons = lessonsOf(inputs, carry);
    return { ...collector.figures(), ...(lessons.length > 0 && { lessons }) };
  });
}
