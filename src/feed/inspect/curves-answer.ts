// A unit's profit before and after a payment, with the figures that the page's words about it rest on.
import { revenueParts } from "../../market/revenue.js";
import { TOLERANCE_MW } from "../../market/tolerances.js";
import { profitCurves } from "../../paper/curves.js";
import { explainUnitDay } from "../../paper/explain.js";
import { publishOn } from "../../paper/published.js";
import { outputRange } from "../../paper/variations.js";
import { unitModel } from "../../resources/unit-model.js";
import type { DayResult, UnitDay } from "../../simulation/events.js";
import type { ProfitCurves } from "../protocol.js";

/** The period with most to show: one in which the unit runs, and in which it most wants to do something else. */
function tellingPeriod({ dispatch, preferred, offer }: UnitDay): number {
  const model = unitModel(offer, dispatch.on.length);
  const scores = dispatch.outputMw.map((mw, t) => {
    if (!dispatch.on[t]) return Math.abs(preferred.outputMw[t]);
    // A start or a stop can pin the output, and then there is no curve. Between its limits it has a side to either hand.
    const { low, high } = outputRange(model, dispatch, t);
    const room = Math.max(0, Math.min(mw - low, high - mw));
    return (high - low > TOLERANCE_MW ? 2e9 : 1e9) + Math.abs(preferred.outputMw[t] - mw) + 2 * room;
  });
  return scores.indexOf(Math.max(...scores)) + 1;
}

export async function curvesAnswer(
  day: DayResult,
  unit: UnitDay,
  payment: string,
  options: object,
  period: number = tellingPeriod(unit),
): Promise<ProfitCurves> {
  const { name } = unit.truth;
  const published = await publishOn(day, unit, payment, options);
  const { options: choices } = await explainUnitDay(day, name, payment, options);
  return {
    day: day.day,
    transfer: revenueParts(published.position, unit.dispatch, day.periodHours).transfer,
    incentiveLeft: Math.max(...choices.map(({ total }) => total)) - choices[0].total,
    amendment: published.rule.amendment === true,
    uplift: published.payment.at(unit.dispatch).uplift,
    forcedLoss: published.payment.forcedLoss ?? 0,
    ...(await profitCurves(day, name, payment, period, options)),
  };
}
