// Linear programs with pairs of columns of which at most one may be above 0, such as a store's charge and discharge.
import { Program } from "./program.js";
import { solve, Solver, withSolver, type Solution, type SolverOptions } from "./solver.js";

type Pair = Program["exclusive"][number];

const USED = 1e-8;
/** The choice of modes may stop here with a good answer. Whoever needs a bound gets it elsewhere. */
const MOST_NODES = 2000;

/** The pairs in which the solution uses both columns. */
export function overlaps({ exclusive }: Program, values: ArrayLike<number>): Pair[] {
  return exclusive.filter(([a, b]) => values[a] > USED && values[b] > USED);
}

export function costsMore(solution: Solution, than: Solution): boolean {
  return solution.objective > than.objective + 1e-7 + 1e-12 * Math.abs(than.objective);
}

/** Shuts one column of a pair in the solver's LP, but only for the pairs that would otherwise overlap. */
export class Modes {
  private shut: number[] = [];

  constructor(
    private readonly program: Program,
    private readonly solver: Solver,
  ) {}

  solve(): Solution | undefined {
    const { program } = this;
    const free = this.solveWithShut([]);
    const lesser = (values: ArrayLike<number>, pairs: readonly Pair[]): number[] =>
      pairs.map(([a, b]) => (values[a] < values[b] ? a : b));
    // An overlap is most often one optimum among many, and then shutting the lesser column costs nothing.
    const contested = new Set<Pair>();
    let solution = free;
    while (solution && !costsMore(solution, free!)) {
      const pairs = overlaps(program, solution.values);
      if (pairs.length === 0) return solution;
      for (const pair of pairs) contested.add(pair);
      solution = this.solveWithShut([...this.shut, ...lesser(solution.values, pairs)]);
    }
    while (free) {
      const chosen = solve(program.withModes([...contested]), {
        mip_max_nodes: MOST_NODES,
        mip_feasibility_tolerance: 1e-8,
      });
      solution = chosen && this.solveWithShut(lesser(chosen.values, [...contested]));
      const pairs = solution ? overlaps(program, solution.values) : [];
      if (pairs.length === 0) break;
      for (const pair of pairs) contested.add(pair);
    }
    return solution;
  }

  release(): void {
    const { lower, upper } = this.program;
    this.solver.setColumnBounds(
      this.shut,
      this.shut.map((column) => lower[column]),
      this.shut.map((column) => upper[column]),
    );
    this.shut = [];
  }

  private solveWithShut(columns: readonly number[]): Solution | undefined {
    this.release();
    this.shut = columns.toSorted((a, b) => a - b);
    const none = columns.map(() => 0);
    this.solver.setColumnBounds(this.shut, none, none);
    return this.solver.solve();
  }
}

/** Like `solve`, with the program's exclusive columns kept apart. */
export function solveExclusive(program: Program, options: SolverOptions = {}): Solution | undefined {
  if (program.integer.includes(1)) return solve(program, options);
  return withSolver(program, options, (solver) => new Modes(program, solver).solve());
}
