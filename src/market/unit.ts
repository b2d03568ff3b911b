/** Where a thermal unit stands as a day opens. */
export interface UnitState {
  readonly on: boolean;
  /** Periods already spent in that status. */
  readonly periods: number;
  readonly outputMw: number;
}

/** Where a store stands as a day opens. */
export interface StoreState {
  readonly levelMwh: number;
}

/** What a unit takes across midnight. Null for a kind that takes nothing. */
export type CarriedState = UnitState | StoreState | null;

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
  /** Needed on a network. */
  readonly bus?: string;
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
  /** The most reserve that it holds; 0 for none. Without it, only its capacity and ramp limit that. */
  readonly maxReserveMw?: number;
  /** Where its fuel's price changes within the horizon. */
  readonly fuel?: FuelRise;
}

/** Adds `risePerHeat[t]` times the heat burnt in period t, a start's included, to the unit's own costs. */
export interface FuelRise {
  readonly risePerHeat: readonly number[];
  /** One for each point of the cost curve. */
  readonly heatPerHour: readonly number[];
  /** One for each start cost. */
  readonly startHeat: readonly number[];
}

/** Produces between its limits. Its status is always 1, and it holds no reserve. */
export interface RenewableUnit extends Participant {
  readonly kind: "renewable";
  readonly minMw: readonly number[];
  readonly maxMw: readonly number[];
  /** It may be negative. Without it, 0. */
  readonly costPerMwh?: readonly number[];
  /** What turns out to be available in real time, where `maxMw` is the forecast. */
  readonly actualMw?: readonly number[];
}

/** A battery, pumped storage, or hydro with a reservoir. Its output is discharge less charge, and its status is always 1. */
export interface StoreUnit extends Participant {
  readonly kind: "store";
  readonly maxChargeMw: number;
  readonly maxDischargeMw: number;
  readonly capacityMwh: number;
  /** The level as the horizon opens, and the least at its end. Where that is out of reach, the most that is in reach. */
  readonly openingMwh: number;
  readonly endMinimumMwh: number;
  readonly chargeEfficiency: number;
  readonly dischargeEfficiency: number;
  readonly dischargeCostPerMwh: number;
  readonly holdsReserve: boolean;
  /** Into the reservoir. Only a store that cannot charge has it. */
  readonly inflowMw?: readonly number[];
  /** A further limit on both charge and discharge in each period, for outages. */
  readonly availableMw?: readonly number[];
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
export type Unit = ThermalUnit | RenewableUnit | DemandBid | StoreUnit;

/** The unit with each of its per-period series replaced by `change(series)`. */
export function mapSeries<Kind extends Unit>(unit: Kind, change: (series: readonly number[]) => number[]): Kind {
  switch (unit.kind) {
    case "thermal":
      if (!unit.availableMw && !unit.adderPerMwh && !unit.fuel) return unit;
      return {
        ...unit,
        ...(unit.availableMw && { availableMw: change(unit.availableMw) }),
        ...(unit.adderPerMwh && { adderPerMwh: change(unit.adderPerMwh) }),
        ...(unit.fuel && { fuel: { ...unit.fuel, risePerHeat: change(unit.fuel.risePerHeat) } }),
      };
    case "renewable":
      return {
        ...unit,
        minMw: change(unit.minMw),
        maxMw: change(unit.maxMw),
        ...(unit.costPerMwh && { costPerMwh: change(unit.costPerMwh) }),
        ...(unit.actualMw && { actualMw: change(unit.actualMw) }),
      };
    case "store":
      return {
        ...unit,
        ...(unit.inflowMw && { inflowMw: change(unit.inflowMw) }),
        ...(unit.availableMw && { availableMw: change(unit.availableMw) }),
      };
    case "bid":
      return { ...unit, quantityMw: change(unit.quantityMw), valuePerMwh: change(unit.valuePerMwh) };
  }
}
