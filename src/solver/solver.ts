import type { CallbackData, Model, SparseMatrix } from "highs";
import { explainAbort, solverInstance } from "./highs.js";
import type { Packed, Program } from "./program.js";

/** HiGHS's own options, by its own names. */
export type SolverOptions = Readonly<Record<string, number | string | boolean>>;

export interface Solution {
  /** False when a limit on work stopped a mixed-integer solve with only this solution in hand. */
  readonly optimal: boolean;
  readonly objective: number;
  /** The proven lower bound. */
  readonly bound: number;
  readonly values: Float64Array;
  /** The objective's rate of change with each row's bound. Meaningless for a mixed-integer program. */
  readonly duals: Float64Array;
}

/** The rows from `first` on. */
function matrix({ count, starts, indices, values }: Packed, width: number, first: number = 0): SparseMatrix {
  const skipped = starts[first];
  return {
    format: "csr",
    numRows: count - first,
    numCols: width,
    starts: new Int32Array(starts).slice(first).map((start) => start - skipped),
    indices: new Int32Array(indices).subarray(skipped),
    values: new Float64Array(values).subarray(skipped),
  };
}

/** The largest cost that HiGHS's absolute tolerances suit. */
const LARGEST_COST = 1e5;

/**
 * What to try when a solve ends in numerical doubt, each step on top of those before. A cold start often does. Beyond
 * that the cause is scale: the tolerances are absolute, and large costs or quantities round by more than they allow.
 */
function remedies(costs: readonly number[], mixedInteger: boolean): SolverOptions[] {
  const largest = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), LARGEST_COST);
  const within = (tolerance: number): SolverOptions => ({
    primal_feasibility_tolerance: tolerance,
    dual_feasibility_tolerance: tolerance,
    mip_feasibility_tolerance: tolerance,
  });
  return [
    {},
    // HiGHS scales an LP's results back, but not a mixed-integer program's bound.
    ...(mixedInteger ? [] : [{ user_objective_scale: Math.floor(Math.log2(LARGEST_COST / largest)) }]),
    { ...within(1e-7), presolve: "off" },
    { ...within(1e-6), presolve: "on" },
  ];
}

/** A program held in HiGHS, to be changed and solved again from its last basis. It lives only within `withSolver`. */
export class Solver {
  private columnCount: number;
  private rowCount: number;
  private readonly mixedInteger: boolean;
  /** Told now and then of a mixed-integer solve's bound, and of its best objective once it has a solution. */
  onProgress: ((bound: number, objective: number | undefined) => void) | undefined;
  /** Whether a limit on work stopped the last solve. */
  limited: boolean = false;

  constructor(
    private readonly model: Model,
    private readonly program: Program,
  ) {
    this.mixedInteger = program.integer.includes(1);
    // HiGHS calls a program without columns empty, and then checks none of its rows.
    if (program.cost.length === 0) program.addColumn(0, 0, 0);
    this.columnCount = program.cost.length;
    this.rowCount = program.rows.count;
    model.passModel({
      numCols: this.columnCount,
      numRows: program.rows.count,
      offset: program.offset,
      colCost: program.cost,
      colLower: program.lower,
      colUpper: program.upper,
      rowLower: program.rowLower,
      rowUpper: program.rowUpper,
      matrix: matrix(program.rows, this.columnCount),
      ...(this.mixedInteger && { integrality: program.integer }),
    });
  }

  /** The solution, or undefined when there is none (or a limit on work came before any). Anything else throws. */
  solve(): Solution | undefined {
    const codes = solverInstance().constants.modelStatus;
    const infeasible: number[] = [codes.infeasible, codes.unboundedOrInfeasible];
    const limited: number[] = this.mixedInteger ? [codes.solutionLimit, codes.timeLimit, codes.objectiveTarget] : [];
    const settled = [codes.optimal, ...infeasible, ...limited];
    let status = this.run();
    for (const options of settled.includes(status) ? [] : remedies(this.program.cost, this.mixedInteger)) {
      this.model.options.set(options);
      this.model.clearSolver();
      status = this.run();
      if (settled.includes(status)) break;
    }
    this.limited = limited.includes(status);
    if (infeasible.includes(status)) return undefined;
    if (!settled.includes(status)) {
      const name = Object.entries(codes).find(([, code]) => code === status)?.[0] ?? "error";
      throw new Error(`The solver ended with the status "${name}".`);
    }
    const objective = this.model.getObjectiveValue();
    if (!Number.isFinite(objective)) return undefined;
    const { colValue, rowDual } = this.model.getSolution();
    const bound = this.mixedInteger ? Number(this.model.info.get("mip_dual_bound")) : objective;
    return { optimal: status === codes.optimal, objective, bound, values: colValue, duals: rowDual };
  }

  /** Offers values for some integer columns as a first solution. */
  suggest(columns: number[], values: number[]): void {
    if (columns.length > 0) this.model.setSolution({ indices: columns, values });
  }

  /** Takes in the columns and rows that the program has gained since. Only the new rows may hold the new columns. */
  catchUp({ cost, lower, upper, rowLower, rowUpper, rows }: Program): void {
    const added = cost.length - this.columnCount;
    const tail = (values: readonly number[], from: number): Float64Array => Float64Array.from(values.slice(from));
    if (added > 0) {
      const empty: SparseMatrix = {
        format: "csc",
        numRows: this.rowCount,
        numCols: added,
        starts: new Int32Array(added + 1),
        indices: new Int32Array(0),
        values: new Float64Array(0),
      };
      const from = this.columnCount;
      this.model.addCols({ cost: tail(cost, from), lower: tail(lower, from), upper: tail(upper, from), matrix: empty });
    }
    this.columnCount = cost.length;
    this.model.addRows({
      lower: tail(rowLower, this.rowCount),
      upper: tail(rowUpper, this.rowCount),
      matrix: matrix(rows, this.columnCount, this.rowCount),
    });
    this.rowCount = rows.count;
  }

  /** `columns` must rise. */
  setColumnBounds(columns: number[], lower: number[], upper: number[]): void {
    if (columns.length > 0) this.model.changeColsBounds({ kind: "set", indices: columns }, lower, upper);
  }

  /** `rows` must rise. The bounds apply to their columns alone, without the constant of the expression that made them. */
  setRowBounds(rows: number[], lower: number[], upper: number[]): void {
    this.model.changeRowsBounds({ kind: "set", indices: rows }, lower, upper);
  }

  private run(): number {
    const { onProgress } = this;
    if (!onProgress) this.model.raw.run();
    else {
      this.model.run({
        [solverInstance().constants.callbackType.mipInterrupt]: ({ data }: { data: CallbackData }) => {
          const { mip_dual_bound: bound = -Infinity, mip_primal_bound: objective } = data;
          onProgress(bound, Number.isFinite(objective) ? objective : undefined);
        },
      });
    }
    return this.model.getModelStatus();
  }
}

/** Loads the program into HiGHS for the length of `work`. Mixed-integer programs are solved to optimality by default. */
export function withSolver<Result>(program: Program, options: SolverOptions, work: (solver: Solver) => Result): Result {
  try {
    return solverInstance().withModel((model) => {
      model.options.set({ output_flag: false, mip_rel_gap: 0, primal_feasibility_tolerance: 1e-8, ...options });
      const binaries = program.exclusive.length > 0 && program.integer.includes(1);
      return work(new Solver(model, binaries ? program.withModes(program.exclusive) : program));
    });
  } catch (error) {
    throw explainAbort(error);
  }
}

export function solve(program: Program, options: SolverOptions = {}): Solution | undefined {
  return withSolver(program, options, (solver) => solver.solve());
}
