import { z } from "zod";
import type { Choice } from "../src/market/choice.js";
import type { Prices } from "../src/market/schedule.js";
import { TOLERANCE_MONEY } from "../src/market/tolerances.js";
import type { Decisions, Strategy } from "./strategy.js";

/** The option of every strategy that plays a best response. Without rehearsal, its units are price takers. */
export const rehearsalSchema = z.strictObject({ rehearse: z.boolean().default(true) });

export type Rehearsal = z.output<typeof rehearsalSchema>;

interface Outlook extends Rehearsal {
  /** The prices that unit k expects after today. */
  readonly forecast?: (k: number) => Prices;
  /** Whether unit k follows without looking. */
  readonly follows?: (k: number) => boolean;
}

/** Values each unit's best alternative against following, and deviates only for a gain. Ties go to following. */
export function decideRationally(
  choices: readonly Choice[],
  { rehearse, forecast, follows }: Outlook,
): Decisions<never> {
  const each = choices.map((choice, k) => {
    if (follows?.(k)) return { schedule: choice.dispatch, gain: undefined, exact: true };
    const later = forecast?.(k);
    const following = choice.nearest(choice.dispatch);
    const { schedule, payoff, exact } = choice.best(later);
    const gain = schedule === following ? 0 : payoff - choice.payoff(following, later);
    return { schedule: gain > TOLERANCE_MONEY ? schedule : following, gain, exact };
  });
  return {
    schedules: each.map(({ schedule }) => schedule),
    searched: each.map(({ exact }) => !exact),
    gains: each.map(({ gain }) => gain),
    rehearse: each.map(({ gain }) => rehearse && gain !== undefined),
  };
}

export const rational: Strategy<Rehearsal> = {
  name: "rational",
  summary: "Offers the truth, and deviates whenever that pays today",
  options: rehearsalSchema,
  decide: (choices, { options }) => decideRationally(choices, options),
};
