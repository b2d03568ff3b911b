import { sum, type Prices } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import { marginal } from "../../pricing/marginal.js";
import type { Settings } from "../../scenario/settings.js";
import type { DayInputs } from "../day-inputs.js";
import type { Mitigation } from "../events.js";
import { screenOffers, type ScreenedOffer } from "../mitigation/conduct.js";
import { hasPriceImpact } from "../mitigation/thresholds.js";
import { clear, type MitigatedDay } from "./clear.js";
import type { OfferedDay } from "./offer.js";
import { price, type PricedDay } from "./price.js";

export function checksOffers({ offerCapPerMwh, mitigation }: Settings): boolean {
  return offerCapPerMwh !== null || mitigation !== "none";
}

function withScreened(today: OfferedDay, screened: readonly ScreenedOffer[], restores: boolean): MitigatedDay {
  const mitigations = screened.map(({ capped, failed }, i): Mitigation | undefined => {
    const submitted = today.offered.units[i];
    if (capped === submitted && failed.length === 0) return undefined;
    return { submitted, capped: capped !== submitted, failed, mitigated: restores && failed.length > 0 };
  });
  const units = screened.map(({ capped, restored }) => (restores ? restored : capped));
  return { ...today, offered: { ...today.offered, units }, mitigations };
}

function everyPrice({ energy, reserve, byBus }: Prices): number[] {
  return [...(byBus ? Object.values(byBus) : [energy]), reserve].flat();
}

/** Whether the references lower some price, or the make-whole of an owner that failed, by enough to stand. */
function hasImpact(asOffered: PricedDay, mitigated: PricedDay, settings: Settings): boolean {
  const [before, after] = [asOffered, mitigated].map(({ pricing }) => everyPrice(pricing.prices));
  if (before.some((offered, k) => hasPriceImpact(offered, after[k], settings))) return true;
  const failing = mitigated.mitigations!.flatMap((found) => (found?.mitigated ? [found.submitted.owner] : []));
  return [...new Set(failing)].some((owner) => {
    const [claimed, due] = [asOffered, mitigated].map(({ positions }) =>
      sum(positions.map(({ offer, makeWhole }) => (offer.owner === owner ? makeWhole : 0))),
    );
    return claimed - due > settings.impactMakeWholeShare * claimed + TOLERANCE_MONEY;
  });
}

/** The impact test uses marginal prices whatever the rule, which keeps the dispatch the same for all designs. */
export function mitigate(today: OfferedDay, inputs: DayInputs): MitigatedDay {
  const { settings, design } = inputs;
  const screened = screenOffers(today.offered.units, today.forecast, settings);
  if (settings.mitigation !== "conduct-impact" || screened.every(({ failed }) => failed.length === 0)) {
    return withScreened(today, screened, true);
  }
  const atMarginal = { ...inputs, design: { ...design, rule: marginal, ruleOptions: {} } };
  const [asOffered, mitigated] = [false, true].map((restores) =>
    clear(withScreened(today, screened, restores), inputs),
  );
  return hasImpact(price(asOffered, atMarginal), price(mitigated, atMarginal), settings) ? mitigated : asOffered;
}
