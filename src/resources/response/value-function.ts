import type { PackedModel } from "./packed.js";

/** Two outputs this close count as meeting, so that rounding never empties a domain. */
const TOUCH_MW = 1e-9;

/** What one period asks of a run. It is changed in place between steps. */
export interface Step {
  rampUp: number;
  rampDown: number;
  period: number;
  /** The most output plus reserve, and the most output. */
  top: number;
  topOutput: number;
  netPrice: number;
  reservePrice: number;
}

let movedMw = new Float64Array(64);
let movedSlope = new Float64Array(64);
let spareMw = new Float64Array(64);
let spareSlope = new Float64Array(64);

/** A run's best profit so far, as a concave piecewise-linear function of its current output. */
export class ValueFunction {
  /** Breakpoints 0 to `pieces`, with the values there and the slopes after them. */
  private mw = new Float64Array(16);
  private value = new Float64Array(16);
  private slope = new Float64Array(16);
  private pieces = 0;
  /** The maximum, and where it is. */
  peak: number = 0;
  peakMw: number = 0;
  /** The best previous output, before the ramps to the current one are applied. */
  previousMw: number = 0;

  setPoint(mw: number, value: number): void {
    this.pieces = 0;
    this.mw[0] = this.peakMw = mw;
    this.value[0] = this.peak = value;
  }

  /** Becomes `before` one period on. False when the ramps cannot reach the period's limits. */
  advance(before: ValueFunction, model: PackedModel, step: Step): boolean {
    const t = step.period;
    const last = model.lastPiece[t];
    let k = model.firstPiece[t];
    const size = 2 * before.pieces + last - k + 8;
    if (this.mw.length < size) this.grow(2 * size);
    let moved = this.move(before, step);
    const maxReserveMw = model.maxReserveMw[t];
    if (step.reservePrice > 0 && maxReserveMw < step.rampUp + step.rampDown) {
      moved = before.limitReserve(moved, step, maxReserveMw);
    }
    const from = Math.max(model.low[t], movedMw[0]);
    const to = Math.min(step.topOutput, movedMw[moved]);
    if (from > to + TOUCH_MW || step.topOutput < model.low[t]) return false;

    const reach = Math.min(step.top, step.rampUp + before.mw[0], movedMw[0] + maxReserveMw);
    let value = before.value[0] + model.statusPrice[t] + step.reservePrice * reach;
    let j = 0;
    for (; j < moved - 1 && movedMw[j + 1] <= from; j++) value += movedSlope[j] * (movedMw[j + 1] - movedMw[j]);
    value += movedSlope[j] * (from - movedMw[j]) + step.netPrice * from - model.costAt(t, from);

    const { pieceMw: points, pieceSlope: costs } = model;
    const { mw, slope, value: values } = this;
    while (k < last && points[k + 1] <= from) k++;
    let n = 0;
    let at = from;
    mw[0] = this.peakMw = from;
    values[0] = this.peak = value;
    while (at < to) {
      const kink = k < last ? points[k + 1] : Infinity;
      const next = Math.min(to, movedMw[j + 1], kink);
      if (next > at) {
        const rate = movedSlope[j] + step.netPrice - costs[k];
        value += rate * (next - at);
        slope[n++] = rate;
        mw[n] = at = next;
        values[n] = value;
        if (rate > 0) {
          this.peak = value;
          this.peakMw = next;
        }
      }
      if (movedMw[j + 1] <= next) j++;
      if (kink <= next) k++;
    }
    this.pieces = n;
    return true;
  }

  /** Whether this is at least `other` at every output that `other` can have. */
  dominates(other: ValueFunction): boolean {
    if (this.peak < other.peak || this.mw[0] > other.mw[0] || this.mw[this.pieces] < other.mw[other.pieces])
      return false;
    // Between the other's breakpoints the difference is concave, so it is least at one of them.
    for (let i = 0, j = 0; i <= other.pieces; i++) {
      const at = other.mw[i];
      while (j < this.pieces && this.mw[j + 1] <= at) j++;
      if (this.value[j] + (j < this.pieces ? this.slope[j] * (at - this.mw[j]) : 0) < other.value[i]) return false;
    }
    return true;
  }

  /**
   * Adds the reserve that the previous output makes room for, then moves the rising part left by the ramp-down limit
   * and the falling part right by the ramp-up limit. Returns the number of pieces.
   */
  private move(before: ValueFunction, { rampUp, rampDown, top, reservePrice }: Step): number {
    if (movedMw.length < 2 * before.pieces + 8) {
      [movedMw, movedSlope, spareMw, spareSlope] = [0, 1, 2, 3].map(() => new Float64Array(4 * before.pieces + 16));
    }
    const kink = reservePrice > 0 ? top - rampUp : -Infinity;
    let at = before.mw[0];
    let rising = true;
    let n = 0;
    movedMw[0] = at - rampDown;
    for (let i = 0; i < before.pieces;) {
      const end = before.mw[i + 1];
      const rate = before.slope[i] + (at < kink ? reservePrice : 0);
      if (rising && rate <= 0) {
        rising = false;
        this.previousMw = at;
        movedSlope[n++] = 0;
        movedMw[n] = at + rampUp;
      }
      if (at < kink && kink < end) at = kink;
      else at = before.mw[++i];
      movedSlope[n++] = rate;
      movedMw[n] = rising ? at - rampDown : at + rampUp;
    }
    if (rising) {
      this.previousMw = at;
      movedSlope[n++] = 0;
      movedMw[n] = at + rampUp;
    }
    return n;
  }

  /**
   * Mends the `moved` pieces of this function where output lies more than `limitMw` under the top. There, reserve is at
   * its limit until the rise in output eats into it. Returns the number of pieces.
   */
  private limitReserve(moved: number, { rampUp, rampDown, top, reservePrice }: Step, limitMw: number): number {
    const edge = top - limitMw;
    if (edge <= movedMw[0]) return moved;
    [movedMw, movedSlope, spareMw, spareSlope] = [spareMw, spareSlope, movedMw, movedSlope];
    movedMw[0] = spareMw[0];
    let n = 0;
    for (let i = 0, stage = 0, shift = -rampDown; stage < 2 || i < this.pieces;) {
      const rate = i < this.pieces ? this.slope[i] + reservePrice : -Infinity;
      const riseRate = stage === 0 ? reservePrice : 0;
      const rises = stage < 2 && rate <= riseRate;
      if (rises) shift = stage++ === 0 ? rampUp - limitMw : rampUp;
      else i++;
      movedSlope[n++] = rises ? riseRate : rate;
      movedMw[n] = Math.min(edge, this.mw[i] + shift);
      if (movedMw[n] === edge) break;
    }
    for (let j = 0; j < moved; j++) {
      if (spareMw[j + 1] <= edge) continue;
      movedSlope[n++] = spareSlope[j];
      movedMw[n] = spareMw[j + 1];
    }
    return n;
  }

  private grow(size: number): void {
    this.mw = new Float64Array(size);
    this.value = new Float64Array(size);
    this.slope = new Float64Array(size);
  }
}
