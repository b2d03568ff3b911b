// The best response with ramps between on-periods left out. Periods are then independent, and one backward pass finds
// the longest path over runs. Where ramps do bind, its values are the bounds that prune the exact search.
import { clamp } from "../../market/schedule.js";
import type { PackedModel, PackedPrices } from "./packed.js";
import type { Workspace } from "./workspace.js";

/** The output at which the period's marginal cost meets the price. */
function outputAt(model: PackedModel, t: number, price: number): number {
  let k = model.firstPiece[t];
  while (k <= model.lastPiece[t] && model.pieceSlope[k] < price) k++;
  if (k > model.lastPiece[t]) return model.high[t];
  return k === model.firstPiece[t] ? model.low[t] : clamp(model.pieceMw[k], model.low[t], model.high[t]);
}

/** Whether the unit's limit on reserve matters in the period. */
function limitsReserve(model: PackedModel, work: Workspace, t: number): boolean {
  return model.maxReserveMw[t] < Infinity && work.reservePrice[t] > 0;
}

/** The best output under a limit on output plus reserve. Output displaces no reserve until the two reach that limit. */
function bestUnder(model: PackedModel, work: Workspace, t: number, top: number, topOutput: number): number {
  const displacing = limitsReserve(model, work, t)
    ? Math.min(top - model.maxReserveMw[t], work.unreservedMw[t])
    : -Infinity;
  return Math.min(topOutput, Math.max(work.bestMw[t], displacing));
}

function profitUnder(model: PackedModel, work: Workspace, t: number, top: number, topOutput: number): number {
  const output = bestUnder(model, work, t, top, topOutput);
  const reserved = work.reservePrice[t] * Math.min(top, output + model.maxReserveMw[t]);
  return work.netPrice[t] * output - model.costAt(t, output) + reserved + model.statusPrice[t];
}

/** Returns the most that runs could earn before their starts are paid for, or Infinity if the unit is forced on. */
function valuePeriods(model: PackedModel, { energy, reserve }: PackedPrices, work: Workspace): number {
  const { periods, low, high, status, statusPrice, startCharge, holdsReserve } = model;
  const { firstPiece, lastPiece, pieceMw, pieceCost, pieceSlope } = model;
  const { netPrice, reservePrice, bestMw, profit, profitBefore } = work;
  let total = 0;
  let gains = 0;
  for (let t = 0; t < periods; t++) {
    const held = holdsReserve && reserve[t] > 0 ? reserve[t] : 0;
    const price = energy[t] - held;
    const top = high[t];
    const last = lastPiece[t];
    let output = low[t];
    let k = firstPiece[t];
    while (k < last && pieceMw[k + 1] <= output) k++;
    while (pieceSlope[k] < price) {
      if (k === last || pieceMw[k + 1] >= top) {
        output = top;
        break;
      }
      output = pieceMw[++k];
    }
    let earned = price * output - pieceCost[k] - pieceSlope[k] * (output - pieceMw[k]) + held * top + statusPrice[t];
    reservePrice[t] = held;
    netPrice[t] = price;
    bestMw[t] = output;
    if (limitsReserve(model, work, t)) {
      work.unreservedMw[t] = outputAt(model, t, energy[t]);
      earned = profitUnder(model, work, t, top, top);
    }
    profit[t] = earned;
    profitBefore[t + 1] = total += earned;
    if (status[t] === 1) gains = Infinity;
    else if (earned > 0) gains += earned;
    if (startCharge[t] < 0) gains -= startCharge[t];
  }
  return gains;
}

/** A period's profit under the tighter limits of a start or a stop. */
function cappedProfit(model: PackedModel, work: Workspace, t: number, top: number, topOutput: number): number {
  if (topOutput < model.low[t]) return -Infinity;
  if (topOutput < work.bestMw[t] || limitsReserve(model, work, t)) return profitUnder(model, work, t, top, topOutput);
  return work.profit[t] - work.reservePrice[t] * (model.high[t] - top);
}

/** Unless their costs change by period, starts get no cheaper with waiting, so only a start before the most profitable one can beat it. */
function valueStop(model: PackedModel, work: Workspace, t: number): void {
  const { periods, coldest, startLags, startStride } = model;
  const { fromStart, fromWaiting, waitUntil } = work;
  const latest = Math.min(work.nextOn[t], periods - 1);
  let best = work.nextOn[t] === periods ? 0 : -Infinity;
  let restart = -1;
  for (let s = t + model.minDown, k = 0; s <= latest; s++) {
    while (k < coldest && startLags[k + 1] <= s - t) k++;
    const cost = model.startCosts[k + s * startStride] - model.startPrice;
    if (startStride === 0) {
      if (!(fromWaiting[s] - cost > best)) break;
      if (k === coldest || waitUntil[s] - t < startLags[k + 1]) s = waitUntil[s];
    }
    if (fromStart[s] - cost > best) {
      best = fromStart[s] - cost;
      restart = s;
    }
  }
  work.fromStop[t] = best;
  work.restart[t] = restart;
}

