// The deviation rules under which following is every unit's best response on every day of the truthful run. Those
// rules change no clearing while everyone follows, so nothing is cleared again.
import { withControlError } from "../../../agents/noisy.js";
import type { Choice } from "../../market/choice.js";
import { deviationCharge, deviationRules, hasBand, type DeviationRules } from "../../market/deviation.js";
import { randomStream } from "../../base/random.js";
import { sum } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import { capacityMw } from "../../resources/kinds.js";
import type { RunSettings } from "../../scenario/settings.js";
import { choiceFor } from "../../settlement/choice.js";
import { publishPayment } from "../../payments/publish.js";
import { loadDesign } from "../../simulation/design.js";
import type { DayResult } from "../../simulation/events.js";
import { positionOn } from "../../simulation/unit-day.js";
import type { Remedies, Remedy } from "./result.js";

/** One unit-day of the truthful run, under the present rules with some changed. */
type Case = (changes: Remedy["settings"]) => Choice;

/** Charges are rounded up, and bands down, to a whole number of these. */
const STEPS_PER_MONEY = 1e4;
const STEPS_PER_MW = 1e3;

/** No market would charge more, and the solver would lose the cents. */
const HIGHEST_CHARGE = 1e7;

const gainOf = (choice: Choice): number => choice.best().payoff - choice.payoff(choice.dispatch);
const tempts = (choice: Choice): boolean => gainOf(choice) > TOLERANCE_MONEY;
const charging = (charge: number): Remedy["settings"] => ({ overChargePerMwh: charge, underChargePerMwh: charge });

/**
 * A unit's best gain is a convex, falling function of the charge. So raise the charge until it takes away the gain of
 * the present best response, and ask again: this never passes the smallest charge that is enough.
 */
function smallestCharge(cases: readonly Case[], changes: Remedy["settings"]): Remedy["settings"] | undefined {
  let charge = 0;
  for (const under of cases) {
    for (let choice; tempts((choice = under({ ...changes, ...charging(charge) })));) {
      const perMwh: DeviationRules = { ...choice.rules, ...charging(1) };
      const mwh = deviationCharge(perMwh, choice.dispatch, choice.best().schedule, choice.truth.periodHours);
      const steps = (charge + gainOf(choice) / mwh) * STEPS_PER_MONEY;
      charge = Math.max(Math.ceil(steps - 1e-3), Math.round(charge * STEPS_PER_MONEY) + 1) / STEPS_PER_MONEY;
      if (charge > HIGHEST_CHARGE) return undefined;
    }
  }
  return { ...changes, ...charging(charge) };
}

/** By halving, as a wider band never makes a deviation pay less. `widestMw` is wide enough to hold any schedule. */
function widestBand(cases: readonly Case[], widestMw: number): Remedy["settings"] | "any" | undefined {
  const band = (steps: number): Remedy["settings"] => ({ bandMw: steps / STEPS_PER_MW, bandShare: 0 });
  if (cases.some((under) => tempts(under(band(0))))) return undefined;
  const any = Math.ceil(widestMw * STEPS_PER_MW);
  let safe = any;
  for (const under of cases) {
    if (safe === 0 || !tempts(under(band(safe)))) continue;
    let unsafe = safe;
    for (safe = 0; unsafe - safe > 1;) {
      const middle = safe === 0 ? 1 : Math.floor((safe + unsafe) / 2);
      if (tempts(under(band(middle)))) unsafe = middle;
      else safe = middle;
    }
  }
  return safe === any ? "any" : band(safe);
}

/** From the truthful run's days. `noise` is the honest units' control error, as a share of their dispatch. */
export async function findRemedies(
  days: readonly DayResult[],
  settings: RunSettings,
  noise: number,
): Promise<Omit<Remedies, "pricing" | "payment">> {
  const units = days.flatMap((day) => day.units.map(({ truth }) => truth));
  const { payment, paymentOptions } = await loadDesign(settings, units.slice(0, days[0].units.length));
  const rules = deviationRules(settings);
  let exact = true;
  const cases = days.flatMap((day) =>
    day.units.map((unit): Case => (changes) => {
      const place = positionOn({ ...day, rules: { ...rules, ...changes } }, unit);
      const choice = choiceFor(place, publishPayment(payment, place, paymentOptions), unit.offer);
      const best: Choice["best"] = () => ((exact &&= choice.best().exact), choice.best());
      return { ...choice, best };
    }),
  );
  const present = cases.map((under) => under({}));
  const missed = present.map((choice, k) =>
    withControlError(choice, { sdMw: 0, sdShare: noise }, randomStream(settings.seed, "remedy", k)),
  );
  const costed = (changes: Remedy["settings"] | undefined): Remedy | null => {
    if (!changes) return null;
    const losses = cases.map((under, k) => present[k].payoff(missed[k]) - under(changes).payoff(missed[k]));
    return { settings: changes, noisyCost: sum(losses) };
  };
  const tempted = present.filter(tempts);
  const charge = smallestCharge(cases, {});
  const withoutBand = !charge && hasBand(rules) ? smallestCharge(cases, { bandMw: 0, bandShare: 0 }) : undefined;
  const band = widestBand(
    cases,
    units.reduce((top, unit) => Math.max(top, capacityMw(unit)), 1),
  );
  return {
    tempted: tempted.length,
    temptation: sum(tempted.map(gainOf)),
    charge: costed(charge),
    chargeWithoutBand: costed(withoutBand),
    band: band === "any" ? band : costed(band),
    exact,
  };
}
