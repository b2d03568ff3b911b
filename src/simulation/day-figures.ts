import { scarcityCost, type Scarcity, type ScarcityPrices } from "../market/market.js";
import { sum } from "../market/schedule.js";
import { netReceipts } from "../settlement/account.js";
import { balanceOf } from "../settlement/ledger.js";
import type { DayResult, UnitDay } from "./events.js";
import type { Breakdown, Totals } from "./totals.js";

type Settled = Pick<
  DayResult,
  "units" | "ledger" | "demandMw" | "periodHours" | "clearing" | "clearedScarcity" | "scarcity"
>;

export function dayFigures(day: Settled, scarcityPrices: ScarcityPrices): { totals: Totals; breakdown: Breakdown } {
  const { units, ledger, periodHours, clearing } = day;
  const bids = units.filter(({ truth }) => truth.kind === "bid");
  const producers = units.filter(({ truth }) => truth.kind !== "bid");
  const total = (figure: (unit: UnitDay) => number, over: readonly UnitDay[] = units): number => sum(over.map(figure));
  const scarcity: Scarcity = { ...day.scarcity, shortReserveMw: day.clearedScarcity.shortReserveMw };
  const productionCost = total(({ trueCost }) => trueCost, producers);
  const systemCost = productionCost + scarcityCost(scarcity, scarcityPrices, periodHours);
  const bidValue = 0 - total(({ trueCost }) => trueCost, bids);
  const totals: Totals = {
    productionCost,
    systemCost,
    consumerPayment: 0 - balanceOf(ledger, "consumers") - total(({ account }) => netReceipts(account), bids),
    lostOpportunity: total(({ lostOpportunity }) => lostOpportunity),
    upliftPaid: total(({ account }) => account.uplift),
    amendmentPaid: total(({ account }) => account.amendment),
    incentiveLeft: total(({ incentiveLeft }) => incentiveLeft),
    deviations: total(({ deviated }) => Number(deviated)),
    deviatedMwh: total(({ deviatedMwh }) => deviatedMwh),
    unservedMwh: sum(scarcity.unservedMw) * periodHours,
    spilledMwh: sum(scarcity.spilledMw) * periodHours,
    shortReserveMwh: sum(scarcity.shortReserveMw) * periodHours,
  };
  const demandMwh = sum(day.demandMw) * periodHours;
  const breakdown: Breakdown = {
    energyPaid: total(({ account }) => account.energy, producers),
    reservePaid: total(({ account }) => account.reserve),
    transferPaid: total(({ account }) => account.transfer),
    balancingPaid: total(({ account }) => account.balancing),
    chargesCollected: 0 - total(({ account }) => account.charge),
    paidToBids: total(({ account }) => netReceipts(account) - account.energy, bids),
    deficit: demandMwh > 0 ? 0 : 0 - balanceOf(ledger, "operator"),
    bidValue,
    welfare: bidValue - systemCost,
    makeWhole: total(({ makeWhole }) => makeWhole),
    localLostOpportunity: total(({ localLostOpportunity }) => localLostOpportunity),
    demandMwh,
    gapCost: clearing.cost - clearing.lowerBound,
    searched: total(({ searched }) => Number(searched)),
  };
  return { totals, breakdown };
}
