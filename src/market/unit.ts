/** Where a thermal unit stands as a day opens. */
export interface UnitState {
  readonly on: boolean;
  /** Periods already spent in that status. */
  readonly periods: number;
  readonly outputMw: number;
}

export interface CostPoint {
  readonly mw: number;
  readonly costPerHour: number;
}

export interface StartCost {
  /** The entry applies from this many periods off. The first entry also covers anything shorter. */
  readonly offPeriods: number;
  /** Per start. */
  readonly cost: number;
}

interface Participant {
  readonly name: string;
  readonly owner: string;
  /** A label for charts and for settings that pick out wind. */
  readonly technology: string;
  readonly periodHours: number;
}

/** The thermal unit of pglib-uc, with availability. Ramps are in MW per period and apply to output above minimum. */
export interface ThermalUnit extends Participant {
  readonly kind: "thermal";
  readonly minMw: number;
  readonly maxMw: number;
  readonly rampUpMw: number;
  readonly rampDownMw: number;
  readonly startupLimitMw: number;
  readonly shutdownLimitMw: number;
  readonly minUpPeriods: number;
  readonly minDownPeriods: number;
  readonly mustRun: boolean;
  /** Convex, from `minMw` to `maxMw`. The first point includes the no-load cost. */
  readonly costCurve: readonly CostPoint[];
  /** From hot to cold: neither `offPeriods` nor `cost` falls. Never empty. */
  readonly startCosts: readonly StartCost[];
  readonly initial: UnitState;
  /** Capacity in each period, when it is not always `maxMw`. */
  readonly availableMw?: readonly number[];
  /** Added to the cost of every MWh in each period, for an offer that varies within the day. */
  readonly adderPerMwh?: readonly number[];
}

/** Produces between its limits at no cost. Its status is always 1, and it holds no reserve. */
export interface RenewableUnit extends Participant {
  readonly kind: "renewable";
  readonly minMw: readonly number[];
  readonly maxMw: readonly number[];
}

/**
 * Price-sensitive load: a participant with negative output and negative cost.
 * A divisible bid takes any part of each period's quantity, and its status is always 1.
 * An all-or-nothing bid takes the whole day's quantities (status 1 all day) or none of them (status 0).
 */
export interface DemandBid extends Participant {
  readonly kind: "bid";
  /** Not negative. */
  readonly quantityMw: readonly number[];
  readonly valuePerMwh: readonly number[];
  readonly divisible: boolean;
}

/** Anything that the market schedules. Plain JSON: no field is ever infinite. */
export type Unit = ThermalUnit | RenewableUnit | DemandBid;

/** The unit with each of its per-period series replaced by `change(series)`. */
export function mapSeries<Kind extends Unit>(unit: Kind, change: (series: readonly number[]) => number[]): Kind {
  switch (unit.kind) {
    case "thermal":
      if (!unit.availableMw && !unit.adderPerMwh) return unit;
      return {
        ...unit,
        ...(unit.availableMw && { availableMw: change(unit.availableMw) }),
        ...(unit.adderPerMwh && { adderPerMwh: change(unit.adderPerMwh) }),
      };
    case "renewable":
      return { ...unit, minMw: change(unit.minMw), maxMw: change(unit.maxMw) };
    case "bid":
      return { ...unit, quantityMw: change(unit.quantityMw), valuePerMwh: change(unit.valuePerMwh) };
  }
}
