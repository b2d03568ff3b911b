// Conditions (2)-(4) are checked on the published payment at day-ahead prices. This says how far that carries under the
// rules that the days were run by.
import { sum } from "../market/schedule.js";
import { plural } from "../base/plural.js";
import type { DayResult } from "../simulation/events.js";
import type { Published } from "./published.js";
import { money } from "./wording.js";

/** What some days hold that the paper's market does not. Every figure adds up over days. */
export interface BeyondPaper {
  readonly realTimeDays: number;
  /** Of those, the days on which some real-time price was not the day-ahead one. */
  readonly repricedDays: number;
  /** Unit-days on which the rule itself set the two prices apart, before anyone deviated. */
  readonly twoPriceUnitDays: number;
  readonly awardedReserveDays: number;
  readonly forcedLosses: number;
  /** Unit-days whose offer the operator changed. */
  readonly changedOffers: number;
  readonly networkDays: number;
  /** Left out on the days on which it has no bound, which are counted. */
  readonly networkLostOpportunity: number;
  readonly unboundedRentDays: number;
}

export interface GuaranteeNote {
  readonly setting: "realTime" | "pricing" | "reserveSettlement" | "forcedLosses" | "mitigation" | "network";
  /** The conditions that the setting can break, though they hold at day-ahead prices. */
  readonly canBreak: readonly (2 | 3 | 4)[];
  readonly text: string;
}

function repriced({ realTime, pricing }: DayResult): boolean {
  const all = ({ energy, reserve, byBus = {} }: typeof pricing.prices): number[] =>
    [energy, reserve, ...Object.values(byBus)].flat();
  const dayAhead = all(pricing.prices);
  return realTime !== undefined && all(realTime.prices).some((price, k) => !(Math.abs(price - dayAhead[k]) < 1e-6));
}

export function beyondPaper(day: DayResult, published: readonly Published[]): BeyondPaper {
  const { network } = day.pricing;
  return {
    realTimeDays: Number(day.realTime !== undefined),
    repricedDays: Number(repriced(day)),
    twoPriceUnitDays: day.units.filter(({ differencePrices }) => differencePrices).length,
    awardedReserveDays: Number(day.rules.reserveSettlement === "awarded"),
    forcedLosses: sum(published.map(({ payment }) => payment.forcedLoss ?? 0)),
    changedOffers: day.units.filter(({ mitigation }) => mitigation?.capped || mitigation?.mitigated).length,
    networkDays: Number(network !== undefined),
    networkLostOpportunity: network?.lostOpportunity ?? 0,
    unboundedRentDays: Number(network?.lostOpportunity === null),
  };
}

export function guaranteeNotes(days: BeyondPaper): GuaranteeNote[] {
  const rent = days.unboundedRentDays > 0 ? "has no bound at these prices" : `is ${money(days.networkLostOpportunity)}`;
  const notes: (GuaranteeNote & { applies: number })[] = [
    {
      setting: "realTime",
      applies: days.realTimeDays,
      canBreak: [2],
      text:
        `With a real-time market, (2) is guaranteed only while real-time prices equal day-ahead ones. They differed on ${days.repricedDays} of ${plural(days.realTimeDays, "day")}, and a deviation can move them on any day. ` +
        "A unit whose absence lowers the price buys back for less than it sold, and so can beat any amendment: `uplift stress --attack buy-back` looks for that. " +
        "(3) and (4) are not affected, though a renewable also settles its forecast error.",
    },
    {
      setting: "pricing",
      applies: days.twoPriceUnitDays,
      canBreak: [2],
      text: `This rule settles differences at marginal prices, which were not its own on ${plural(days.twoPriceUnitDays, "unit-day")}. There a unit can gain by deviating even if no price moves, and a run reports that as incentive left.`,
    },
    {
      setting: "reserveSettlement",
      applies: days.awardedReserveDays,
      canBreak: [],
      text: "Reserve beyond the dispatch is not paid. That only takes choices away, so the conditions were checked as if it were.",
    },
    {
      setting: "forcedLosses",
      applies: days.forcedLosses,
      canBreak: [],
      text: `Forced losses add ${money(days.forcedLosses)} of uplift. They are paid whatever a unit does and change no incentive within the day, so the conditions leave them out.`,
    },
    {
      setting: "mitigation",
      applies: days.changedOffers,
      canBreak: [],
      text: `The operator capped or mitigated the offer on ${plural(days.changedOffers, "unit-day")}. The conditions are those of the changed offer.`,
    },
    {
      setting: "network",
      applies: days.networkDays,
      canBreak: [],
      text: `Each unit was checked at its own bus's prices. The network's own lost opportunity ${rent}, and no amendment covers it.`,
    },
  ];
  return notes.filter(({ applies }) => applies > 0).map(({ setting, canBreak, text }) => ({ setting, canBreak, text }));
}
