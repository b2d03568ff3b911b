// The rows that tie participants together: each island's balance, the reserve requirement, and the line limits that some
// solution has broken. Rows are only ever added, so a vector of duals stays good, with 0 for the rows that it lacks.
import type { Market } from "../../market/market.js";
import { busDemandMw, fittedLoads, type Link } from "../../market/network.js";
import { pricesAt, zeros, type Prices } from "../../market/schedule.js";
import { Grid, gridOf } from "./grid.js";

/** The duals of the rows, in money per MW for a period. */
export type Duals = Float64Array;

export type Requirements = Omit<Market, "units">;

/** What the participants supply to a row must lie between these. */
export interface Row {
  readonly product: "energy" | "reserve" | "flow";
  readonly period: number;
  readonly least: number;
  readonly most: number;
}

export interface LineRow extends Row {
  readonly index: number;
  readonly line: number;
  readonly island: number;
  /** Shift factors by bus, and their load-weighted mean, which is the reference. */
  readonly factors: Float64Array;
  readonly reference: number;
}

export interface Supplied {
  readonly outputMw: Float64Array;
  readonly reserveMw: Float64Array;
}

/** A solution breaks many lines for one cause, so only the worst few of each period get a row at a time. */
const WORST = 2;
const BROKEN_MW = 1e-7;

export class Coupling {
  readonly periods: number;
  readonly periodHours: number;
  readonly grid: Grid;
  readonly links: readonly Link[];
  /** By bus and then period. */
  readonly loadMw: readonly (readonly number[])[];
  readonly rows: Row[] = [];
  readonly lineRows: LineRow[] = [];
  readonly lineRowsIn: readonly LineRow[][];
  /** A schedule that supplies nothing. */
  readonly idle: Supplied;
  private readonly drawn: Float64Array[] = [];

  /** The lines that bind at `near` have rows from the start. */
  constructor(
    readonly market: Requirements,
    near?: Prices,
  ) {
    const { network, demandMw, reserveMw } = market;
    this.periods = demandMw.length;
    this.periodHours = market.periodHours;
    this.idle = { outputMw: new Float64Array(this.periods), reserveMw: new Float64Array(this.periods) };
    this.grid = gridOf(network);
    this.links = network?.links ?? [];
    this.loadMw = network ? busDemandMw(network, demandMw) : [demandMw];
    this.lineRowsIn = demandMw.map(() => []);
    const demands = Array.from({ length: this.grid.islands }, () => zeros(this.periods));
    this.loadMw.forEach((load, bus) => load.forEach((mw, t) => (demands[this.grid.island[bus]][t] += mw)));
    for (const own of demands)
      own.forEach((mw, period) => this.rows.push({ product: "energy", period, least: mw, most: mw }));
    reserveMw.forEach((least, period) => this.rows.push({ product: "reserve", period, least, most: Infinity }));
    const binding = near?.congestion?.lines ?? {};
    this.grid.lines.forEach(({ name, limitMw }, line) => {
      if (limitMw === undefined || !Object.hasOwn(binding, name)) return;
      for (let t = 0; t < this.periods; t++) if (binding[name][t % binding[name].length] !== 0) this.addLine(line, t);
    });
  }

  /** The bus's balance rows begin here, and follow period by period. So do the reserve rows. */
  firstBalanceRow(bus: number): number {
    return this.grid.island[bus] * this.periods;
  }

  get firstReserveRow(): number {
    return this.grid.islands * this.periods;
  }

  /** What a MW at the bus adds to the row. */
  factor({ island, factors, reference }: LineRow, bus: number): number {
    return this.grid.island[bus] === island ? factors[bus] - reference : 0;
  }

  /** What a participant at the bus faces. */
  pricesAtBus(prices: Prices, bus: number): Prices {
    return pricesAt(prices, { bus: this.grid.buses[bus].name });
  }

  /** What the duals pay for a MW at the bus. */
  priceAt(duals: Duals, bus: number, t: number): number {
    let price = duals[this.firstBalanceRow(bus) + t];
    for (const row of this.lineRowsIn[t]) if (duals[row.index]) price += duals[row.index] * this.factor(row, bus);
    return price;
  }

  /** Adds what this much output at the bus supplies to each row. */
  supply(byRow: Float64Array, bus: number, t: number, mw: number): void {
    byRow[this.firstBalanceRow(bus) + t] += mw;
    for (const row of this.lineRowsIn[t]) byRow[row.index] += mw * this.factor(row, bus);
  }

