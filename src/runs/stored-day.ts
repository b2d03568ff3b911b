// A day as it is stored: each unit as its differences from the manifest's, and null for "the same object".
import { isDeepStrictEqual } from "node:util";
import type { Revenue } from "../market/revenue.js";
import { pricesAt, type Prices, type Schedule } from "../market/schedule.js";
import type { Unit } from "../market/unit.js";
import type { DayResult, Mitigation, UnitDay } from "../simulation/events.js";
import type { Manifest } from "./manifest.js";
import { pack, unpack } from "./packed-json.js";
import { patched, patchOf, type Patch } from "./patch.js";
import { filledIn, thinned, type StoredNetwork } from "./stored-network.js";

/** What every day is stored against. */
type Base = Pick<Manifest, "units" | "network">;

type StoredUnit = Omit<UnitDay, "truth" | "offer" | "mitigation" | "revenue" | "preferred" | "actual"> & {
  readonly truth: Patch;
  readonly offer: Patch | null;
  readonly mitigation?: Omit<Mitigation, "submitted"> & { readonly submitted: Patch };
  /** Without prices where they are the day's, at the unit's bus. */
  readonly revenue?: Partial<Revenue>;
  readonly preferred: Schedule | null;
  readonly actual: Schedule | null;
};

type StoredDay = Omit<DayResult, "units" | "network"> & { units: StoredUnit[]; network?: StoredNetwork };

function storedUnit(unit: UnitDay, base: Unit, prices: Prices): StoredUnit {
  const { truth, offer, mitigation, revenue, dispatch, preferred, actual } = unit;
  const own = revenue && pricesAt(revenue.prices, offer);
  return {
    ...unit,
    truth: patchOf(base, truth),
    offer: offer === truth ? null : patchOf(truth, offer),
    mitigation: mitigation && { ...mitigation, submitted: patchOf(truth, mitigation.submitted) },
    ...(own && { revenue: { ...revenue, prices: isDeepStrictEqual(own, pricesAt(prices, offer)) ? undefined : own } }),
    preferred: preferred === dispatch ? null : preferred,
    actual: actual === dispatch ? null : actual,
  };
}

/** Its revenue may still lack the day's prices. */
function unitDay({ mitigation, ...unit }: StoredUnit, base: Unit): UnitDay {
  const truth = patched(base, unit.truth);
  return {
    ...unit,
    truth,
    offer: unit.offer ? patched(truth, unit.offer) : truth,
    ...(mitigation && { mitigation: { ...mitigation, submitted: patched(truth, mitigation.submitted) } }),
    preferred: unit.preferred ?? unit.dispatch,
    actual: unit.actual ?? unit.dispatch,
  } as UnitDay;
}

export function encodeDay(whole: DayResult, base: Base): string {
  const { day, stored } = whole.network ? thinned(whole, base.network!) : { day: whole, stored: undefined };
  const units = day.units.map((unit, i) => storedUnit(unit, base.units[i], whole.pricing.prices));
  return pack({ ...day, units, network: stored } satisfies StoredDay, `day ${day.day}`);
}

export function decodeDay(text: string, base: Base): DayResult {
  const { network, ...stored } = unpack(text) as StoredDay;
  const thin = { ...stored, units: stored.units.map((unit, i) => unitDay(unit, base.units[i])) };
  const day = network ? filledIn(thin, network, base.network!) : thin;
  const priced = (unit: UnitDay): UnitDay =>
    !unit.revenue || unit.revenue.prices
      ? unit
      : { ...unit, revenue: { ...unit.revenue, prices: pricesAt(day.pricing.prices, unit.offer) } };
  return { ...day, units: day.units.map(priced) };
}
