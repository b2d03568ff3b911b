// The table of the kinds of participant. The compiler lists whatever a new kind lacks.
import type { Schedule } from "../market/schedule.js";
import type { CarriedState, Unit } from "../market/unit.js";
import { bid } from "./bid/resource.js";
import { changeFaults, type SeriesLengths } from "./field-faults.js";
import { renewable } from "./renewable/resource.js";
import type { Misreport, Resource } from "./resource.js";
import { store } from "./store/resource.js";
import { thermal } from "./thermal/resource.js";

const RESOURCES: { readonly [Kind in Unit["kind"]]: Resource<Extract<Unit, { kind: Kind }>> } = {
  thermal,
  renewable,
  bid,
  store,
};

export const KINDS = Object.keys(RESOURCES) as readonly Unit["kind"][];

export function resourceOf<Kind extends Unit>(unit: Kind): Resource<Kind> {
  return RESOURCES[unit.kind] as unknown as Resource<Kind>;
}

/** False for load, whose cost is minus a value. */
export function produces(unit: Unit): boolean {
  return resourceOf(unit).produces;
}

/** The most that the unit can ever produce or, for load, take. */
export function capacityMw(unit: Unit): number {
  return resourceOf(unit).capacityMw(unit);
}

/** The most that it can in period t. */
export function availableMw(unit: Unit, t: number): number {
  return resourceOf(unit).availableMw(unit, t);
}

/** The unit held to at most `capMw` in each period. A cap may be infinite. */
export function derated<Kind extends Unit>(unit: Kind, capMw: readonly number[]): Kind {
  return resourceOf(unit).derated(unit, capMw);
}

/** A store's level after each period. Undefined for a unit that stores nothing. */
export function levelsMwh(unit: Unit, schedule: Schedule): number[] | undefined {
  return resourceOf(unit).levelsMwh?.(unit, schedule);
}

export function openingState(unit: Unit): CarriedState {
  return resourceOf(unit).carry?.opening(unit) ?? null;
}

/** The state in which `schedule` leaves the unit. */
export function endState(unit: Unit, schedule: Schedule): CarriedState {
  return resourceOf(unit).carry?.end(unit, schedule) ?? null;
}

/** The unit opening its day in `state`, clipped to its limits. */
export function withState<Kind extends Unit>(unit: Kind, state: CarriedState | undefined): Kind {
  return (state && resourceOf(unit).carry?.resume(unit, state)) ?? unit;
}

/** The unit for the settled periods of a longer horizon: a store must end them with the level that `settled` leaves. */
export function endingAs<Kind extends Unit>(unit: Kind, settled: Schedule): Kind {
  return resourceOf(unit).carry?.endingAs?.(unit, settled) ?? unit;
}

/** Whether any part of the change means anything to the unit. */
export function canMisreport(unit: Unit, change: Misreport): boolean {
  return resourceOf(unit)
    .misreportable(unit)
    .some((field) => field in change);
}

/** The unit as `change` describes it. It is the same object where nothing in `change` applies. */
export function misreported<Kind extends Unit>(unit: Kind, change: Misreport, horizon: number): Kind {
  const changes = resourceOf(unit).misreport(unit, change, horizon);
  const same = Object.entries(changes).every(
    ([field, value]) => JSON.stringify(value) === JSON.stringify(unit[field as keyof Unit]),
  );
  return same ? unit : { ...unit, ...changes };
}

/** The first thing wrong with a changed description of `original`, which has the same name and kind. */
export function offerFault(unit: Unit, original: Unit, lengths: SeriesLengths): string | undefined {
  const [moved] = changeFaults(unit, original, ["owner", "bus", "periodHours"]);
  if (moved) return moved;
  const [first] = resourceOf(unit).faults(unit, original, lengths);
  return first;
}
