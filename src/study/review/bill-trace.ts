// Traces the difference between two designs' bills on one dispatch to days, periods and units.
import { sum } from "../../market/schedule.js";
import type { Position } from "../../payments/position.js";
import { produces } from "../../resources/kinds.js";
import { netReceipts } from "../../settlement/account.js";
import type { DayResult } from "../../simulation/events.js";
import { HALF_CENT } from "../report/wording.js";
import { priceSetter } from "./price-setter.js";
import type { BillDifference, PeriodShare, UnitShare } from "./record.js";

const KEPT = 5;

export interface SettledDesign {
  readonly result: DayResult;
  readonly positions: readonly Position[];
}

export type Trace = Omit<BillDifference, "parts">;

function largest<Share extends { amount: number }>(shares: readonly Share[]): Share[] {
  return shares
    .filter(({ amount }) => Math.abs(amount) > HALF_CENT)
    .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount))
    .slice(0, KEPT);
}

/** What producers get for period t at day-ahead prices. */
function paidIn(positions: readonly Position[], t: number): number {
  return sum(
    positions.map(({ offer, dispatch, revenue: { prices } }) =>
      produces(offer)
        ? offer.periodHours * (prices.energy[t] * dispatch.outputMw[t] + prices.reserve[t] * dispatch.reserveMw[t])
        : 0,
    ),
  );
}

/** The units whose own energy price differs in period t, which on a network may not be all; or all, if none's does. */
function whereMoved(own: readonly Position[], other: readonly Position[], t: number): readonly Position[] {
  const moved = own.filter(
    ({ revenue }, i) => Math.abs(revenue.prices.energy[t] - other[i].revenue.prices.energy[t]) > HALF_CENT,
  );
  return moved.length > 0 ? moved : own;
}

export class BillTracer {
  private readonly days: Trace["days"][number][] = [];
  private units: UnitShare[] = [];
  /** Setters are looked for only in the periods that stay among the largest. */
  private periods: { amount: number; share(): PeriodShare }[] = [];

  add(own: SettledDesign, baseline: SettledDesign): void {
    const { day, date, totals, pricing } = own.result;
    const when = { day, ...(date && { date }) };
    const units = own.result.units.map(({ truth, account }, i) => ({
      unit: truth.name,
      owner: truth.owner,
      amount: produces(truth) ? netReceipts(account) - netReceipts(baseline.result.units[i].account) : 0,
    }));
    const amount = totals.consumerPayment - baseline.result.totals.consumerPayment;
    this.days.push({ ...when, amount, units: largest(units) });
    this.units = units.map((unit, i) => ({ ...unit, amount: unit.amount + (this.units[i]?.amount ?? 0) }));
    const periods = pricing.prices.energy.map((price, t) => {
      const moved = paidIn(own.positions, t) - paidIn(baseline.positions, t);
      const share = (): PeriodShare => ({
        ...when,
        period: t + 1,
        amount: moved,
        price,
        baselinePrice: baseline.result.pricing.prices.energy[t],
        setter: priceSetter(whereMoved(own.positions, baseline.positions, t), t),
        baselineSetter: priceSetter(whereMoved(baseline.positions, own.positions, t), t),
      });
      return { amount: moved, share };
    });
    this.periods = largest([...this.periods, ...periods]);
  }

  trace(): Trace {
    const { days } = this;
    const periods = this.periods.map(({ share }) => share());
    return { amount: sum(days.map(({ amount }) => amount)), periods, units: largest(this.units), days };
  }
}
