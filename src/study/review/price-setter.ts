// A unit sets a price where it is indifferent: a little less, and it would produce less than at a little more.
import { TOLERANCE_MW } from "../../market/tolerances.js";
import type { Position } from "../../payments/position.js";
import { bestResponse } from "../../resources/response/best-response.js";
import { withStatus } from "../../resources/terms.js";
import type { UnitModel } from "../../resources/unit-model.js";
import type { PriceSetter } from "./record.js";

/** How far the best output in period t jumps as the unit's own price there passes its value. */
function jumpMw({ revenue: { prices } }: Position, model: UnitModel | undefined, t: number): number {
  if (!model) return 0;
  const step = 1e-3 + 1e-4 * Math.abs(prices.energy[t]);
  const [below, above] = [-step, step].map((change) => {
    const energy = prices.energy.with(t, prices.energy[t] + change);
    return bestResponse(model, { energy, reserve: prices.reserve })?.schedule.outputMw[t] ?? 0;
  });
  return above - below;
}

/** First a running unit that is indifferent to its output, and then any that is indifferent to running. */
export function priceSetter(positions: readonly Position[], t: number): PriceSetter | null {
  const runs = ({ dispatch }: Position): boolean => Math.abs(dispatch.outputMw[t]) > TOLERANCE_MW;
  const running = positions.filter(runs);
  const marginal = running.find((own) => jumpMw(own, withStatus(own.model, own.dispatch.on), t) > TOLERANCE_MW);
  if (marginal) return { unit: marginal.offer.name, how: "margin" };
  const even = [...running, ...positions.filter((own) => !runs(own))].find(
    (own) => jumpMw(own, own.model, t) > TOLERANCE_MW,
  );
  return even ? { unit: even.offer.name, how: "break-even" } : null;
}
