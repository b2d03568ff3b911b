// Series that can be worked out again are stored as what is left after that, which is mostly zeros.

type Series = Record<string, number[]>;

/** Far below any figure that is shown, and above the rounding of the sums that rebuild a price or a flow. */
const NOISE = 1e-8;

/** Period by period. Neighbours that agree are made equal, so that a shift common to all of them packs into one run. */
export function residuals(given: (name: string) => readonly number[], rebuilt: Series): number[] {
  const names = Object.keys(rebuilt);
  const series = names.map(given);
  let last = 0;
  return (rebuilt[names[0]] ?? []).flatMap((_, t) =>
    names.map((name, k) => {
      const left = series[k][t] - rebuilt[name][t];
      if (Math.abs(left) <= NOISE) return (last = 0);
      return Math.abs(left - last) <= NOISE ? last : (last = left);
    }),
  );
}

export function restored(left: readonly number[], rebuilt: Series): Series {
  const entries = Object.entries(rebuilt);
  return Object.fromEntries(
    entries.map(([name, own], k) => [name, own.map((value, t) => value + left[t * entries.length + k])]),
  );
}
