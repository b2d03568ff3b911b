// How each kind of offer is checked. The compiler lists a new kind here.
import { zeros } from "../../market/schedule.js";
import type { RenewableUnit, StoreUnit, Unit } from "../../market/unit.js";
import type { Screen } from "./screen.js";
import { thermalScreen } from "./thermal.js";
import { exceeds, highestEnergyPrice } from "./thresholds.js";

/** For a kind whose whole cost is a list of prices per MWh. */
function priceScreen<Kind>(
  pricesOf: (unit: Kind) => readonly number[],
  withPrices: (unit: Kind, prices: number[]) => Kind,
  withCapacity: Screen<Kind>["withCapacity"],
): Screen<Kind> {
  const replaced = (
    offer: Kind,
    reference: Kind,
    by: (price: number, truth: number) => number,
  ): number[] | undefined => {
    const [own, truths] = [pricesOf(offer), pricesOf(reference)];
    const prices = own.map((price, k) => by(price, truths[k]));
    return prices.some((price, k) => price !== own[k]) ? prices : undefined;
  };
  return {
    capped(offer, reference, cap) {
      const prices = replaced(offer, reference, (price, truth) => Math.min(price, Math.max(cap, truth)));
      return prices ? withPrices(offer, prices) : offer;
    },
    failures(offer, reference, settings) {
      const prices = replaced(offer, reference, (price, truth) =>
        exceeds(price, highestEnergyPrice(truth, settings)) ? truth : price,
      );
      return prices ? [["energy", (unit) => withPrices(unit, prices)]] : [];
    },
    withCapacity,
  };
}

const SCREENS: { readonly [Kind in Unit["kind"]]: Screen<Extract<Unit, { kind: Kind }>> | undefined } = {
  thermal: thermalScreen,
  renewable: priceScreen<RenewableUnit>(
    (unit) => unit.costPerMwh ?? zeros(unit.maxMw.length),
    (unit, costPerMwh) => ({ ...unit, costPerMwh }),
    (unit, { minMw, maxMw }) => ({ ...unit, minMw, maxMw }),
  ),
  store: priceScreen<StoreUnit>(
    (unit) => [unit.dischargeCostPerMwh],
    (unit, [dischargeCostPerMwh]) => ({ ...unit, dischargeCostPerMwh }),
    (unit, { maxDischargeMw, availableMw }) => ({ ...unit, maxDischargeMw, availableMw }),
  ),
  bid: undefined,
};

/** Undefined for load, whose bids are not checked. */
export function screenOf(unit: Unit): Screen<Unit> | undefined {
  return SCREENS[unit.kind] as Screen<Unit> | undefined;
}
