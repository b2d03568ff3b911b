import { z } from "zod";
import { isFeasible } from "../src/market/check.js";
import type { Choice } from "../src/market/choice.js";
import type { Random } from "../src/base/random.js";
import { clamp, sameCommitment, type Schedule } from "../src/market/schedule.js";
import type { Strategy } from "./strategy.js";

const options = z
  .strictObject({ sdMw: z.number().min(0).max(1e6).optional(), sdShare: z.number().min(0).max(1).optional() })
  .transform(({ sdMw, sdShare }) => ({ sdMw: sdMw ?? 0, sdShare: sdShare ?? (sdMw === undefined ? 0.02 : 0) }));

/** The standard deviation of each period's error is the larger of `sdMw` and `sdShare` of the dispatch. */
export type ControlError = z.output<typeof options>;

/** The dispatch with an independent normal error on each output, cut back to what the unit can truly do. */
export function withControlError(choice: Choice, { sdMw, sdShare }: ControlError, random: Random): Schedule {
  const { truth } = choice;
  const meant = choice.nearest(choice.dispatch);
  // One draw for every period, so that a unit's errors do not depend on when it or another unit is on.
  const outputMw = meant.outputMw.map((mw, t) => {
    const missed = mw + random.normal() * Math.max(sdMw, sdShare * Math.abs(mw));
    if (!meant.on[t]) return mw;
    return truth.kind === "thermal" ? clamp(missed, truth.minMw, truth.maxMw) : missed;
  });
  const nearest = choice.nearest({ ...meant, outputMw });
  if (sameCommitment(nearest, meant)) return nearest;
  // Control error never starts or stops a unit: keep just the errors that fit the dispatched commitment.
  return outputMw.reduce((kept, mw, t) => {
    const tried = { ...kept, outputMw: kept.outputMw.with(t, mw) };
    return isFeasible(truth, tried) ? tried : kept;
  }, meant);
}

export const noisy: Strategy<ControlError> = {
  name: "noisy",
  summary: "Means to follow, but its output has control error",
  options,
  decide: (choices, turn) => ({
    schedules: choices.map((choice) => withControlError(choice, turn.options, turn.random)),
    miss: choices.map(() => true),
  }),
};
