// A second route that shares nothing with the product's solvers: every commitment, each with an LP written from the
// definition of the unit, and judged by the checker.
import { isFeasible, scheduleCost } from "../../src/market/check.js";
import { dot } from "../../src/market/schedule.js";
import { Linear } from "../../src/solver/linear.js";
import { Program } from "../../src/solver/program.js";
import { solve } from "../../src/solver/solver.js";

export function commitments(periods): any[] {
  return Array.from({ length: 2 ** periods }, (_, bits) => Array.from({ length: periods }, (_, t) => (bits >> t) & 1));
}

export function profitAt(unit, prices, x) {
  return unit.periodHours * (dot(prices.energy, x.outputMw) + dot(prices.reserve, x.reserveMw)) - scheduleCost(unit, x);
}

/** The best feasible schedule of a thermal unit with this commitment, if there is one. */
export function bestWithCommitment(unit, prices, on) {
  const program = new Program();
  const capacity = on.map((_, t) => Math.min(unit.maxMw, unit.availableMw?.[t] ?? Infinity));
  const out = capacity.map((mw) => mw < unit.minMw || mw <= 0);
  const q = on.map((u, t) => program.addColumn((unit.adderPerMwh?.[t] ?? 0) - prices.energy[t], 0, u ? unit.maxMw : 0));
  const r = on.map((u, t) => program.addColumn(-prices.reserve[t], 0, u ? (unit.maxReserveMw ?? unit.maxMw) : 0));
  on.forEach((u, t) => {
    const was = t === 0 ? unit.initial.on : on[t - 1];
    const before = t === 0 ? new Linear(was ? unit.initial.outputMw - unit.minMw : 0) : Linear.of(q[t - 1]);
    const top = Linear.of(q[t]).add(r[t]);
    const drop = u ? (t === 0 ? unit.initial.outputMw : capacity[t - 1]) - capacity[t] : 0;
    if (!out[t]) program.atMost(before.with(Linear.of(q[t]), -1), Math.max(unit.rampDownMw, drop));
    if (!u) return;
    program.atMost(top.with(before, -1), unit.rampUpMw);
    program.atMost(top, capacity[t] - unit.minMw);
    if (!was) program.atMost(top, unit.startupLimitMw - unit.minMw);
    if (on[t + 1] === 0 && !out[t + 1]) program.atMost(top, unit.shutdownLimitMw - unit.minMw);
    const cost = program.addColumn(1, -1e7, Infinity);
    const curve = unit.costCurve.map(({ mw, costPerHour }, k) => ({
      mw,
      costPerHour: costPerHour + (unit.fuel ? unit.fuel.risePerHeat[t] * unit.fuel.heatPerHour[k] : 0),
    }));
    curve.slice(1).forEach((right, k) => {
      const left = curve[k];
      const slope = (right.costPerHour - left.costPerHour) / (right.mw - left.mw);
      program.atMost(Linear.of(q[t], slope).add(cost, -1), slope * (left.mw - unit.minMw) - left.costPerHour);
    });
  });
  const values = solve(program)?.values;
  if (!values) return undefined;
  const x = {
    on,
    outputMw: on.map((u, t) => u * unit.minMw + values[q[t]]),
    reserveMw: r.map((column) => values[column]),
  };
  return isFeasible(unit, x) ? x : undefined;
}

export function maxProfitByEnumeration(unit, prices) {
  const best = commitments(prices.energy.length).map((on) => bestWithCommitment(unit, prices, on));
  return Math.max(...best.filter(Boolean).map((x) => profitAt(unit, prices, x)));
}
