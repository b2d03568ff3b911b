// The one meaning of "resolved". Only a resolved difference is coloured, ranked or put into words.
import { pairedDifference, type Estimate, type Verdict } from "./estimate.js";

/** A mean over seeds on the dispatch that is shown, with its least and its most on any dispatch and at any gap. */
export interface Figure extends Estimate {
  readonly low: number;
  readonly high: number;
}

export interface Difference extends Figure {
  /** On the dispatch that is shown. */
  readonly verdict: Verdict;
  /**
   * Whether it has one sign on every dispatch and at every gap, outside its interval over seeds. Null if there is no
   * difference, or if it has not been put to that test.
   */
  readonly resolved: boolean | null;
}

/** A design's figure on one dispatch at one gap, by seed. A run that failed, or is still to come, is left out. */
export type BySeed = ReadonlyMap<number, number>;

export interface Evidence {
  /** One for each dispatch and gap. The first is the one to show. */
  readonly repeats: readonly BySeed[];
  /** Every day was cleared to a proven optimum, so that one dispatch is test enough. */
  readonly proven: boolean;
}

function pairedOn(own: BySeed, other: BySeed, tolerance?: number): ReturnType<typeof pairedDifference> | undefined {
  const seeds = [...own.keys()].filter((seed) => other.has(seed));
  if (seeds.length === 0) return undefined;
  const [values, others] = [own, other].map((figures) => seeds.map((seed) => figures.get(seed)!));
  const found = pairedDifference(values, others, tolerance);
  // One pair is all that failures have left of several, and says nothing of the spread.
  return seeds.length === 1 && Math.max(own.size, other.size) > 1 ? { ...found, verdict: "unclear" } : found;
}

/** `own` less `other`, which are the same within `tolerance`. Undefined if they share no seed on the shown dispatch. */
export function differenceOf(own: Evidence, other: Evidence, tolerance?: number): Difference | undefined {
  const all = own.repeats.map((figures, k) => pairedOn(figures, other.repeats[k], tolerance));
  const [shown] = all;
  if (!shown) return undefined;
  const found = all.filter((difference) => difference !== undefined);
  const means = found.map(({ mean }) => mean);
  const agree = found.every(({ verdict }) => verdict === shown.verdict);
  const tested = found.length === all.length && (all.length > 1 || (own.proven && other.proven));
  const resolved = agree && (!tested || shown.verdict === "same") ? null : agree && shown.verdict !== "unclear";
  return { ...shown, low: Math.min(...means), high: Math.max(...means), resolved };
}

export function isResolved(difference: Difference | null | undefined): difference is Difference & { resolved: true } {
  return difference?.resolved === true;
}

/** Whether there was no difference on any dispatch. */
export function isSame(difference: Difference | null | undefined): boolean {
  return difference?.verdict === "same" && difference.resolved === null;
}

export const RESOLVED_MEANING =
  "A difference is resolved only if it has one sign on every dispatch and at every gap tried, outside its interval over seeds. Only a resolved one is coloured, ranked or put into words.";
