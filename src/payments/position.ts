import { scheduleCost } from "../market/check.js";
import { NO_DEVIATION_RULES } from "../market/deviation.js";
import { revenueAt, type RevenueContext } from "../market/revenue.js";
import { pricesAt, sum, type Prices, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../market/tolerances.js";
import type { CostPoint, Unit } from "../market/unit.js";
import type { Pricing, PricingInput } from "../pricing/rule.js";
import { responderFor } from "../resources/response/best-response.js";
import { bestResponseNear } from "../resources/response/nearest.js";
import { withStatus, withStatusPrices } from "../resources/terms.js";
import { unitModel, type UnitModel } from "../resources/unit-model.js";
import { TrueSide } from "./support/true-side.js";
import { bindingCarriedOffer } from "./tariff/carried-offer.js";
import { forcedLossDue, makeWholeDue } from "./tariff/losses.js";

export interface PositionContext extends RevenueContext {
  /** The running cost that the unit offered for yesterday's last period. A position keeps it only where it can matter. */
  readonly carriedOffer?: readonly CostPoint[];
  /**
   * The day-ahead marginal prices, where a real-time market prices differences by them and not by the day's own rule.
   * A position keeps the unit's own, and only if they are not those of its revenue.
   */
  readonly differencePrices?: Prices;
}

/** Where a unit stands at its own prices, by its offer and before any side payment. */
export interface Position extends PositionContext {
  readonly offer: Unit;
  /** The offer's feasible set and cost. */
  readonly model: UnitModel;
  /** P(x): revenue less offered cost. */
  profitAt(schedule: Schedule): number;
  /** P(x*) and P+. */
  readonly profit: number;
  readonly maxProfit: number;
  /** A schedule that earns P+, as near to the dispatch as any. It is the dispatch when that earns P+. */
  readonly preferred: Schedule;
  /** U, the paper's uplift. Less than the money tolerance counts as none. */
  readonly lostOpportunity: number;
  /** The loss at the dispatch that the tariff repays. By the paper's rules it is max(0, -P(x*)). */
  readonly makeWhole: number;
  /** The loss that no schedule avoids, as far as the tariff repays it. By the paper's rules it is 0. */
  readonly forcedLoss: number;
  /** U with the commitment held at the dispatched one. */
  readonly localLostOpportunity: number;
}

/** Deviation charges are no part of the offer's profit, so they are left out. */
function bestWithinBand(offer: Unit, context: RevenueContext): Schedule | undefined {
  const { bandMw, bandShare } = context.rules;
  return new TrueSide(
    { ...context, rules: { ...NO_DEVIATION_RULES, bandMw, bandShare } },
    offer,
    true,
  ).bestWithinBand();
}

/** How far the profit of a dispatch that is feasible only within tolerance may lie above the maximum. */
function roundingNoise({ energy, reserve }: Prices, profit: number): number {
  return TOLERANCE_MONEY + TOLERANCE_MW * sum([...energy, ...reserve].map(Math.abs)) + 1e-9 * Math.abs(profit);
}

function samePrices(a: Prices, b: Prices): boolean {
  return a.energy.every((price, t) => price === b.energy[t] && a.reserve[t] === b.reserve[t]);
}

/** The revenue may hold a whole network's prices. The position holds only the unit's own. */
export function position(offer: Unit, given: PositionContext): Position {
  const { dispatch, rules } = given;
  const revenue = { ...given.revenue, prices: pricesAt(given.revenue.prices, offer) };
  const context = { revenue, dispatch, rules };
  const periods = dispatch.on.length;
  const model = unitModel(offer, periods);
  const profitAt = (schedule: Schedule): number =>
    revenueAt(context, schedule, offer.periodHours) - scheduleCost(offer, schedule);
  const profit = profitAt(dispatch);
  const paid = withStatusPrices(model, revenue.statusPrices);
  const most = (within: UnitModel): number =>
    responderFor(periods).respond(within, revenue.prices) + (revenue.lumpSum ?? 0);
  const inBand = revenue.withinBand ? bestWithinBand(offer, context) : undefined;
  const bandProfit = inBand ? profitAt(inBand) : -Infinity;
  const anywhere = most(paid);
  const best = Math.max(anywhere, bandProfit);
  if (!(best >= profit || best >= profit - roundingNoise(revenue.prices, profit))) {
    throw new Error(`${offer.name} earns ${profit} at its dispatch, above its computed maximum of ${anywhere}.`);
  }
  const loss = (other: number): number => (other - profit > TOLERANCE_MONEY ? other - profit : 0);
  const lostOpportunity = loss(best);
  const lost = lostOpportunity > 0;
  const carriedOffer = rules.carriedOffers === "frozen" && bindingCarriedOffer(offer, model, given.carriedOffer);
  const differencePrices = given.differencePrices && pricesAt(given.differencePrices, offer);
  const maxProfit = profit + lostOpportunity;
  const claim = { ...context, ...(carriedOffer && { carriedOffer }), offer, model, profit, maxProfit };
  return {
    ...claim,
    ...(differencePrices && !samePrices(differencePrices, revenue.prices) && { differencePrices }),
    profitAt,
    preferred: !lost
      ? dispatch
      : inBand && bandProfit >= anywhere
        ? inBand
        : bestResponseNear(paid, revenue.prices, dispatch)!,
    lostOpportunity,
    makeWhole: makeWholeDue(claim),
    forcedLoss: forcedLossDue(claim),
    localLostOpportunity: lost ? loss(Math.max(most(withStatus(paid, dispatch.on)!), bandProfit)) : 0,
  };
}

/** Every unit's position under one pricing of the dispatch. `carriedOffers` are by `lastOfferedCost`, one for each unit. */
export function positions(
  { market, schedules, rules }: PricingInput,
  { prices, revenues }: Pricing,
  carriedOffers?: readonly (readonly CostPoint[] | null | undefined)[],
  differencePrices?: Prices,
): Position[] {
  return market.units.map((unit, i) =>
    position(unit, {
      revenue: revenues?.[i] ?? { prices },
      dispatch: schedules[i],
      rules,
      carriedOffer: carriedOffers?.[i] ?? undefined,
      differencePrices,
    }),
  );
}
