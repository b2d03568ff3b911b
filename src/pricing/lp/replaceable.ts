// A pricing LP that stays in the solver while units' terms are replaced, so that each solve starts from the last.
import { Coupling } from "../../clearing/coupling/coupling.js";
import { ProgramRows } from "../../clearing/coupling/program-rows.js";
import type { Market, ScarcityPrices } from "../../market/market.js";
import { sum, type Prices } from "../../market/schedule.js";
import { capacityMw } from "../../resources/kinds.js";
import type { UnitTerms } from "../../resources/program/unit-terms.js";
import { Linear } from "../../solver/linear.js";
import { Program } from "../../solver/program.js";
import type { Solver } from "../../solver/solver.js";

export interface PricingSolution {
  readonly prices: Prices;
  readonly units: readonly UnitTerms[];
  readonly values: Float64Array;
}

/** One unit's terms, and the columns that they alone use. */
interface Block {
  readonly terms: UnitTerms;
  readonly columns: number[];
}

const FIRST_STEP_MW = 30;

const PRODUCTS = ["output", "reserve"] as const;

/**
 * Adds the block's cost so that no column gains by leaving its lower bound, which keeps the last basis dual feasible.
 * A column of negative cost hands it to a new one that mirrors it.
 */
function addCostFromBelow(program: Program, { terms, columns }: Block): void {
  program.addCost(terms.cost);
  for (const column of columns.filter((own) => program.cost[own] < 0)) {
    const upper = program.upper[column];
    const mirror = program.addColumn(-program.cost[column], 0, upper - program.lower[column]);
    program.addRow(upper, Linear.of(column).add(mirror), upper);
    program.cost[column] = 0;
  }
}

/** Widens the columns' bounds by steps. All at once, they would jump to those bounds, far from the last solution. */
function openUp(solver: Solver, columns: number[], roomMw: number): void {
  const widen = (mw: number): void =>
    solver.setColumnBounds(
      columns,
      columns.map(() => -mw),
      columns.map(() => mw),
    );
  for (let mw = FIRST_STEP_MW; mw < roomMw; mw *= 10) {
    widen(mw);
    const values = solver.solve()?.values;
    if (values && columns.every((column) => Math.abs(values[column]) < mw)) break;
  }
  widen(roomMw);
}

export class ReplaceableLp {
  readonly program: Program = new Program();
  private readonly rows: ProgramRows;
  private readonly blocks: Block[];
  private readonly buses: number[];
  /**
   * A new column cannot enter an old row. So each bus has a spare column for each product and period, held at 0 until a
   * new row sets it to the change in the bus's supply, plus the next spare.
   */
  private readonly spares = new Map<number, Record<(typeof PRODUCTS)[number], number[]>>();

  /** `add` gives unit i's terms. The lines that bind at `near` have rows from the start. */
  constructor(
    private readonly market: Market,
    scarcityPrices: ScarcityPrices | undefined,
    near: Prices,
    add: (program: Program, i: number) => UnitTerms,
  ) {
    const coupling = new Coupling(market, near);
    this.blocks = market.units.map((_, i) => this.block((program) => add(program, i)));
    this.buses = market.units.map(({ bus }) => coupling.grid.busOf(bus));
    const columns = (): number[] => market.demandMw.map(() => this.program.addColumn(0, 0, 0));
    for (const bus of new Set(this.buses)) this.spares.set(bus, { output: columns(), reserve: columns() });
    const changes = [...this.spares.values()].map((spare): UnitTerms => {
      const [output, reserve] = PRODUCTS.map((product) => spare[product].map((column) => Linear.of(column)));
      return { on: [], output, reserve, cost: new Linear() };
    });
    const units = [...this.blocks.map(({ terms }) => terms), ...changes];
    this.rows = new ProgramRows(this.program, coupling, units, [...this.buses, ...this.spares.keys()], scarcityPrices);
  }

  /** With the requirements loosened, for the least duals. `solver` holds this program. */
  solve(solver: Solver): PricingSolution {
    for (;;) {
      const prices = this.rows.leastPrices(solver);
      const { values } = solver.solve()!;
      if (!this.rows.addBroken(values)) return { prices, values, units: this.blocks.map(({ terms }) => terms) };
      solver.catchUp(this.program);
    }
  }

  /** Gives the units new terms. Their old columns stay where the last solution left them, and so become constants. */
  replace(
    solver: Solver,
    { values }: PricingSolution,
    units: readonly number[],
    add: (program: Program, i: number) => UnitTerms,
  ): void {
    const { program, blocks } = this;
    // A bound that never binds. With every column bounded, the dual simplex method can go on from the last basis.
    const roomMw = 2 * (1 + sum(this.market.units.map(capacityMw)));
    const old = units.map((i) => blocks[i]);
    for (const i of units) {
      blocks[i] = this.block((own) => add(own, i));
      for (const column of blocks[i].columns) program.upper[column] = Math.min(program.upper[column], roomMw);
      addCostFromBelow(program, blocks[i]);
    }
    const opened: number[] = [];
    for (const [bus, spare] of this.spares) {
      const here = [...units.keys()].filter((k) => this.buses[units[k]] === bus);
      for (const product of here.length > 0 ? PRODUCTS : []) {
        opened.push(...spare[product]);
        spare[product] = spare[product].map((column, t) => {
          const next = program.addColumn(0, 0, 0);
          const change = Linear.of(next).add(column, -1);
          for (const k of here)
            change.plus(blocks[units[k]].terms[product][t]).constant -= old[k].terms[product][t].at(values);
          program.addRow(0, change, 0);
          return next;
        });
      }
    }
    solver.catchUp(program);
    const columns = old.flatMap((block) => block.columns).sort((a, b) => a - b);
    const left = columns.map((column) => values[column]);
    solver.setColumnBounds(columns, left, left);
    openUp(
      solver,
      opened.sort((a, b) => a - b),
      roomMw,
    );
  }

  private block(add: (program: Program) => UnitTerms): Block {
    const { program } = this;
    const first = program.cost.length;
    const terms = add(program);
    return { terms, columns: Array.from({ length: program.cost.length - first }, (_, k) => first + k) };
  }
}
