import type { Choice } from "../src/market/choice.js";
import type { Prices } from "../src/market/schedule.js";
import { TOLERANCE_MONEY } from "../src/market/tolerances.js";
import type { Decisions, Strategy } from "./strategy.js";

/** Values each unit's best alternative against following, and deviates only for a gain. Ties go to following. */
export function decideRationally(choices: readonly Choice[], forecast?: Prices): Decisions<never> {
  const alternatives = choices.map((choice) => choice.best(forecast));
  const schedules = choices.map((choice, i) => {
    const following = choice.nearest(choice.dispatch);
    const { schedule, payoff } = alternatives[i];
    return schedule !== following && payoff > choice.payoff(following, forecast) + TOLERANCE_MONEY
      ? schedule
      : following;
  });
  return { schedules, searched: alternatives.map(({ exact }) => !exact) };
}

export const rational: Strategy = {
  name: "rational",
  summary: "Offers the truth, and deviates whenever that pays today",
  decide: (choices) => decideRationally(choices),
};
