/** The headline figures of a day or a run. All of them add up over days. */
export interface Totals {
  /** The true cost of what was really produced. */
  readonly productionCost: number;
  /** Production cost plus scarcity at its prices. Rank designs by this one. */
  readonly systemCost: number;
  readonly consumerPayment: number;
  /** Before any side payment. */
  readonly lostOpportunity: number;
  /** Make-whole, lost-opportunity and repair lump sums. */
  readonly upliftPaid: number;
  /** Amendments, less their repair. */
  readonly amendmentPaid: number;
  /** The best payoff under the payment rule minus the payoff of following, at offered cost. */
  readonly incentiveLeft: number;
  /** Unit-days on which an agent chose another schedule, inside the band or not. */
  readonly deviations: number;
  readonly deviatedMwh: number;
  /** After balancing. */
  readonly unservedMwh: number;
  readonly spilledMwh: number;
  /** At clearing. */
  readonly shortReserveMwh: number;
}

/**
 * Further figures that add up over days. Consumers pay for energy, reserve, transfers, uplift, amendments and
 * balancing, less `chargesCollected`, `paidToBids` and `deficit`.
 */
export interface Breakdown {
  /** To producers. */
  readonly energyPaid: number;
  readonly reservePaid: number;
  /** Status prices and lump sums that belong to the pricing rule. */
  readonly transferPaid: number;
  readonly balancingPaid: number;
  readonly chargesCollected: number;
  /** All that price-sensitive load received or paid other than for energy. */
  readonly paidToBids: number;
  /** What the operator could not collect, for want of fixed load. */
  readonly deficit: number;
  /** The true value of the bids that were served, and that less the system cost. */
  readonly bidValue: number;
  readonly welfare: number;
  readonly makeWhole: number;
  readonly localLostOpportunity: number;
  /** Fixed load. */
  readonly demandMwh: number;
  /** The most that better clearing could have saved. Summed lost opportunity at convex hull prices would fall by as much. */
  readonly gapCost: number;
  /** Unit-days whose best response was searched for, not proven. */
  readonly searched: number;
}

export const TOTALS_FIELDS = [
  "productionCost",
  "systemCost",
  "consumerPayment",
  "lostOpportunity",
  "upliftPaid",
  "amendmentPaid",
  "incentiveLeft",
  "deviations",
  "deviatedMwh",
  "unservedMwh",
  "spilledMwh",
  "shortReserveMwh",
] as const satisfies readonly (keyof Totals)[];

/** Adds a day's figures to those so far, if there are any. */
export function addUp<Figures extends Totals | Breakdown>(soFar: Figures | undefined, day: Figures): Figures {
  if (!soFar) return day;
  return Object.fromEntries(
    Object.entries(day).map(([field, value]) => [field, value + (soFar[field as keyof Figures] as number)]),
  ) as Figures;
}
