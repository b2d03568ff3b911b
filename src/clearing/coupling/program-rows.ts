// The coupling inside a linear or mixed-integer program.
import type { Flows, Scarcity, ScarcityPrices } from "../../market/market.js";
import { sum, type Prices } from "../../market/schedule.js";
import { LOOSENING_MW } from "../../market/tolerances.js";
import type { UnitTerms } from "../../resources/program/unit-terms.js";
import { Linear } from "../../solver/linear.js";
import { Program } from "../../solver/program.js";
import { Solver } from "../../solver/solver.js";
import { pricesOf } from "./bus-prices.js";
import { Coupling } from "./coupling.js";

const NOISE_MW = 1e-8;

/** A bus can shed what is drawn there, and spill what is made there. `supply` is the range of its participants. */
export function scarcityRange(
  loadMw: number,
  supply: { least: number; most: number },
): { shedMw: number; spillMw: number } {
  return {
    shedMw: Math.max(0, loadMw) + Math.max(0, -supply.least),
    spillMw: Math.max(0, -loadMw) + Math.max(0, supply.most),
  };
}

/** Adds the units' costs to the objective, and the rows that tie the units together, with scarcity if it is priced. */
export class ProgramRows {
  /** The program's row for each of the coupling's. */
  private readonly rows: number[] = [];
  /** By period and then bus: output, scarcity and the links' flows. */
  private readonly supply: Linear[][];
  private readonly unserved: Linear[][];
  private readonly spilled: Linear[][];
  private readonly short: Linear[];
  private readonly overload: Linear[];
  private readonly links: Linear[][];

  constructor(
    private readonly program: Program,
    private readonly coupling: Coupling,
    units: readonly UnitTerms[],
    buses: readonly number[],
    private readonly prices?: ScarcityPrices,
  ) {
    const { grid, periods, market } = coupling;
    const each = <Value>(value: (t: number) => Value): Value[] => Array.from({ length: periods }, (_, t) => value(t));
    for (const unit of units) program.addCost(unit.cost);
    this.supply = each(() => grid.buses.map(() => new Linear()));
    units.forEach(({ output }, i) => this.supply.forEach((byBus, t) => byBus[buses[i]].plus(output[t])));
    const room = each((t) =>
      grid.buses.map((_, bus) =>
        prices && grid.buses.length > 1
          ? scarcityRange(coupling.loadMw[bus][t], program.range(this.supply[t][bus]))
          : { shedMw: Infinity, spillMw: Infinity },
      ),
    );
    this.unserved = room.map((byBus) => byBus.map(({ shedMw }) => this.slack(prices?.unservedPerMwh, shedMw)));
    this.spilled = room.map((byBus) => byBus.map(({ spillMw }) => this.slack(prices?.spillPerMwh, spillMw)));
    this.short = each(() => this.slack(prices?.shortReservePerMwh));
    this.overload = each(() => new Linear());
    // A column for each direction leaves a link idle where it is of no use.
    this.links = coupling.links.map(({ limitMw }) =>
      each(() => this.slack(0, limitMw).plus(this.slack(0, limitMw), -1)),
    );
    const balances = Array.from({ length: coupling.firstReserveRow }, () => new Linear());
    this.supply.forEach((byBus, t) => {
      coupling.links.forEach(({ from, to }, k) => {
        byBus[grid.busOf(from)].plus(this.links[k][t], -1);
        byBus[grid.busOf(to)].plus(this.links[k][t]);
      });
      byBus.forEach((own, bus) =>
        balances[coupling.firstBalanceRow(bus) + t].plus(
          own.plus(this.unserved[t][bus]).plus(this.spilled[t][bus], -1),
        ),
      );
    });
    balances.forEach((supply, row) =>
      this.rows.push(program.addRow(coupling.rows[row].least, supply, coupling.rows[row].most)),
    );
    market.reserveMw.forEach((required, t) => {
      const held = new Linear().plus(this.short[t]);
      if (required > 0) for (const unit of units) held.plus(unit.reserve[t]);
      this.rows.push(program.addRow(required > 0 ? required : -Infinity, held, Infinity));
    });
    this.addLineRows();
  }

  /** Gives the program a row for the lines that the solution overloads. False if there are none. */
  addBroken(values: ArrayLike<number>): boolean {
    if (this.coupling.grid.lines.length === 0) return false;
    this.supply.forEach((byBus, t) =>
      this.coupling.addBroken(
        t,
        Float64Array.from(byBus, (own) => own.at(values)),
      ),
    );
    return this.addLineRows();
  }

  /** What a solution leaves unmatched. */
  scarcity(values: ArrayLike<number>): Scarcity {
    const read = (mw: Linear): number => (mw.at(values) > NOISE_MW ? mw.at(values) : 0);
    const [unserved, spilled] = [this.unserved, this.spilled].map((slacks) => slacks.map((byBus) => byBus.map(read)));
    const totals = { unservedMw: unserved.map(sum), spilledMw: spilled.map(sum), shortReserveMw: this.short.map(read) };
    if (!this.coupling.market.network) return totals;
    const byBus = this.coupling.grid.buses
      .map(({ name }, bus) => [name, unserved.map((own, t) => own[bus] - spilled[t][bus])] as const)
      .filter(([, mw]) => mw.some((own) => own !== 0));
    return { ...totals, byBus: Object.fromEntries(byBus), overloadMw: this.overload.map(read) };
  }

  linkFlows(values: ArrayLike<number>): Flows {
    return Object.fromEntries(
      this.coupling.links.map(({ name }, k) => [name, this.links[k].map((mw) => mw.at(values) + 0)]),
    );
  }

  /** Solves the LP with each row loosened, for the duals with the least sum of absolute values. */
  leastPrices(solver: Solver): Prices {
    const { rows, program } = this;
    solver.setRowBounds(
      rows,
      rows.map((row) => program.rowLower[row] - LOOSENING_MW),
      rows.map((row) => program.rowUpper[row] + LOOSENING_MW),
    );
    const duals = solver.solve()?.duals;
    if (!duals) throw new Error("The pricing problem has no solution, so there are no prices.");
    return pricesOf(
      this.coupling,
      rows.map((row) => duals[row]),
    );
  }

  private slack(price: number | undefined, mostMw: number = Infinity): Linear {
    if (price === undefined || mostMw === 0) return new Linear();
    return Linear.of(this.program.addColumn(price * this.coupling.periodHours, 0, mostMw));
  }

  private addLineRows(): boolean {
    const { coupling } = this;
    const missing = coupling.lineRows.filter(({ index }) => index >= this.rows.length);
    for (const row of missing) {
      const [over, under] = [this.slack(this.prices?.overloadPerMwh), this.slack(this.prices?.overloadPerMwh)];
      this.overload[row.period].plus(over).plus(under);
      const flow = under.with(over, -1);
      this.supply[row.period].forEach((own, bus) => flow.plus(own, coupling.factor(row, bus)));
      this.rows.push(this.program.addRow(row.least, flow, row.most));
    }
    return missing.length > 0;
  }
}
