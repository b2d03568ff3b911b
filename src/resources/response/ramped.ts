// The exact best response where ramps bind. One forward sweep carries a value function for each run that might still
// be best. A run is dropped when another dominates it, or when the ramp-free bounds show that it cannot win.
import { clamp } from "../../market/schedule.js";
import type { PackedModel } from "./packed.js";
import { stillRunning } from "./ramp-free.js";
import { ValueFunction, type Step } from "./value-function.js";
import type { Workspace } from "./workspace.js";

/** The start of the run that was on as the day opened, and the stop before a first start. */
const BEFORE_DAY = -1;

class Run {
  start = 0;
  held = 0;
  now = new ValueFunction();
  next = new ValueFunction();
}

export class RampedSearch {
  private readonly runs: Run[] = [];
  private readonly stopping = new ValueFunction();
  private readonly step: Step = {
    rampUp: 0,
    rampDown: 0,
    period: 0,
    top: 0,
    topOutput: 0,
    netPrice: 0,
    reservePrice: 0,
  };
  /** By the period after a run's last: the best profit so far, the run's start, its last output and best output before that. */
  private readonly ended: Float64Array;
  private readonly endedStart: Int32Array;
  private readonly endedMw: Float64Array;
  private readonly endedPreviousMw: Float64Array;
  /** By a run's start: the stop before it, and in each of its periods the best previous output, with reserve and without. */
  private readonly stopBefore: Int32Array;
  private readonly previousMw: Float64Array;
  private readonly previousPeakMw: Float64Array;
  private live = 0;
  private floor = 0;

  constructor(private readonly work: Workspace) {
    const size = work.periods + 1;
    this.ended = new Float64Array(size);
    this.endedStart = new Int32Array(size);
    this.endedMw = new Float64Array(size);
    this.endedPreviousMw = new Float64Array(size);
    this.stopBefore = new Int32Array(size);
    this.previousMw = new Float64Array(size * size);
    this.previousPeakMw = new Float64Array(size * size);
  }

  /** Needs the ramp-free values in the workspace, and leaves its answer there. `floor` only saves time. */
  search(model: PackedModel, floor: number): number {
    const { periods } = model;
    const { nextOn } = this.work;
    this.ended.fill(-Infinity);
    this.live = 0;
    this.floor = -Infinity;
    this.raiseFloor(floor);
    const assumed = this.floor;
    let best = nextOn[0] === periods ? 0 : -Infinity;
    let end = BEFORE_DAY;
    if (model.initialOn) {
      this.open(BEFORE_DAY, BEFORE_DAY, model.initialMw, 0);
      if (nextOn[0] > 0) this.ended[0] = 0;
    }
    for (let t = 0; t < periods; t++) {
      this.raiseFloor(best);
      this.tryStart(model, t);
      this.advanceRuns(model, t);
      if (nextOn[t + 1] === periods && this.ended[t + 1] > best) {
        best = this.ended[t + 1];
        end = t + 1;
      }
    }
    if (best < assumed) return this.search(model, -Infinity);
    if (best > -Infinity) this.trace(model, end);
    return best;
  }

  private raiseFloor(profit: number): void {
    this.floor = Math.max(this.floor, profit - 1e-7 - 1e-11 * Math.abs(profit));
  }

  private open(start: number, held: number, mw: number, value: number): void {
    if (this.live === this.runs.length) this.runs.push(new Run());
    const run = this.runs[this.live++];
    run.start = start;
    run.held = held;
    run.now.setPoint(mw, value);
  }

