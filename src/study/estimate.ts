import { studentt } from "../bundled/jstat.js";
import { sum } from "../market/schedule.js";

/** A mean over seeds. */
export interface Estimate {
  readonly mean: number;
  /** Half the width of its 95% interval; null where there is one seed, or every seed gives the same. */
  readonly margin: number | null;
}

/** "unclear" is a difference that lies inside its interval. */
export type Verdict = "lower" | "higher" | "same" | "unclear";

/** What rounding may do to figures of this size. */
function noise(values: readonly number[]): number {
  return 1e-7 + 1e-10 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** With Student's t. */
export function estimate(values: readonly number[], tolerance: number = noise(values)): Estimate {
  const count = values.length;
  if (values.every((value) => value === values[0])) return { mean: values[0], margin: null };
  const mean = sum(values) / count;
  if (values.every((value) => Math.abs(value - mean) <= tolerance)) return { mean, margin: null };
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (count - 1);
  return { mean, margin: studentt.inv(0.975, count - 1) * Math.sqrt(variance / count) };
}

/** Below a cent, or a hundredth of a MWh, two designs are the same. */
const SAME = 0.005;

/** The mean of `values` less `others`, seed by seed, so that the luck that they share cancels. */
export function pairedDifference(
  values: readonly number[],
  others: readonly number[],
  sameWithin: number = SAME,
): Estimate & { verdict: Verdict } {
  const tolerance = Math.max(sameWithin, noise(values));
  const differences = values.map((value, k) => value - others[k]);
  if (differences.every((value) => Math.abs(value) <= tolerance)) return { mean: 0, margin: null, verdict: "same" };
  const { mean, margin } = estimate(differences, tolerance);
  return { mean, margin, verdict: Math.abs(mean) <= (margin ?? 0) ? "unclear" : mean < 0 ? "lower" : "higher" };
}
