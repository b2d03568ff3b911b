// A network's physics: its islands, the flows that injections cause, and each line's shift factors.
import { InputError } from "../../base/input-error.js";
import type { Bus, Line, Network } from "../../market/network.js";
import { SymmetricMatrix } from "../../solver/symmetric.js";

type Topology = Pick<Network, "buses" | "lines">;

/** For each bus, its island. Islands are numbered in the order of their first buses. */
export function islandsOf({ buses, lines }: Topology): number[] {
  const index = new Map(buses.map(({ name }, bus) => [name, bus]));
  const parent = [...buses.keys()];
  const root = (bus: number): number => {
    while (parent[bus] !== bus) bus = parent[bus] = parent[parent[bus]];
    return bus;
  };
  for (const { from, to } of lines) {
    const [a, b] = [root(index.get(from)!), root(index.get(to)!)];
    parent[Math.max(a, b)] = Math.min(a, b);
  }
  const islands: number[] = [];
  let count = 0;
  buses.forEach((_, bus) => islands.push(root(bus) === bus ? count++ : islands[root(bus)]));
  return islands;
}

/** Each island's first bus has an angle of 0, and takes up whatever the island's injections leave over. */
export class Grid {
  readonly island: readonly number[];
  readonly islands: number;
  /** Each line's buses. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  private readonly index: ReadonlyMap<string, number>;
  private readonly slacks: number[] = [];
  private readonly susceptance: SymmetricMatrix;
  private loops: Float64Array | undefined;
  private readonly factors = new Map<number, Float64Array>();

  constructor(
    readonly buses: readonly Bus[],
    readonly lines: readonly Line[],
  ) {
    this.index = new Map(buses.map(({ name }, bus) => [name, bus]));
    this.from = Int32Array.from(lines, ({ from }) => this.index.get(from)!);
    this.to = Int32Array.from(lines, ({ to }) => this.index.get(to)!);
    this.island = islandsOf({ buses, lines });
    this.island.forEach((island, bus) => (this.slacks[island] ??= bus));
    this.islands = this.slacks.length;
    const matrix = (this.susceptance = new SymmetricMatrix(buses.length));
    for (const bus of this.slacks) matrix.add(bus, bus, 1);
    lines.forEach(({ reactance }, line) => {
      const ends = [this.from[line], this.to[line]].filter((bus) => this.slacks[this.island[bus]] !== bus);
      for (const bus of ends) matrix.add(bus, bus, 1 / reactance);
      if (ends.length === 2) matrix.add(ends[0], ends[1], -1 / reactance);
    });
    const singular = matrix.factorise();
    if (singular === undefined) return;
    throw new InputError({
      place: `bus "${buses[singular].name}"`,
      message: "the reactances around it cancel, so the flows are not determined",
      remedy: "Check the lines with a negative reactance.",
    });
  }

  /** A market without a network has one bus, whatever its units say. */
  busOf(name: string | undefined): number {
    return this.buses.length === 1 ? 0 : this.index.get(name!)!;
  }

  /** Each line's flow, from each bus's net injection. */
  flows(injectionMw: ArrayLike<number>): Float64Array {
    const { lines, from, to } = this;
    const net = Float64Array.from(injectionMw);
    lines.forEach(({ shiftMw = 0 }, line) => {
      net[from[line]] -= shiftMw;
      net[to[line]] += shiftMw;
    });
    const angles = this.angles(net);
    const flows = new Float64Array(lines.length);
    lines.forEach(
      ({ reactance, shiftMw = 0 }, line) =>
        (flows[line] = (angles[from[line]] - angles[to[line]]) / reactance + shiftMw),
    );
    return flows;
  }

  /** The flows that phase shifts drive with no injection at all. */
  loopFlows(): Float64Array {
    return (this.loops ??= this.flows(new Float64Array(this.buses.length)));
  }

  /** The line's flow for a MW that enters at each bus. */
  shiftFactors(line: number): Float64Array {
    let factors = this.factors.get(line);
    if (!factors) {
      const ends = new Float64Array(this.buses.length);
      ends[this.from[line]] = 1 / this.lines[line].reactance;
      ends[this.to[line]] = -1 / this.lines[line].reactance;
      this.factors.set(line, (factors = this.angles(ends)));
    }
    return factors;
  }

  private angles(injections: Float64Array): Float64Array {
    for (const bus of this.slacks) injections[bus] = 0;
    return this.susceptance.solve(injections);
  }
}

const ONE_BUS: Topology = { buses: [{ name: "system" }], lines: [] };
const grids = new WeakMap<Topology["lines"], Grid>();

/** The days of a run share their lines, and so one factorisation. */
export function gridOf({ buses, lines }: Topology = ONE_BUS): Grid {
  let grid = grids.get(lines);
  if (grid?.buses !== buses) grids.set(lines, (grid = new Grid(buses, lines)));
  return grid;
}
