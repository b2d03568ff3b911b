import type { Schedule } from "../market/schedule.js";
import type { CarriedState } from "../market/unit.js";
import type { SeriesLengths } from "./field-faults.js";
import type { UnitModel } from "./model.js";

/** A change to a unit's description. A factor applies before its sum. Costs of starts and no load stop at 0. */
export interface Misreport {
  readonly energyFactor?: number;
  readonly extraPerMwh?: number;
  readonly noLoadFactor?: number;
  readonly extraNoLoadPerHour?: number;
  readonly startFactor?: number;
  readonly extraStartCost?: number;
  readonly extraMinUpPeriods?: number;
  readonly extraMinDownPeriods?: number;
  readonly rampFactor?: number;
  readonly mustRun?: boolean;
  readonly capacityFactor?: number;
}

/** For a kind that takes a state across midnight. */
export interface Carry<Kind> {
  opening(unit: Kind): CarriedState;
  /** After the schedule's last period, which may come before the unit's series end. */
  end(unit: Kind, schedule: Schedule): CarriedState;
  resume(unit: Kind, state: NonNullable<CarriedState>): Kind;
  /** For a kind that owes something to the periods after the schedule: the unit, bound to end as well placed. */
  endingAs?(unit: Kind, schedule: Schedule): Kind;
}

/** Everything that the rest of the product needs to know of one kind of participant. */
export interface Resource<Kind> {
  /** False for load, whose cost is minus a value. */
  readonly produces: boolean;
  model(unit: Kind, periods: number): UnitModel;
  /** The most that it can ever produce or, for load, take; and the most in period t. */
  capacityMw(unit: Kind): number;
  availableMw(unit: Kind, t: number): number;
  /** The unit held to at most `capMw` in each period. A cap may be infinite. */
  derated(unit: Kind, capMw: readonly number[]): Kind;
  readonly carry?: Carry<Kind>;
  /** For a kind that stores energy: the level after each period. */
  levelsMwh?(unit: Kind, schedule: Schedule): number[];
  /** The parts of a misreport that mean anything to the unit, and the fields that they change. */
  misreportable(unit: Kind): readonly (keyof Misreport)[];
  misreport(unit: Kind, change: Misreport, horizon: number): Partial<Kind>;
  /** What is wrong with a strategy's description of `original`. Each fault may assume that there was none before it. */
  faults(unit: Kind, original: Kind, lengths: SeriesLengths): Iterable<string>;
}