/** A bound on the profit after period t of a run that must stay on until period `held`, and at least into t + 1. */
export function stillRunning(work: Workspace, t: number, held: number): number {
  if (held <= t + 1) return work.fromRunning[t + 1];
  if (work.nextOff[t] <= held) return -Infinity;
  return work.profitBefore[held] - work.profitBefore[t + 1] + work.fromRunning[held];
}

function valueBackwards(model: PackedModel, work: Workspace): void {
  const { periods, status, startHigh, stopHigh, stopOutput } = model;
  const { nextOn, nextOff, fromStart, fromRunning, fromStop, fromWaiting, waitUntil } = work;
  nextOn[periods] = nextOff[periods] = periods;
  fromRunning[periods] = 0;
  fromStop[periods] = fromWaiting[periods] = -Infinity;
  for (let t = periods - 1; t >= 0; t--) {
    nextOn[t] = status[t] === 1 ? t : nextOn[t + 1];
    nextOff[t] = status[t] === 0 ? t : nextOff[t + 1];
    const held = model.heldUntil[t];
    if (status[t] === 0) {
      fromStart[t] = fromRunning[t] = -Infinity;
    } else {
      const after = fromStop[t + 1];
      const stopping = after === -Infinity ? after : cappedProfit(model, work, t, stopHigh[t], stopOutput[t]) + after;
      const staying = work.profit[t] + fromRunning[t + 1];
      work.endsRunning[t] = stopping >= staying ? 1 : 0;
      fromRunning[t] = Math.max(stopping, staying);
      const top = startHigh[t];
      const lasting = cappedProfit(model, work, t, top, top) + stillRunning(work, t, held);
      const brief =
        held > t
          ? -Infinity
          : cappedProfit(model, work, t, Math.min(top, stopHigh[t]), Math.min(top, stopOutput[t])) + after;
      work.endsAtStart[t] = brief >= lasting ? 1 : 0;
      fromStart[t] = Math.max(brief, lasting) - model.startCharge[t];
    }
    const now = status[t] === 1 || fromStart[t] > fromWaiting[t + 1];
    fromWaiting[t] = now ? fromStart[t] : fromWaiting[t + 1];
    waitUntil[t] = now ? t : waitUntil[t + 1];
    valueStop(model, work, t);
  }
}

/** Marks the run that is on from t, and may first end in period `earliest`. Returns the next start, or -1. */
function markRun(work: Workspace, t: number, earliest: number): number {
  let last = earliest;
  while (last < work.periods - 1 && !work.endsRunning[last]) last++;
  while (t <= last) work.on[t++] = 1;
  return last + 1 < work.periods ? work.restart[last + 1] : -1;
}

/** The best profit without ramps, before the model's fixed cost. Its statuses and outputs are left in `work`. */
export function rampFreeResponse(model: PackedModel, prices: PackedPrices, work: Workspace): number {
  const { periods, initialOn } = model;
  const { on, outputMw } = work;
  const gains = valuePeriods(model, prices, work);
  for (let t = 0; t < periods; t++) on[t] = outputMw[t] = 0;
  // Most of a fleet is far out of the money: off, free to stay so, and unable to earn back the cheapest start.
  if (!initialOn && gains <= model.cheapestStart - model.startPrice) return 0;
  valueBackwards(model, work);
  let best = work.nextOn[0] === periods ? 0 : -Infinity;
  let start = -1;
  if (initialOn) {
    best = Math.max(work.fromRunning[0], work.fromStop[0]);
    start = work.fromRunning[0] > work.fromStop[0] ? markRun(work, 0, 0) : work.restart[0];
  } else {
    for (let s = 0; s < periods && s <= work.nextOn[0]; s++) {
      const value = work.fromStart[s] + model.startPrice - model.startCost(model.initialPeriods + s, s);
      if (value > best) {
        best = value;
        start = s;
      }
    }
  }
  if (best === -Infinity) return best;
  while (start >= 0) {
    on[start] = 1;
    if (start === periods - 1) break;
    if (work.endsAtStart[start]) start = work.restart[start + 1];
    else start = markRun(work, start, Math.max(start + 1, model.heldUntil[start]));
  }
  for (let t = 0; t < periods; t++) {
    if (!on[t]) continue;
    const stopping = t + 1 < periods && !on[t + 1] ? model.stopOutput[t] : Infinity;
    const top = model.topMw(on, t);
    outputMw[t] = bestUnder(model, work, t, top, Math.min(top, stopping));
  }
  return best;
}
