/** A convex piecewise-linear cost of one period's output. Its end segments carry on beyond its ends. */
export interface Curve {
  readonly mw: readonly number[];
  readonly cost: readonly number[];
  /** `slope[k]` holds from `mw[k]` on. There is always at least one. */
  readonly slope: readonly number[];
}

/** The curve through the points. A slope that falls by rounding noise is held level. */
export function curveThrough(mw: readonly number[], cost: readonly number[]): Curve {
  const slope: number[] = [];
  for (let k = 1; k < mw.length; k++) {
    slope.push(Math.max((cost[k] - cost[k - 1]) / (mw[k] - mw[k - 1]), slope.at(-1) ?? -Infinity));
  }
  return { mw, cost, slope: slope.length > 0 ? slope : [0] };
}

const NO_COST = curveThrough([0], [0]);

/** The same cost for each MW. */
export function straightCurve(perMw: number): Curve {
  return tilted(NO_COST, 0, perMw);
}

export function costAt({ mw, cost, slope }: Curve, output: number): number {
  let k = 0;
  while (k < slope.length - 1 && output >= mw[k + 1]) k++;
  return cost[k] + slope[k] * (output - mw[k]);
}

/** The curve plus `fixed` plus `perMw` times the output. */
export function tilted(curve: Curve, fixed: number, perMw: number): Curve {
  if (fixed === 0 && perMw === 0) return curve;
  return {
    mw: curve.mw,
    cost: curve.cost.map((cost, k) => cost + fixed + perMw * curve.mw[k]),
    slope: curve.slope.map((slope) => slope + perMw),
  };
}

/** The pieces of the curve between two outputs, in order. */
export function segments(
  { mw, slope }: Curve,
  low: number,
  high: number,
): { from: number; to: number; slope: number }[] {
  const pieces = [];
  for (let k = 0; k < slope.length; k++) {
    const from = k === 0 ? low : Math.max(low, mw[k]);
    const to = k === slope.length - 1 ? high : Math.min(high, mw[k + 1]);
    if (to > from) pieces.push({ from, to, slope: slope[k] });
  }
  return pieces;
}

/** A convex penalty: nothing from `low` to `high`, and a price per MW of distance on each side. */
export interface Hinge {
  readonly low: number;
  readonly high: number;
  readonly under: number;
  readonly over: number;
}

export function hingeAt({ low, high, under, over }: Hinge, output: number): number {
  return under * Math.max(0, low - output) + over * Math.max(0, output - high);
}

/** The curve plus the hinge, between two outputs. Slopes are added, not derived, so a tiny hinge is not lost. */
export function withHinge(curve: Curve, hinge: Hinge, low: number, high: number): Curve {
  const mw: number[] = [];
  const slope: number[] = [];
  for (let from = low, k = 0; from < high || mw.length === 0;) {
    while (k < curve.slope.length - 1 && curve.mw[k + 1] <= from) k++;
    mw.push(from);
    slope.push(curve.slope[k] + (from < hinge.low ? -hinge.under : from >= hinge.high ? hinge.over : 0));
    const bend = k < curve.slope.length - 1 ? curve.mw[k + 1] : Infinity;
    from = Math.min(bend, hinge.low > from ? hinge.low : hinge.high > from ? hinge.high : Infinity);
  }
  return { mw, cost: mw.map((output) => costAt(curve, output) + hingeAt(hinge, output)), slope };
}
