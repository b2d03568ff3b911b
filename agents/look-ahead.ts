import { z } from "zod";
import { zeros, type Prices } from "../src/market/schedule.js";
import { decideRationally, rehearsalSchema } from "./rational.js";
import type { Strategy, Turn } from "./strategy.js";

const options = rehearsalSchema.extend({
  /** How far it looks. By default, one day. */
  periods: z.int().min(1).max(576).optional(),
  /** Energy prices for every period from the run's first. By default, it expects today's prices again. */
  prices: z.array(z.number().min(-1e9).max(1e9)).optional(),
});

type Options = z.output<typeof options>;

function forecast(
  today: Prices,
  { day, periods, options: { periods: ahead = periods, prices } }: Turn<Options>,
): Prices {
  if (prices) {
    const energy = prices.slice(day * periods, day * periods + ahead);
    return { energy, reserve: zeros(energy.length) };
  }
  const again = (series: number[]): number[] => zeros(ahead).map((_, t) => series[t % periods]);
  return { energy: again(today.energy), reserve: again(today.reserve) };
}

export const lookAhead: Strategy<Options> = {
  name: "look-ahead",
  summary: "Rational, and values the state that it leaves for tomorrow at forecast prices",
  options,
  decide: (choices, turn) =>
    decideRationally(choices, { rehearse: turn.options.rehearse, forecast: (k) => forecast(choices[k].prices, turn) }),
};
