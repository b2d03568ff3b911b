// The figures and series that messages share.

export interface Totals {
  readonly productionCost: number;
  readonly systemCost: number;
  readonly consumerPayment: number;
  readonly lostOpportunity: number;
  readonly upliftPaid: number;
  readonly amendmentPaid: number;
  readonly incentiveLeft: number;
  readonly deviations: number;
  readonly deviatedMwh: number;
  readonly unservedMwh: number;
  readonly spilledMwh: number;
  readonly shortReserveMwh: number;
}

export interface Breakdown {
  readonly energyPaid: number;
  readonly reservePaid: number;
  readonly transferPaid: number;
  readonly balancingPaid: number;
  readonly chargesCollected: number;
  /** The most that better clearing could have saved. */
  readonly gapCost: number;
  /** Unit-days whose best response was searched for, not proven. */
  readonly searched: number;
  readonly paidToBids: number;
  readonly deficit: number;
  /** These, and others that `hello` names, are missing from a run that an earlier version stored. */
  readonly forfeited?: number;
  readonly unservedCost?: number;
  readonly misses?: number;
}

export interface Prices {
  readonly energy: readonly number[];
  readonly reserve: readonly number[];
}

export interface Schedule {
  readonly on: readonly (0 | 1)[];
  readonly outputMw: readonly number[];
  readonly reserveMw: readonly number[];
}

export interface Design {
  readonly pricing: string;
  readonly payment: string;
  readonly strategy: string;
  readonly seed: number;
}

export interface UnitInfo {
  readonly name: string;
  readonly owner: string;
  readonly technology: string;
  readonly bus?: string;
}

/** What one of the totals, or a field of the breakdown, is called and means. */
export interface Measure {
  readonly label: string;
  readonly unit: string;
  readonly meaning: string;
}

/** "unfinished" is stored work that this server is not doing. */
export type State = "running" | "paused" | "finished" | "cancelled" | "failed" | "unfinished";
