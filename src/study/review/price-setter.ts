// A unit sets a price where it is indifferent: at a little less it would supply less than at a little more.
import { revenueAt } from "../../market/revenue.js";
import { TOLERANCE_MW } from "../../market/tolerances.js";
import type { Position } from "../../payments/position.js";
import { responderFor } from "../../resources/response/best-response.js";
import { withStatus } from "../../resources/terms.js";
import type { UnitModel } from "../../resources/unit-model.js";
import type { PriceSetter } from "./record.js";

const LEAST_JUMP_MW = 0.01;

/** Rules that cover a unit's cost do so only this nearly, as a share. */
const BREAK_EVEN = 1e-3;

/**
 * Whether the unit's best supply in period t jumps at its own price, which shows as a kink in its best profit. Moving a
 * positive reserve price with the energy price passes over units that only trade one for the other.
 */
function jumps(
  { revenue: { prices } }: Position,
  model: UnitModel | undefined,
  t: number,
  withReserve: boolean,
): boolean {
  if (!model) return false;
  const step = 1e-3 + 1e-4 * Math.abs(prices.energy[t]);
  const [below, at, above] = [-step, 0, step].map((change) => {
    const moved = (series: number[]): number[] => series.with(t, series[t] + change);
    const reserve = withReserve && prices.reserve[t] > step ? moved(prices.reserve) : prices.reserve;
    return responderFor(model.periods).respond(model, { energy: moved(prices.energy), reserve });
  });
  return (below + above - 2 * at) / (step * model.periodHours) > LEAST_JUMP_MW;
}

function breaksEven(own: Position): boolean {
  return Math.abs(own.profit) < BREAK_EVEN * revenueAt(own, own.dispatch, own.offer.periodHours);
}

/** First a running unit that is indifferent to its output, and then any that is indifferent to running. */
export function priceSetter(positions: readonly Position[], t: number): PriceSetter | null {
  const runs = ({ dispatch }: Position): boolean => Math.abs(dispatch.outputMw[t]) > TOLERANCE_MW;
  const [running, idle] = [positions.filter(runs), positions.filter((own) => !runs(own))];
  const marginal = (withReserve: boolean): Position | undefined =>
    running.find((own) => jumps(own, withStatus(own.model, own.dispatch.on), t, withReserve));
  const named = (own: Position | undefined, how: PriceSetter["how"]): PriceSetter | undefined =>
    own && { unit: own.offer.name, how };
  return (
    named(marginal(true), "margin") ??
    named(
      [...running, ...idle].find((own) => jumps(own, own.model, t, true)),
      "break-even",
    ) ??
    named(running.find(breaksEven), "break-even") ??
    named(marginal(false), "margin") ??
    null
  );
}
