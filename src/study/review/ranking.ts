// Which designs are not beaten.
import { differenceOf, isResolved, isSame, type Difference, type Evidence } from "../resolved.js";
import type { Range } from "../range.js";
import { CRITERIA, type Criterion } from "./record.js";

/** A design on each criterion for which it has a figure. Less is better. The stress search gives only a range. */
export type Scores = Partial<Record<Exclude<Criterion, "gaming">, Evidence>> & { readonly gaming?: Range };

export type Differences = Partial<Record<Criterion, Difference>>;

/** Shares kept are from five draws and are shown in whole per cent, so closer ones are the same. */
const SAME_SHARE = 0.005;

/** Two designs' largest gains may come from different moves, so they differ only if their ranges do not meet. */
function gamingDifference(own: Range, other: Range, sameMoney: number): Difference {
  const near = (key: keyof Range): boolean => Math.abs(own[key] - other[key]) <= sameMoney;
  if (near("value") && near("low") && near("high"))
    return { mean: 0, margin: null, low: 0, high: 0, verdict: "same", resolved: null };
  const [mean, low, high] = [own.value - other.value, own.low - other.high, own.high - other.low];
  const verdict = near("value") ? "same" : mean < 0 ? "lower" : "higher";
  return { mean, margin: null, low, high, verdict, resolved: low > sameMoney || high < -sameMoney };
}

function differencesOf(own: Scores, other: Scores, sameMoney: number): Differences {
  const on = (criterion: Criterion): Difference | undefined => {
    if (criterion === "gaming")
      return own.gaming && other.gaming && gamingDifference(own.gaming, other.gaming, sameMoney);
    const tolerance = criterion === "keptUnderNoise" ? SAME_SHARE : sameMoney;
    return own[criterion] && other[criterion] && differenceOf(own[criterion], other[criterion], tolerance);
  };
  return Object.fromEntries(CRITERIA.map((criterion) => [criterion, on(criterion)]).filter(([, found]) => found));
}

export function resolvedOn(differences: Differences, verdict: "lower" | "higher"): Criterion[] {
  return CRITERIA.filter(
    (criterion) => isResolved(differences[criterion]) && differences[criterion].verdict === verdict,
  );
}

/** Designs are named by their places in the review. */
export interface Ranking {
  /** The first less the second. */
  between(own: number, other: number): Differences;
  beats(own: number, other: number): boolean;
  /** The designs that nothing beats, with those that are the same on every criterion together. */
  readonly unbeaten: readonly (readonly number[])[];
}

/** One design beats another if it is resolved better on some criterion, and resolved worse on none. */
export function rank(scores: readonly Scores[], sameMoney: number): Ranking {
  const all = [...scores.keys()];
  const table = scores.map((own) => scores.map((other) => differencesOf(own, other, sameMoney)));
  // A design never wins by having failed to answer a question, on any dispatch.
  const answered = (k: number, criterion: Criterion): number =>
    criterion === "gaming"
      ? Number(!!scores[k].gaming)
      : (scores[k][criterion]?.repeats.filter(({ size }) => size > 0).length ?? 0);
  const comparable = (a: number, b: number): boolean => CRITERIA.every((key) => answered(a, key) >= answered(b, key));
  const wins = table.map((row, a) =>
    row.map(
      (found, b) =>
        comparable(a, b) && resolvedOn(found, "lower").length > 0 && resolvedOn(found, "higher").length === 0,
    ),
  );
  let best = all.filter((b) => all.every((a) => !wins[a][b]));
  if (best.length === 0) {
    // With unresolved differences, beating can go round in a circle. Those in a circle that nothing else beats remain.
    const reach = wins.map((row) => [...row]);
    for (const via of all) for (const a of all) for (const b of all) reach[a][b] ||= reach[a][via] && reach[via][b];
    best = all.filter((b) => all.every((a) => !reach[a][b] || reach[b][a]));
  }
  const unbeaten: number[][] = [];
  for (const a of best) {
    const tied = unbeaten.find(
      ([b]) => comparable(a, b) && comparable(b, a) && Object.values(table[a][b]).every(isSame),
    );
    if (tied) tied.push(a);
    else unbeaten.push([a]);
  }
  return { between: (a, b) => table[a][b], beats: (a, b) => wins[a][b], unbeaten };
}
