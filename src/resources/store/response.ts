// A store's exact best response, with no solver. One forward sweep carries the best profit so far as a piecewise-linear
// function of the level. That is concave until a price makes it pay to waste energy; the store must then choose a mode,
// and the function is the upper envelope of the choices.
import { clamp } from "../../market/schedule.js";
import type { Reservoir } from "../model.js";
import type { PackedModel, PackedPrices } from "../response/packed.js";
import type { Workspace } from "../response/workspace.js";
import { levelChange, nextLevel } from "./level.js";
import { Polyline, ROUNDING } from "./polyline.js";
import { Stage } from "./stage.js";

/** A level this far outside its limits, as a share of the capacity, has only been rounded. */
const TOUCH = 1e-10;

/**
 * Fills `gain` with the profit of period t by the change in level, going from the highest output to the lowest.
 * `reservePrice` is earned on the room above the output, up to the limit on reserve.
 */
function fillGain(gain: Polyline, model: PackedModel, t: number, price: number, reservePrice: number): void {
  const { pieceMw, pieceSlope } = model;
  const reservoir = model.reservoir!;
  const low = model.low[t];
  const first = model.firstPiece[t];
  let mw = model.high[t];
  const fullReserve = reservePrice > 0 ? mw - model.maxReserveMw[t] : mw;
  gain.start(levelChange(reservoir, mw), price * mw - model.costAt(t, mw) + model.statusPrice[t]);
  for (let k = model.lastPiece[t]; mw > low;) {
    while (k > first && pieceMw[k] >= mw) k--;
    const rate = pieceSlope[k] - price + (mw > fullReserve ? reservePrice : 0);
    const perMw = mw > 0 ? reservoir.drawnPerMw : reservoir.storedPerMw;
    mw = Math.max(low, mw > 0 ? 0 : low, mw > fullReserve ? fullReserve : low, k > first ? pieceMw[k] : low);
    gain.addPiece(levelChange(reservoir, mw), rate / perMw);
  }
}

export class StoreSearch {
  /** For each period: the inflow that is kept, and then the output. */
  private readonly inflows: Stage[];
  private readonly outputs: Stage[];
  /** The same step where the level is high enough to back all the reserve that the store may hold. */
  private readonly backedOutputs: Stage[];
  private readonly backed = new Polyline();
  private readonly after = new Polyline();
  private readonly part = new Polyline();
  private readonly spare = new Polyline();

  constructor(private readonly work: Workspace) {
    this.inflows = Array.from({ length: work.periods }, () => new Stage());
    this.outputs = Array.from({ length: work.periods }, () => new Stage());
    this.backedOutputs = Array.from({ length: work.periods }, () => new Stage());
  }

  /** The best profit before the model's fixed cost, or -Infinity if it has no schedule. The answer is left in the workspace. */
  search(model: PackedModel, reservoir: Reservoir, prices: PackedPrices): number {
    const { after, part, spare } = this;
    const { capacityMwh, inflowMwh } = reservoir;
    after.start(reservoir.openingMwh, 0);
    for (let t = 0; t < model.periods; t++) {
      const stage = this.outputs[t];
      const first = inflowMwh[t] > 0 ? this.inflows[t] : stage;
      if (model.status[t] === 0 || !this.keepWithin(first.before, 0, capacityMwh)) return -Infinity;
      if (first !== stage) {
        first.gain.start(0, 0);
        first.gain.extend(inflowMwh[t], 0);
        first.advance(stage.before, part, spare);
      }
      stage.reservePrice = model.holdsReserve ? Math.max(0, prices.reserve[t]) : 0;
      stage.highMw = model.high[t];
      stage.mwPerMwh = 1 / reservoir.drawnPerMw;
      stage.lossPerMwh = 1 / reservoir.storedPerMw - stage.mwPerMwh;
      fillGain(stage.gain, model, t, prices.energy[t] - stage.reservePrice, 0);
      stage.advance(after, part, spare);
      if (this.backsLimitFrom(model, t) <= after.end + 1e-6) this.limitReserve(model, t, prices.energy[t]);
    }
    if (!this.keepWithin(part, reservoir.endMinimumMwh, capacityMwh)) return -Infinity;
    let best = 0;
    for (let k = 1; k <= part.pieces; k++) {
      if (part.value[k] > part.value[best] + ROUNDING * Math.abs(part.value[k])) best = k;
    }
    this.trace(model, reservoir, prices, part.x[best]);
    return part.value[best];
  }

  /** The level after period t from which the store's limit on reserve binds before its level can. */
  private backsLimitFrom(model: PackedModel, t: number): number {
    const { reservePrice, mwPerMwh } = this.outputs[t];
    return reservePrice > 0 ? model.maxReserveMw[t] / mwPerMwh : Infinity;
  }

  private limitReserve(model: PackedModel, t: number, price: number): void {
    const { after, backed, part, spare } = this;
    const { before, reservePrice } = this.outputs[t];
    const stage = this.backedOutputs[t];
    stage.before.copy(before, before.x[0], before.end);
    fillGain(stage.gain, model, t, price, reservePrice);
    stage.advance(backed, part, spare);
    const from = this.backsLimitFrom(model, t);
    if (from <= after.x[0]) return after.copy(backed, backed.x[0], backed.end);
    if (from >= after.end) return;
    after.cutAt(from);
    after.follow(backed, backed.end);
  }

  /** Copies the profit so far between two levels. False if the store can reach none of them. */
  private keepWithin(into: Polyline, least: number, most: number): boolean {
    const { after } = this;
    const from = Math.max(least, after.x[0]);
    const to = Math.min(most, after.end);
    if (from > to + 1e-7 + TOUCH * most) return false;
    const start = Math.min(from, after.end);
    into.copy(after, start, Math.max(start, to));
    return true;
  }

  private trace(model: PackedModel, reservoir: Reservoir, prices: PackedPrices, endMwh: number): void {
    const { on, outputMw, reserveMw } = this.work;
    const { storedPerMw, drawnPerMw } = reservoir;
    for (let t = model.periods - 1, level = endMwh; t >= 0; t--) {
      const stages = level >= this.backsLimitFrom(model, t) ? this.backedOutputs : this.outputs;
      const change = stages[t].bestChange(level);
      outputMw[t] = clamp(0 - change / (change > 0 ? storedPerMw : drawnPerMw), model.low[t], model.high[t]);
      level -= change;
      if (reservoir.inflowMwh[t] > 0) level -= this.inflows[t].bestChange(level);
    }
    for (let t = 0, level = reservoir.openingMwh; t < model.periods; t++) {
      level = nextLevel(reservoir, level, outputMw[t], t);
      on[t] = 1;
      const holds = model.holdsReserve && prices.reserve[t] >= 0;
      reserveMw[t] = holds ? Math.min(model.high[t] - outputMw[t], level / drawnPerMw, model.maxReserveMw[t]) : 0;
    }
  }
}
