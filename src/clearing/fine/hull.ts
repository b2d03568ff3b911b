// Exact hull prices for a fine day. A unit whose LP is looser than its hull enters as a mix of commitments, each with all
// the outputs that it allows, and gains a commitment whenever its best response is a new one.
import type { ScarcityPrices } from "../../market/market.js";
import type { Prices } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import type { UnitModel } from "../../resources/model.js";
import type { UnitColumns } from "../../resources/program/formulation.js";
import type { UnitTerms } from "../../resources/program/unit-terms.js";
import { bestResponse } from "../../resources/response/best-response.js";
import { Linear } from "../../solver/linear.js";
import { Program } from "../../solver/program.js";
import { addScaled } from "../../solver/scaled.js";
import { dualsOf } from "../coupling/bus-prices.js";
import { Coupling } from "../coupling/coupling.js";
import { ProgramRows } from "../coupling/program-rows.js";
import { solveWithRows } from "../coupling/solve-coupled.js";
import { allows } from "../dispatch.js";
import type { HullPrices } from "../hull/dual.js";
import { Lagrangian } from "../hull/lagrangian.js";
import type { Problem } from "../problem.js";
import { boundAt, FineRelaxation, hasExactLp, relaxedTerms, WHOLE } from "./relaxation.js";

const MOST_ROUNDS = 30;

type Statuses = (0 | 1)[];

/** Whole commitments of which the relaxed one is a mix: a start or stop happens where its running total passes a level. */
function commitmentsIn(model: UnitModel, { status, start, stop }: UnitColumns, values: Float64Array): Statuses[] {
  const running = (columns: readonly number[]): number[] => {
    let total = 0;
    return columns.map((column) => (total += values[column]));
  };
  const [starts, stops] = [running(start), running(stop)];
  const edges = [
    ...new Set([0, 1, ...[...starts, ...stops].map((total) => Math.round((total % 1) / WHOLE) * WHOLE)]),
  ].sort((a, b) => a - b);
  return edges.slice(1).map((edge, k) => {
    const level = (edge + edges[k]) / 2;
    return status.map((_, t) =>
      Number(model.initial.on) + Math.ceil(starts[t] - level) - Math.ceil(stops[t] - level) > 0 ? 1 : 0,
    );
  });
}

function mixTerms(program: Program, coupling: Coupling, model: UnitModel, commitments: readonly Statuses[]): UnitTerms {
  if (commitments.length === 1) return relaxedTerms(program, coupling, { ...model, status: commitments[0] });
  const none = (): Linear[] => model.status.map(() => new Linear());
  const mix = { on: none(), output: none(), reserve: none(), cost: new Linear() };
  const weights = new Linear();
  for (const status of commitments) {
    const part = new Program();
    const own = relaxedTerms(part, coupling, { ...model, status });
    const weight = program.addColumn(0, 0, 1);
    const scaled = addScaled(program, part, weight);
    weights.add(weight);
    mix.cost.plus(scaled(own.cost));
    for (const field of ["on", "output", "reserve"] as const)
      own[field].forEach((term, t) => mix[field][t].plus(scaled(term)));
  }
  program.addRow(1, weights, 1);
  return mix;
}

export function fineHullPrices(problem: Problem, scarcityPrices: ScarcityPrices | undefined): HullPrices {
  const { coupling, models, buses } = problem;
  const relaxation = new FineRelaxation(problem, scarcityPrices);
  const root = solveWithRows(relaxation.program, relaxation.rows, { solver: { presolve: "off" } });
  if (!root) throw new Error("The pricing problem has no solution, so there are no prices.");
  const known = models.map((model, i) =>
    hasExactLp(model) || !("status" in relaxation.units[i]) ? undefined : new Map<string, Statuses>(),
  );
  const learn = (i: number, on: Statuses | undefined): boolean => {
    if (!on || !known[i] || known[i].has(on.join("")) || !allows(models[i], on)) return false;
    known[i].set(on.join(""), on);
    return true;
  };
  relaxation.units.forEach(
    (unit, i) => "status" in unit && commitmentsIn(models[i], unit, root.values).forEach((on) => learn(i, on)),
  );
  let best = { prices: root.prices, value: boundAt(problem, root) };
  let upper = Infinity;
  for (let round = 0, { prices } = root; round < MOST_ROUNDS && upper - best.value > TOLERANCE_MONEY; round++) {
    const own = (i: number): Prices => coupling.pricesAtBus(prices, buses[i]);
    const learnt = models.map((model, i) => known[i] && learn(i, bestResponse(model, own(i))?.schedule.on));
    if (round > 0 && !learnt.includes(true)) break;
    const program = new Program();
    const units = models.map((model, i) =>
      known[i] ? mixTerms(program, coupling, model, [...known[i].values()]) : relaxedTerms(program, coupling, model),
    );
    const solved = solveWithRows(program, new ProgramRows(program, coupling, units, buses, scarcityPrices), {
      solver: { presolve: "off" },
      exclusive: true,
    });
    if (!solved) break;
    const value = new Lagrangian(problem).at(dualsOf(coupling, (prices = solved.prices))).value;
    upper = solved.objective;
    if (value > best.value && value <= upper + TOLERANCE_MONEY) best = { prices, value };
  }
  return { ...best, gap: Math.max(0, upper - best.value) };
}
