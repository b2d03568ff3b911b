// One design's answers to the review's questions, from its runs on every dispatch.
import { sum } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import { isProven, type RunFigures } from "../compare/run-figures.js";
import type { Followed } from "../jobs/review.js";
import { rangeOf, type Range } from "../range.js";
import type { Evidence } from "../resolved.js";
import type { Scores } from "./ranking.js";
import { BILL_PARTS, type BillParts } from "./record.js";

/** The two runs of a design on one dispatch and seed. `played` is missing if it failed or is still to come. */
export interface Pair {
  readonly seed: number;
  readonly followed: Followed;
  readonly played?: RunFigures;
}

/** By repeat. The first repeat is never empty. */
export type Pairs = readonly (readonly Pair[])[];

type Reading = (pair: Pair) => number | undefined;

/** With bids, a design could lower the system cost just by serving fewer of them. */
const netCost = ({ totals, breakdown }: RunFigures): number => totals.systemCost - breakdown.bidValue;

function shareKept({ followed: { disturbed } }: Pair): number | undefined {
  return typeof disturbed === "object" && disturbed.due > TOLERANCE_MONEY ? disturbed.kept / disturbed.due : undefined;
}

export const READINGS = {
  consumerPayment: ({ followed }) => followed.totals.consumerPayment,
  unrecoveredCost: ({ followed }) => followed.breakdown.unrecoveredCost,
  unservedCost: ({ followed }) => followed.breakdown.unservedCost,
  incentiveLeft: ({ played }) => played?.totals.incentiveLeft,
  deviations: ({ played }) => played?.totals.deviations,
  deviationCost: ({ played, followed }) => played && netCost(played) - netCost(followed),
  keptUnderNoise: shareKept,
  paidToDeviatorsUnderDrift: ({ followed: { disturbed } }) =>
    typeof disturbed === "object" ? disturbed.paidToDeviators : undefined,
} satisfies Record<string, Reading>;

export function evidenceOf(pairs: Pairs, read: Reading): Evidence {
  const known = (pair: Pair): [number, number][] => (read(pair) === undefined ? [] : [[pair.seed, read(pair)!]]);
  const proven = pairs.flat().every(({ followed, played }) => isProven(followed) && (!played || isProven(played)));
  return { repeats: pairs.map((repeat) => new Map(repeat.flatMap(known))), proven };
}

/** Of the means over seeds. Null if the dispatch that is shown has no figure. */
export function rangeOver(pairs: Pairs, read: Reading): Range | null {
  const { repeats } = evidenceOf(pairs, read);
  const means = repeats.filter(({ size }) => size > 0).map((seeds) => sum([...seeds.values()]) / seeds.size);
  return repeats[0].size > 0 ? rangeOf(means) : null;
}

export function scoresOf(pairs: Pairs, gaming: Range | undefined): Scores {
  // Where nothing is due, an honest unit has nothing to lose.
  const distance: Reading = (pair) =>
    typeof pair.followed.disturbed === "object" ? Math.abs((shareKept(pair) ?? 1) - 1) : undefined;
  return {
    consumerPayment: evidenceOf(pairs, READINGS.consumerPayment),
    unrecoveredCost: evidenceOf(pairs, READINGS.unrecoveredCost),
    deviationCost: evidenceOf(pairs, READINGS.deviationCost),
    keptUnderNoise: evidenceOf(pairs, distance),
    paidToDeviatorsUnderDrift: evidenceOf(pairs, READINGS.paidToDeviatorsUnderDrift),
    gaming,
  };
}

export function mapParts(part: (name: keyof BillParts) => number): BillParts {
  return Object.fromEntries(BILL_PARTS.map((name) => [name, part(name)])) as BillParts;
}

export function billParts({ totals, breakdown }: RunFigures): BillParts {
  return {
    energy: breakdown.energyPaid,
    reserve: breakdown.reservePaid,
    transfers: breakdown.transferPaid,
    uplift: totals.upliftPaid,
    amendments: totals.amendmentPaid,
    balancing: breakdown.balancingPaid,
    other: 0 - breakdown.chargesCollected - breakdown.paidToBids - breakdown.deficit,
  };
}

/** Something of each owner's, or each technology's, profit. */
export function byName<Value>(
  pairs: Pairs,
  field: "profitByOwner" | "profitByTechnology",
  value: (read: Reading) => Value,
): Record<string, Value> {
  const names = Object.keys(pairs[0][0].followed[field]!);
  return Object.fromEntries(names.map((name) => [name, value(({ followed }) => followed[field]![name])]));
}
