// The offer cap, and the conduct test that follows it.
import { isDeepStrictEqual } from "node:util";
import { definedFields } from "../../base/defined-fields.js";
import { groupBy } from "../../base/group-by.js";
import type { Market } from "../../market/market.js";
import { sum } from "../../market/schedule.js";
import type { Unit } from "../../market/unit.js";
import { availableMw } from "../../resources/kinds.js";
import { unitModel } from "../../resources/unit-model.js";
import type { Settings } from "../../scenario/settings.js";
import type { OfferPart } from "../events.js";
import type { Failure } from "./screen.js";
import { screenOf } from "./screens.js";
import { exceeds, mostWithheldMw } from "./thresholds.js";

export interface ScreenedOffer {
  /** The offer under the cap, and that with each failing part put back to the reference. */
  readonly capped: Unit;
  readonly restored: Unit;
  readonly failed: readonly OfferPart[];
}

/** A thermal unit that is offered below its minimum cannot run at all. */
function usableMw(unit: Unit, horizon: number): number[] {
  return unitModel(unit, horizon).outage.map((out, t) => (out ? 0 : availableMw(unit, t)));
}

/** The units that withhold anything, of each owner that in some period withholds too much. */
function withholding(offers: readonly Unit[], { units, demandMw }: Market, settings: Settings): Set<number> {
  const producers = [...units.keys()].filter((i) => screenOf(units[i]));
  const failing = [...groupBy(producers, (i) => units[i].owner).values()].flatMap((own) => {
    if (own.every((i) => offers[i] === units[i])) return [];
    const capacities = own.map((i) => usableMw(units[i], demandMw.length));
    const withheld = own.map((i, k) =>
      usableMw(offers[i], demandMw.length).map((mw, t) => Math.max(0, capacities[k][t] - mw)),
    );
    const total = (series: number[][], t: number): number => sum(series.map((mw) => mw[t]));
    const fails = demandMw.some((_, t) => exceeds(total(withheld, t), mostWithheldMw(total(capacities, t), settings)));
    return fails ? own.filter((_, k) => exceeds(sum(withheld[k]), 0)) : [];
  });
  return new Set(failing);
}

/** The reference itself where nothing else is left, so that the offer counts as true. */
function tidied(unit: Unit, reference: Unit): Unit {
  const plain = definedFields(unit);
  return isDeepStrictEqual(plain, reference) ? reference : plain;
}

/** Checks each offer against its reference, which is the unit of `references` in its place. */
export function screenOffers(offers: readonly Unit[], references: Market, settings: Settings): ScreenedOffer[] {
  const horizon = references.demandMw.length;
  const tested = settings.mitigation !== "none";
  const withheld = tested ? withholding(offers, references, settings) : new Set();
  return offers.map((offer, i) => {
    const reference = references.units[i];
    const screen = screenOf(offer);
    if (offer === reference || !screen) return { capped: offer, restored: offer, failed: [] };
    const cap = settings.offerCapPerMwh;
    const cut = cap === null ? offer : screen.capped(offer, reference, cap, horizon);
    const capped = cut === offer ? offer : tidied(cut, reference);
    const failures: Failure<Unit>[] = tested ? screen.failures(capped, reference, settings, horizon) : [];
    if (withheld.has(i)) failures.push(["capacity", (unit) => screen.withCapacity(unit, reference, horizon)]);
    const restored = failures.reduce((unit, [, restore]) => restore(unit), capped);
    const failed = [...new Set(failures.map(([part]) => part))];
    return { capped, restored: failed.length > 0 ? tidied(restored, reference) : capped, failed };
  });
}
