// How each figure of the table of measures comes from a settled day.
import { definedFields } from "../base/defined-fields.js";
import type { Dispatched } from "../clearing/dispatched.js";
import { countedSchedule } from "../market/deviation.js";
import { scarcityCost, type Scarcity, type ScarcityPrices } from "../market/market.js";
import { fleetTotal, sum } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import { availableMw, produces } from "../resources/kinds.js";
import { netReceipts } from "../settlement/account.js";
import { balanceOf } from "../settlement/ledger.js";
import type { DayResult, UnitDay } from "./events.js";
import type { Breakdown, Totals } from "./totals.js";

type Settled = Omit<DayResult, "carry" | "totals" | "breakdown">;

/** In each period. What a deviator holds unasked counts only where it is paid for. */
function shortReserveMw({ units, reserveMw, rules }: Settled): number[] {
  const counted = units.map(({ dispatch, actual, deviated, chosen }) =>
    deviated && !chosen ? countedSchedule(rules, dispatch, actual) : actual,
  );
  return fleetTotal(counted, "reserveMw", reserveMw.length).map((held, t) =>
    reserveMw[t] - held > TOLERANCE_MW * (units.length + 1) ? reserveMw[t] - held : 0,
  );
}

/** In each period, how far demand less what renewables had lay from its forecast. */
function forecastErrorMw({ units, demandMw, realTime }: Settled): number[] {
  const wrong = units.filter((unit) => unit.availableMw);
  return demandMw.map((mw, t) => {
    const windfall = sum(wrong.map((unit) => unit.availableMw![t] - availableMw(unit.truth, t)));
    return Math.abs((realTime?.demandMw[t] ?? mw) - mw - windfall);
  });
}

/** `again` is the day's balancing or real-time clearing, if it had one. */
export function dayFigures(
  day: Settled,
  prices: ScarcityPrices,
  again: Dispatched | undefined,
): { totals: Totals; breakdown: Breakdown } {
  const { units, ledger, periodHours, clearing, regulation, scarcity, clearedScarcity } = day;
  const bids = units.filter(({ truth }) => !produces(truth));
  const producers = units.filter(({ truth }) => produces(truth));
  const deviators = units.filter(({ realisedGain }) => realisedGain !== undefined);
  const total = (figure: (unit: UnitDay) => number | boolean | undefined, over: readonly UnitDay[] = units): number =>
    sum(over.map((unit) => Number(figure(unit) ?? 0)));
  const mwh = (mw: readonly number[] = []): number => sum(mw) * periodHours;

  // Balancing is free to use up the reserve, so there only what the day-ahead clearing lacked has a cost.
  const costed: Scarcity = day.realTime ? scarcity : { ...scarcity, shortReserveMw: clearedScarcity.shortReserveMw };
  const regulationCost = regulation?.cost ?? 0;
  const productionCost = total(({ trueCost }) => trueCost, producers) + regulationCost;
  const systemCost = productionCost + scarcityCost(costed, prices, periodHours);
  const bidValue = 0 - total(({ trueCost }) => trueCost, bids);
  const totals: Totals = {
    productionCost,
    systemCost,
    consumerPayment: 0 - balanceOf(ledger, "consumers") - total(({ account }) => netReceipts(account), bids),
    lostOpportunity: total(({ lostOpportunity }) => lostOpportunity),
    upliftPaid: total(({ account }) => account.uplift),
    amendmentPaid: total(({ account }) => account.amendment),
    incentiveLeft: total(({ incentiveLeft }) => incentiveLeft),
    deviations: total(({ deviated }) => deviated),
    deviatedMwh: total(({ deviatedMwh }) => deviatedMwh),
    unservedMwh: mwh(scarcity.unservedMw),
    spilledMwh: mwh(scarcity.spilledMw),
    shortReserveMwh: mwh(clearedScarcity.shortReserveMw),
  };
  const breakdown: Required<Breakdown> = {
    energyPaid: total(({ account }) => account.energy, producers),
    reservePaid: total(({ account }) => account.reserve),
    transferPaid: total(({ account }) => account.transfer),
    balancingPaid: total(({ account }) => account.balancing) + regulationCost,
    chargesCollected: 0 - total(({ account }) => account.charge),
    paidToBids: total(({ account }) => netReceipts(account) - account.energy, bids),
    deficit: sum(day.demandMw) > 0 ? 0 : 0 - balanceOf(ledger, "operator"),
    bidValue,
    welfare: bidValue - systemCost,
    makeWhole: total(({ makeWhole }) => makeWhole),
    localLostOpportunity: total(({ localLostOpportunity }) => localLostOpportunity),
    demandMwh: mwh(day.demandMw),
    gapCost: clearing.cost - clearing.lowerBound,
    searched: total(({ searched }) => searched),
    unrecoveredCost: total(({ unrecoveredCost }) => unrecoveredCost, producers),
    unservedCost: totals.unservedMwh * prices.unservedPerMwh,
    forcedLosses: total(({ forcedLoss }) => forcedLoss),
    forfeited: total(({ forfeited }) => forfeited),
    realTimeUplift: total(({ realTimeUplift }) => realTimeUplift),
    realTimeShortReserveMwh: mwh(shortReserveMw(day)),
    forecastErrorMwh: mwh(forecastErrorMw(day)),
    deviationGainHoped: total(({ hopedGain }) => hopedGain, deviators),
    deviationGain: total(({ realisedGain }) => realisedGain, deviators),
    misses: total(({ reason }) => reason === "miss"),
    regulationMwh: regulation?.mwh ?? 0,
    regulationCost,
    mitigated: total(({ mitigation }) => mitigation?.mitigated),
    cappedOffers: total(({ mitigation }) => mitigation?.capped),
    congestionRent: day.pricing.network?.rent ?? 0,
    networkLostOpportunity: day.pricing.network?.lostOpportunity ?? 0,
    overloadMwh: mwh(scarcity.overloadMw),
    balancingGapCost: again ? again.cost - again.lowerBound : 0,
    limitedDays: Number(clearing.limited ?? again?.limited ?? false),
  };
  // Prices that differ across a path with no limit leave the network's lost opportunity without a bound.
  const unbounded = day.pricing.network?.lostOpportunity === null;
  return {
    totals,
    breakdown: unbounded ? definedFields({ ...breakdown, networkLostOpportunity: undefined }) : breakdown,
  };
}
