// What the best response's inner loops read. Models and prices come in many hidden shapes, and each new shape makes the
// engine throw away its compiled code. These have one shape, and are filled once for many responses.
import type { Prices } from "../../market/schedule.js";
import type { Reservoir, UnitModel } from "../model.js";

/** A zero that is not a small integer, so that a field keeps its shape when it is given a fraction. */
const FLOAT = -0;

function atLeast(array: Float64Array, length: number): Float64Array {
  return array.length < length ? new Float64Array(length) : array;
}

/** A `UnitModel`, whose fields say what these mean. Its owner may change its statuses and what it is paid for them. */
export class PackedModel {
  readonly status: Int8Array;
  /** Money for being on in each period, and for each start. */
  readonly statusPrice: Float64Array;
  startPrice: number = FLOAT;
  /** Money taken for a start in each period. It may be negative. */
  readonly startCharge: Float64Array;
  /** The last period that a run starting here must stay on for. */
  readonly heldUntil: Int32Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly startHigh: Float64Array;
  readonly stopHigh: Float64Array;
  readonly stopOutput: Float64Array;
  readonly rampDown: Float64Array;
  rampUp: number = FLOAT;
  rampsBind: boolean = false;
  minDown: number = 0;
  holdsReserve: boolean = false;
  readonly maxReserveMw: Float64Array;
  reservoir: Reservoir | undefined = undefined;
  fixedCost: number = FLOAT;
  initialOn: boolean = false;
  initialPeriods: number = 0;
  initialMw: number = FLOAT;
  /** Each period's first and last piece of cost curve, and the pieces. */
  readonly firstPiece: Int32Array;
  readonly lastPiece: Int32Array;
  pieceMw: Float64Array = new Float64Array(8);
  pieceCost: Float64Array = new Float64Array(8);
  pieceSlope: Float64Array = new Float64Array(8);
  /** The kinds of start, from 0 to `coldest`: the time off from which each holds, and its cost. */
  coldest: number = 0;
  startLags: Float64Array = new Float64Array(4);
  startCosts: Float64Array = new Float64Array(4);
  /** How far apart two periods' start costs lie: 0 where every period has the same. */
  startStride: number = 0;
  cheapestStart: number = FLOAT;

  constructor(readonly periods: number) {
    const buffer = new ArrayBuffer(85 * periods);
    const floats = (k: number): Float64Array => new Float64Array(buffer, 8 * k * periods, periods);
    const ints = (k: number): Int32Array => new Int32Array(buffer, (72 + 4 * k) * periods, periods);
    [this.statusPrice, this.low, this.high, this.rampDown] = [0, 1, 2, 3].map(floats);
    [this.startHigh, this.stopHigh, this.stopOutput] = [4, 5, 6].map(floats);
    [this.maxReserveMw, this.startCharge] = [7, 8].map(floats);
    [this.heldUntil, this.firstPiece, this.lastPiece] = [0, 1, 2].map(ints);
    this.status = new Int8Array(buffer, 84 * periods, periods);
  }

  fill(model: UnitModel): this {
    const { periods, status, outage, low, high, startHigh, stopHigh, stopOutput, rampDown } = model;
    const { minUp, initial } = model;
    this.rampUp = model.rampUp;
    this.rampsBind = model.rampsBind;
    this.minDown = model.minDown;
    this.holdsReserve = model.holdsReserve;
    this.reservoir = model.reservoir;
    this.fixedCost = model.fixedCost;
    this.initialOn = initial.on;
    this.initialPeriods = initial.periods;
    this.initialMw = initial.outputMw;
    for (let t = periods - 1, nextOutage = periods; t >= 0; t--) {
      if (outage[t]) nextOutage = t;
      this.heldUntil[t] = Math.min(t + minUp, nextOutage) - 1;
      this.status[t] = status[t];
      this.maxReserveMw[t] = model.maxReserveMw[t];
      this.low[t] = low[t];
      this.high[t] = high[t];
      this.startHigh[t] = startHigh[t];
      this.stopHigh[t] = stopHigh[t];
      this.stopOutput[t] = stopOutput[t];
      this.rampDown[t] = rampDown[t];
    }
    this.fillStarts(model.startCosts);
    this.fillCurves(model.curves);
    return this;
  }

