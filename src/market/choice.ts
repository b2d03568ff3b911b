import type { DeviationRules } from "./deviation.js";
import type { Prices, Schedule } from "./schedule.js";
import type { Unit } from "./unit.js";

export interface Alternative {
  readonly schedule: Schedule;
  readonly payoff: number;
  /** False when it was found by a search, so that a better schedule may exist. */
  readonly exact: boolean;
}

/**
 * What an agent is handed for one unit once the day's payments are published.
 * A `forecast` of the prices after today adds, to any payoff, the most that the unit could then go on to earn.
 */
export interface Choice {
  readonly truth: Unit;
  readonly offer: Unit;
  readonly dispatch: Schedule;
  readonly prices: Prices;
  readonly rules: DeviationRules;
  /** Revenue plus side payment, less charges and true cost, by the code that settles the day. */
  payoff(schedule: Schedule, forecast?: Prices): number;
  /** The truly feasible schedule with the highest payoff. */
  best(forecast?: Prices): Alternative;
  /** The truly feasible schedule within the band with the highest payoff before any side payment, if there is one. */
  bestWithinBand(): Schedule | undefined;
  /** The schedule itself if the unit can truly run it, and otherwise the nearest that it can. */
  nearest(schedule: Schedule): Schedule;
}
