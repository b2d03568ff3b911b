import type { Scarcity, ScarcityPrices } from "../../market/market.js";
import type { Prices } from "../../market/schedule.js";
import { LOOSENING_MW } from "../../market/tolerances.js";
import type { UnitTerms } from "../../resources/program/formulation.js";
import { Linear } from "../../solver/linear.js";
import type { Program } from "../../solver/program.js";
import type { Solver } from "../../solver/solver.js";
import type { Problem } from "../problem.js";

/** The balance and reserve rows of a program. */
export interface Requirements {
  /** What a solution leaves unmatched. */
  scarcity(values: ArrayLike<number>): Scarcity;
  /** Solves the LP with each requirement loosened, for the duals with the least sum of absolute values. */
  leastPrices(solver: Solver): Prices;
}

/** A dual as a price per MWh, without the solver's rounding noise. */
export function dualToPrice(dual: number, periodHours: number): number {
  if (!Number.isFinite(dual)) throw new Error("The solver gave no dual for a requirement, so there is no price.");
  const price = dual / periodHours;
  const round = Math.round(price * 1e6) / 1e6;
  return (Math.abs(price - round) < 1e-10 ? round : price) + 0;
}

/** Adds the units' costs to the objective and the rows that tie them to demand and reserve, with scarcity if priced. */
export function addRequirements(
  program: Program,
  problem: Omit<Problem, "models">,
  units: readonly UnitTerms[],
  prices?: ScarcityPrices,
): Requirements {
  const { periods, periodHours, demandMw, reserveMw } = problem;
  for (const unit of units) program.addCost(unit.cost);
  const slack = (price: number | undefined): Linear[] =>
    demandMw.map(() =>
      price === undefined ? new Linear() : Linear.of(program.addColumn(price * periodHours, 0, Infinity)),
    );
  const [unserved, spilled, short] = [prices?.unservedPerMwh, prices?.spillPerMwh, prices?.shortReservePerMwh].map(
    slack,
  );
  const rows: number[] = [];
  demandMw.forEach((demand, t) => {
    const supply = unserved[t].with(spilled[t], -1);
    for (const unit of units) supply.plus(unit.output[t]);
    rows.push(program.addRow(demand, supply, demand));
  });
  reserveMw.forEach((required, t) => {
    const held = new Linear().plus(short[t]);
    if (required > 0) for (const unit of units) held.plus(unit.reserve[t]);
    rows.push(program.addRow(required > 0 ? required : -Infinity, held, Infinity));
  });
  return {
    scarcity(values) {
      const read = (slacks: Linear[]): number[] => slacks.map((mw) => (mw.at(values) > 1e-8 ? mw.at(values) : 0));
      return { unservedMw: read(unserved), spilledMw: read(spilled), shortReserveMw: read(short) };
    },
    leastPrices(solver) {
      solver.setRowBounds(
        rows,
        rows.map((row) => program.rowLower[row] - LOOSENING_MW),
        rows.map((row) => program.rowUpper[row] + LOOSENING_MW),
      );
      const duals = solver.solve()?.duals;
      if (!duals) throw new Error("The pricing problem has no solution, so there are no prices.");
      const found = rows.map((row) => dualToPrice(duals[row], periodHours));
      return { energy: found.slice(0, periods), reserve: found.slice(periods).map((price) => Math.max(0, price)) };
    },
  };
}