  costAt(t: number, output: number): number {
    const { pieceMw } = this;
    let k = this.firstPiece[t];
    for (const last = this.lastPiece[t]; k < last && output >= pieceMw[k + 1];) k++;
    return this.pieceCost[k] + this.pieceSlope[k] * (output - pieceMw[k]);
  }

  startCost(offPeriods: number, t: number): number {
    let k = this.coldest;
    while (k > 0 && this.startLags[k] > offPeriods) k--;
    return this.startCosts[k + t * this.startStride];
  }

  /** The most output plus reserve in period t under a commitment. */
  topMw(on: Uint8Array, t: number): number {
    const starts = t === 0 ? !this.initialOn : !on[t - 1];
    const top = starts ? this.startHigh[t] : this.high[t];
    return t + 1 < this.periods && !on[t + 1] ? Math.min(top, this.stopHigh[t]) : top;
  }

  private fillStarts(starts: UnitModel["startCosts"]): void {
    const kinds = starts.length;
    const periods = starts.some(({ byPeriod }) => byPeriod) ? this.periods : 1;
    this.coldest = kinds - 1;
    this.startStride = periods > 1 ? kinds : 0;
    this.startLags = atLeast(this.startLags, kinds);
    this.startCosts = atLeast(this.startCosts, kinds * periods);
    this.cheapestStart = Infinity;
    for (let k = 0; k < kinds; k++) {
      const { offPeriods, cost, byPeriod } = starts[k];
      this.startLags[k] = offPeriods;
      for (let t = 0; t < periods; t++) {
        this.startCosts[k + t * kinds] = byPeriod ? byPeriod[t] : cost;
        this.cheapestStart = Math.min(this.cheapestStart, this.startCosts[k + t * kinds]);
      }
    }
  }

  /** Periods that share a curve share its pieces. */
  private fillCurves(curves: UnitModel["curves"]): void {
    const { periods, firstPiece, lastPiece } = this;
    for (let t = 0, count = 0; t < periods; t++) {
      const shared = t > 0 && curves[t] === curves[t - 1];
      firstPiece[t] = shared ? firstPiece[t - 1] : count;
      count = firstPiece[t] + curves[t].slope.length;
      lastPiece[t] = count - 1;
    }
    const count = lastPiece[periods - 1] + 1;
    this.pieceMw = atLeast(this.pieceMw, count);
    this.pieceCost = atLeast(this.pieceCost, count);
    this.pieceSlope = atLeast(this.pieceSlope, count);
    for (let t = 0, piece = 0; piece < count; t++) {
      const { mw, cost, slope } = curves[t];
      for (let k = 0; piece <= lastPiece[t]; k++, piece++) {
        this.pieceMw[piece] = mw[k];
        this.pieceCost[piece] = cost[k];
        this.pieceSlope[piece] = slope[k];
      }
    }
  }
}

export function packModel(model: UnitModel): PackedModel {
  return new PackedModel(model.periods).fill(model);
}

/** Money per MW for a whole period. */
export class PackedPrices {
  readonly energy: Float64Array;
  readonly reserve: Float64Array;

  constructor(periods: number) {
    this.energy = new Float64Array(periods);
    this.reserve = new Float64Array(periods);
  }

  fill({ energy, reserve }: Prices, periodHours: number): this {
    for (let t = 0; t < this.energy.length; t++) {
      this.energy[t] = energy[t] * periodHours;
      this.reserve[t] = reserve[t] * periodHours;
    }
    return this;
  }
}