  private tryStart(model: PackedModel, t: number): void {
    const { nextOn, fromStart } = this.work;
    if (fromStart[t] === -Infinity) return;
    let best = !model.initialOn && nextOn[0] >= t ? -model.startCost(model.initialPeriods + t, t) : -Infinity;
    let stop = BEFORE_DAY;
    for (let e = t - model.minDown; e >= 0 && nextOn[e] >= t; e--) {
      if (this.ended[e] === -Infinity) continue;
      const value = this.ended[e] - model.startCost(t - e, t);
      if (value > best) {
        best = value;
        stop = e;
      }
    }
    best += model.startPrice;
    if (best === -Infinity || best + fromStart[t] < this.floor) return;
    this.stopBefore[t] = stop;
    this.open(t, model.heldUntil[t], model.low[t], best - model.startCharge[t]);
  }

  private advanceRuns(model: PackedModel, t: number): void {
    const { step, runs, work } = this;
    if (model.status[t] === 0) this.live = 0;
    step.period = t;
    step.netPrice = work.netPrice[t];
    step.reservePrice = work.reservePrice[t];
    let kept = 0;
    let leader: Run | undefined;
    for (let i = 0; i < this.live; i++) {
      const run = runs[i];
      const starting = run.start === t;
      step.rampUp = starting ? model.high[t] - model.low[t] + 1 : model.rampUp;
      step.rampDown = starting ? 0 : model.rampDown[t];
      step.top = step.topOutput = starting ? model.startHigh[t] : model.high[t];
      const { now, next } = run;
      if (!next.advance(now, model, step)) continue;
      this.previousMw[(run.start + 1) * work.periods + t] = next.previousMw;
      this.previousPeakMw[(run.start + 1) * work.periods + t] = now.peakMw;
      if (t + 1 === model.periods) this.recordEnd(run, next, t + 1);
      else if (t >= run.held) this.tryStop(model, run, t);
      run.now = next;
      run.next = now;
      // Runs are in order of age, and an older one is at least as free to stop.
      if (next.peak + stillRunning(work, t, run.held) < this.floor || leader?.now.dominates(next)) continue;
      if (!leader || next.peak > leader.now.peak) {
        if (leader && leader === runs[kept - 1] && run.held <= t + 1 && next.dominates(leader.now)) kept--;
        leader = run;
      }
      runs[i] = runs[kept];
      runs[kept++] = run;
    }
    this.live = kept;
  }

  private tryStop(model: PackedModel, run: Run, t: number): void {
    const { step, stopping } = this;
    const after = this.work.fromStop[t + 1];
    if (after === -Infinity || run.next.peak + after < this.floor || run.next.peak <= this.ended[t + 1]) return;
    step.top = Math.min(step.top, model.stopHigh[t]);
    step.topOutput = Math.min(step.top, model.stopOutput[t]);
    if (stopping.advance(run.now, model, step) && stopping.peak + after >= this.floor)
      this.recordEnd(run, stopping, t + 1);
  }

  private recordEnd(run: Run, last: ValueFunction, end: number): void {
    if (last.peak <= this.ended[end]) return;
    this.ended[end] = last.peak;
    this.endedStart[end] = run.start;
    this.endedMw[end] = last.peakMw;
    this.endedPreviousMw[end] = last.previousMw;
  }

  private trace(model: PackedModel, lastEnd: number): void {
    const { on, outputMw, periods } = this.work;
    on.fill(0);
    outputMw.fill(0);
    for (let end = lastEnd; end > 0;) {
      const start = this.endedStart[end];
      let output = this.endedMw[end];
      for (let t = end - 1; t >= Math.max(start, 0); t--) {
        on[t] = 1;
        outputMw[t] = output;
        const cell = (start + 1) * periods + t;
        // A higher previous output makes room for reserve, which is of use only up to the unit's limit.
        const enough = Math.max(this.previousPeakMw[cell], output + model.maxReserveMw[t] - model.rampUp);
        const wanted = Math.min(enough, t === end - 1 ? this.endedPreviousMw[end] : this.previousMw[cell]);
        output = clamp(wanted, output - model.rampUp, output + model.rampDown[t]);
      }
      end = start === BEFORE_DAY ? 0 : this.stopBefore[start];
    }
  }
}
