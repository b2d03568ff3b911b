// A day as it is stored: each unit as its differences from the manifest's, and null for "the same object".
import { isDeepStrictEqual } from "node:util";
import type { Schedule } from "../market/schedule.js";
import type { Unit } from "../market/unit.js";
import type { DayResult, UnitDay } from "../simulation/events.js";
import { pack, unpack } from "./packed-json.js";

/** The fields that differ, with null for one that is gone. */
type Patch = Record<string, unknown>;

type StoredUnit = Omit<UnitDay, "truth" | "offer" | "preferred" | "actual"> & {
  readonly truth: Patch;
  readonly offer: Patch | null;
  readonly preferred: Schedule | null;
  readonly actual: Schedule | null;
};

function difference(base: Unit, unit: Unit): Patch {
  const [before, after]: Patch[] = [{ ...base }, { ...unit }];
  const changed = Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(before[key], after[key]));
  return Object.fromEntries(changed.map((key) => [key, after[key] ?? null]));
}

function patched(base: Unit, patch: Patch): Unit {
  const fields = Object.entries({ ...base, ...patch }).filter(([, value]) => value !== null);
  return Object.fromEntries(fields) as unknown as Unit;
}

export function encodeDay(day: DayResult, fleet: readonly Unit[]): string {
  const units = day.units.map((unit, i): StoredUnit => ({
    ...unit,
    truth: difference(fleet[i], unit.truth),
    offer: unit.offer === unit.truth ? null : difference(unit.truth, unit.offer),
    preferred: unit.preferred === unit.dispatch ? null : unit.preferred,
    actual: unit.actual === unit.dispatch ? null : unit.actual,
  }));
  return pack({ ...day, units }, `day ${day.day}`);
}

export function decodeDay(text: string, fleet: readonly Unit[]): DayResult {
  const day = unpack(text) as Omit<DayResult, "units"> & { units: StoredUnit[] };
  const units = day.units.map((unit, i): UnitDay => {
    const truth = patched(fleet[i], unit.truth);
    return {
      ...unit,
      truth,
      offer: unit.offer ? patched(truth, unit.offer) : truth,
      preferred: unit.preferred ?? unit.dispatch,
      actual: unit.actual ?? unit.dispatch,
    };
  });
  return { ...day, units };
}
