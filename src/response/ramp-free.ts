// The best response with ramps between on-periods left out. Periods are then independent, and one backward pass finds
// the longest path over runs. Where ramps do bind, its values are the bounds that prune the exact search.
import { costAt } from "./curve.js";
import { startCost, topOutputMw, type UnitModel } from "./unit-model.js";
import type { Workspace } from "./workspace.js";

function valuePeriods(model: UnitModel, work: Workspace): void {
  const { netPrice, reservePrice, statusPrice, bestMw, profit, profitBefore } = work;
  for (let t = 0; t < model.periods; t++) {
    const { mw, cost, slope } = model.curves[t];
    const price = netPrice[t];
    const high = model.high[t];
    let output = model.low[t];
    let k = 0;
    while (k < slope.length - 1 && mw[k + 1] <= output) k++;
    while (slope[k] < price) {
      if (k === slope.length - 1 || mw[k + 1] >= high) {
        output = high;
        break;
      }
      output = mw[++k];
    }
    bestMw[t] = output;
    profit[t] = price * output - cost[k] - slope[k] * (output - mw[k]) + reservePrice[t] * high + statusPrice[t];
    profitBefore[t + 1] = profitBefore[t] + profit[t];
  }
}

/** A period's profit under the tighter limits of a start or a stop. */
function cappedProfit(model: UnitModel, work: Workspace, t: number, top: number, topOutput: number): number {
  if (topOutput < model.low[t]) return -Infinity;
  if (topOutput >= work.bestMw[t]) return work.profit[t] - work.reservePrice[t] * (model.high[t] - top);
  return (
    work.netPrice[t] * topOutput - costAt(model.curves[t], topOutput) + work.reservePrice[t] * top + work.statusPrice[t]
  );
}

function valueStop(model: UnitModel, work: Workspace, t: number): void {
  const { periods, minDown, startCosts } = model;
  const cold = startCosts[startCosts.length - 1];
  const latest = Math.min(work.nextOn[t], periods - 1);
  let best = work.nextOn[t] === periods ? 0 : -Infinity;
  let restart = -1;
  let s = t + minDown;
  for (let k = 0; s <= latest && s - t < cold.offPeriods && startCosts.length > 1; s++) {
    while (startCosts[k + 1].offPeriods <= s - t) k++;
    const value = work.fromStart[s] - startCosts[k].cost;
    if (value > best) {
      best = value;
      restart = s;
    }
  }
  if (s <= latest && work.fromWaiting[s] - cold.cost > best) {
    best = work.fromWaiting[s] - cold.cost;
    restart = work.waitUntil[s];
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

function valueBackwards(model: UnitModel, work: Workspace): void {
  const { periods, status, startHigh, stopHigh, stopOutput } = model;
  const { nextOn, nextOff, fromStart, fromRunning, fromStop, fromWaiting, waitUntil } = work;
  let nextOutage = periods;
  nextOn[periods] = nextOff[periods] = periods;
  fromRunning[periods] = 0;
  fromStop[periods] = fromWaiting[periods] = -Infinity;
  for (let t = periods - 1; t >= 0; t--) {
    nextOn[t] = status[t] === 1 ? t : nextOn[t + 1];
    nextOff[t] = status[t] === 0 ? t : nextOff[t + 1];
    if (model.outage[t]) nextOutage = t;
    const held = (work.heldUntil[t] = Math.min(t + model.minUp, nextOutage) - 1);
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
      fromStart[t] = Math.max(brief, lasting);
    }
    const now = status[t] === 1 || fromStart[t] > fromWaiting[t + 1];
    fromWaiting[t] = now ? fromStart[t] : fromWaiting[t + 1];
    waitUntil[t] = now ? t : waitUntil[t + 1];
    valueStop(model, work, t);
  }
}

/** Most of a fleet is far out of the money: off, free to stay so, and unable to earn back the cheapest start. */
function staysOff({ initial, periods, status, startCosts }: UnitModel, { profit }: Workspace): boolean {
  if (initial.on) return false;
  let most = 0;
  for (let t = 0; t < periods; t++) {
    if (status[t] === 1) return false;
    if (profit[t] > 0) most += profit[t];
  }
  return most <= startCosts[0].cost;
}

/** Marks the run that is on from t, and may first end in period `earliest`. Returns the next start, or -1. */
function markRun(work: Workspace, t: number, earliest: number): number {
  let last = earliest;
  while (last < work.periods - 1 && !work.endsRunning[last]) last++;
  work.on.fill(1, t, last + 1);
  return last + 1 < work.periods ? work.restart[last + 1] : -1;
}

/** The best profit without ramps, before the model's fixed cost. Its statuses and outputs are left in `work`. */
export function rampFreeResponse(model: UnitModel, work: Workspace): number {
  const { periods, initial } = model;
  valuePeriods(model, work);
  work.on.fill(0);
  if (staysOff(model, work)) {
    work.outputMw.fill(0);
    return 0;
  }
  valueBackwards(model, work);
  let best = work.nextOn[0] === periods ? 0 : -Infinity;
  let start = -1;
  if (initial.on) {
    best = Math.max(work.fromRunning[0], work.fromStop[0]);
    start = work.fromRunning[0] > work.fromStop[0] ? markRun(work, 0, 0) : work.restart[0];
  } else {
    for (let s = 0; s < periods && s <= work.nextOn[0]; s++) {
      const value = work.fromStart[s] - startCost(model, initial.periods + s);
      if (value > best) {
        best = value;
        start = s;
      }
    }
  }
  if (best === -Infinity) return best;
  while (start >= 0) {
    work.on[start] = 1;
    if (start === periods - 1) break;
    if (work.endsAtStart[start]) start = work.restart[start + 1];
    else start = markRun(work, start, Math.max(start + 1, work.heldUntil[start]));
  }
  for (let t = 0; t < periods; t++) {
    work.outputMw[t] = work.on[t] ? Math.min(work.bestMw[t], topOutputMw(model, work.on, t)) : 0;
  }
  return best;
}