  /** The same for `times` the change from one schedule to another. */
  supplyChange(byRow: Float64Array, bus: number, to: Supplied, from: Supplied, times: number = 1): void {
    const { periods, lineRows, firstReserveRow } = this;
    const { outputMw, reserveMw } = to;
    const { outputMw: outputBefore, reserveMw: reserveBefore } = from;
    for (let t = 0, first = this.firstBalanceRow(bus); t < periods; t++) {
      byRow[first + t] += times * (outputMw[t] - outputBefore[t]);
      byRow[firstReserveRow + t] += times * (reserveMw[t] - reserveBefore[t]);
    }
    for (let k = 0; k < lineRows.length; k++) {
      const row = lineRows[k];
      const mw = outputMw[row.period] - outputBefore[row.period];
      if (mw !== 0) byRow[row.index] += times * mw * this.factor(row, bus);
    }
  }

  /** What the rows' bounds are worth at the duals. */
  value(duals: Duals): number {
    let value = 0;
    for (let row = 0; row < this.rows.length; row++) {
      if (duals[row]) value += duals[row] * (duals[row] > 0 ? this.rows[row].least : this.rows[row].most);
    }
    return value;
  }

  /** What each bus draws in period t, leaving out what is netted from its load. It weights prices and shift factors. */
  drawnMw(t: number): Float64Array {
    if (this.drawn[t]) return this.drawn[t];
    const { network, demandMw } = this.market;
    for (let s = 0; s < this.periods; s++) this.drawn[s] = new Float64Array(this.grid.buses.length);
    for (const { mw, shares } of network ? fittedLoads(network, demandMw) : []) {
      for (const [name, share] of Object.entries(shares)) {
        const bus = this.grid.busOf(name);
        mw.forEach((own, s) => (this.drawn[s][bus] += Math.max(0, share * own)));
      }
    }
    return this.drawn[t];
  }

  /** The load-weighted mean of a figure by bus, over one island or all. With no load, the plain mean. */
  mean(byBus: (bus: number) => number, t: number, island?: number): number {
    const drawn = this.drawnMw(t);
    let [weighted, load, plain, count] = [0, 0, 0, 0];
    for (let bus = 0; bus < drawn.length; bus++) {
      if (island !== undefined && this.grid.island[bus] !== island) continue;
      const value = byBus(bus);
      weighted += drawn[bus] * value;
      load += drawn[bus];
      plain += value;
      count++;
    }
    return load > 0 ? weighted / load : plain / count;
  }

  /** Gives rows to the lines that this supply, by bus, overloads most in period t. Returns how many. */
  addBroken(t: number, supplyMw: Float64Array): number {
    const { grid, loadMw } = this;
    const flows = grid.flows(supplyMw.map((mw, bus) => mw - loadMw[bus][t]));
    const known = new Set(this.lineRowsIn[t].map(({ line }) => line));
    const broken: { line: number; share: number }[] = [];
    grid.lines.forEach(({ limitMw = Infinity }, line) => {
      const over = Math.abs(flows[line]) - limitMw;
      if (over > BROKEN_MW && !known.has(line)) broken.push({ line, share: over / (limitMw + 1) });
    });
    // A large network has many causes at once.
    const worst = broken.sort((a, b) => b.share - a.share).slice(0, Math.max(WORST, grid.lines.length >> 6));
    for (const { line } of worst) this.addLine(line, t);
    return worst.length;
  }

  private addLine(line: number, period: number): void {
    const { grid, loadMw } = this;
    const { limitMw = Infinity } = grid.lines[line];
    const factors = grid.shiftFactors(line);
    const island = grid.island[grid.from[line]];
    const reference = this.mean((bus) => factors[bus], period, island);
    let fixed = grid.loopFlows()[line];
    loadMw.forEach(
      (load, bus) => (fixed -= grid.island[bus] === island ? load[period] * (factors[bus] - reference) : 0),
    );
    const row: LineRow = {
      product: "flow",
      period,
      least: -limitMw - fixed,
      most: limitMw - fixed,
      index: this.rows.length,
      line,
      island,
      factors,
      reference,
    };
    for (const list of [this.rows, this.lineRows, this.lineRowsIn[period]]) list.push(row);
  }
}
