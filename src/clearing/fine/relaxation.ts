// A day of very short periods has few choices of status and very many of output. Whole-day columns are then a poor way
// to describe a unit, so its relaxation is written out as one LP instead.
import { isScarce, type ScarcityPrices } from "../../market/market.js";
import type { UnitModel } from "../../resources/model.js";
import type { UnitColumns } from "../../resources/program/formulation.js";
import type { UnitTerms } from "../../resources/program/unit-terms.js";
import { Program } from "../../solver/program.js";
import { Solver, type Solution } from "../../solver/solver.js";
import { addModel } from "../add-model.js";
import { dualsOf } from "../coupling/bus-prices.js";
import { Coupling } from "../coupling/coupling.js";
import { ProgramRows } from "../coupling/program-rows.js";
import { withinLines, type CoupledSolution } from "../coupling/solve-coupled.js";
import { Lagrangian } from "../hull/lagrangian.js";
import type { Problem } from "../problem.js";

const FINE_PERIODS = 100;
export const WHOLE = 1e-6;

export function isFine({ coupling }: Problem): boolean {
  return coupling.periods > FINE_PERIODS && coupling.periodHours < 1;
}

/** Whether the unit's LP is its convex hull, as it is where only minimum times link its periods (Rajan and Takriti 2005). */
export function hasExactLp({
  rampsBind,
  startCosts,
  outage,
  high,
  startHigh,
  stopOutput,
  maxReserveMw,
}: UnitModel): boolean {
  const unlimited = high.every((mw, t) => startHigh[t] >= mw && stopOutput[t] >= mw && maxReserveMw[t] === Infinity);
  return unlimited && !rampsBind && startCosts.length === 1 && !outage.includes(true);
}

export function relaxedTerms(program: Program, { market }: Coupling, model: UnitModel): UnitTerms | UnitColumns {
  return addModel(program, model, { relaxed: true, wantsReserve: (t) => market.reserveMw[t] > 0 });
}

/** The Lagrangian value at an LP's prices. Where scarcity takes part, the LP's own value, which is no higher. */
export function boundAt(
  problem: Problem,
  { prices, objective, scarcity }: Pick<CoupledSolution, "prices" | "objective" | "scarcity">,
): number {
  return isScarce(scarcity) && problem.coupling.market.network
    ? objective
    : new Lagrangian(problem).at(dualsOf(problem.coupling, prices)).value;
}

export class FineRelaxation {
  readonly units: readonly (UnitTerms | UnitColumns)[];
  readonly program: Program = new Program();
  readonly rows: ProgramRows;

  constructor(
    readonly problem: Problem,
    scarcityPrices: ScarcityPrices | undefined,
  ) {
    const { coupling, models, buses } = problem;
    this.units = models.map((model) => relaxedTerms(this.program, coupling, model));
    this.rows = new ProgramRows(this.program, coupling, this.units, buses, scarcityPrices);
  }

  solve(solver: Solver): Solution | undefined {
    return withinLines(this.program, this.rows, solver, () => solver.solve());
  }

  /** For each model, the columns of its statuses that are not whole. */
  fractional(values: ArrayLike<number>): number[][] {
    return this.units.map((unit) =>
      "status" in unit ? unit.status.filter((column) => values[column] > WHOLE && values[column] < 1 - WHOLE) : [],
    );
  }
}
