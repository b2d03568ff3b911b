// The buses and lines tables, and where demand lies on them.
import type { Line, Link, Load, Network } from "../../../market/network.js";
import { sum } from "../../../market/schedule.js";
import type { Unit } from "../../../market/unit.js";
import { LIMITS } from "../../limits.js";
import { checkNetwork } from "../../network-checks.js";
import { show, type Locate } from "../../problems.js";
import type { Demand } from "./demand.js";
import { busSchema, lineSchema, type BusEntry, type LineEntry } from "./grid-schema.js";
import type { Entry } from "./records.js";
import type { Source } from "./source.js";

type Sound<Value> = Entry<Value> & { readonly value: Value };
type Shares = Load["shares"];

/** The network's tables, before demand and the units are placed on it. */
export interface Wiring {
  readonly buses: readonly Sound<BusEntry>[];
  readonly lines: readonly Sound<LineEntry>[];
  /** Whether every row was read. If not, what seems to be missing may only be faulty. */
  readonly whole: boolean;
  /** How the buses share a demand that is given as one series. */
  readonly shares?: Shares;
  /** Otherwise, the buses and zones that may each have a series of demand. */
  readonly places: ReadonlyMap<string, Shares>;
}

function sharesOf(buses: readonly Sound<BusEntry>[]): Shares | undefined {
  const loaded = buses.map(({ value }) => value).filter(({ loadShare }) => loadShare);
  const total = sum(loaded.map(({ loadShare }) => loadShare!));
  return total > 0 ? Object.fromEntries(loaded.map(({ name, loadShare }) => [name, loadShare! / total])) : undefined;
}

/** With no table of buses, they are the ends of the lines. */
function endsOf(lines: readonly Sound<LineEntry>[]): Sound<BusEntry>[] {
  const ends = lines.flatMap((line) => [line.value.from, line.value.to].map((name) => [name, line] as const));
  return [...new Map(ends)].map(([name, line]) => ({ ...line, value: { name } }));
}

/** Nothing if the scenario has no network. */
export async function readWiring(source: Source): Promise<Wiring | undefined> {
  if (!source.has("buses") && !source.has("lines")) return undefined;
  const before = source.problems.count;
  const isSound = <Value>(entry: Entry<Value>): entry is Sound<Value> => entry.value !== undefined;
  const lines = ((source.has("lines") && (await source.entries("lines", lineSchema))) || []).filter(isSound);
  const buses = source.has("buses")
    ? ((await source.entries("buses", busSchema)) ?? []).filter(isSound)
    : endsOf(lines);
  const places = new Map(buses.map(({ value: { name } }): [string, Shares] => [name, { [name]: 1 }]));
  const zones = new Map<string, Sound<BusEntry>[]>();
  for (const bus of buses) {
    const { zone } = bus.value;
    if (zone !== undefined)
      zones
        .set(zone, zones.get(zone) ?? [])
        .get(zone)!
        .push(bus);
  }
  for (const [zone, own] of zones) {
    const shares = sharesOf(own) ?? (own.length === 1 ? { [own[0].value.name]: 1 } : undefined);
    if (shares) places.set(zone, shares);
  }
  const shares = sharesOf(buses);
  // A bus with a share has no column of its own, whose number could also be a zone's or an hour's.
  if (shares) for (const name of places.keys()) if (!zones.has(name)) places.delete(name);
  return { buses, lines, whole: source.problems.count === before, shares, places };
}

function branchesOf(source: Source, entries: readonly Sound<LineEntry>[]): (Link & Partial<Line>)[] {
  const unnamed = new Map<string, number>();
  return entries.map(({ value, locate, spell }) => {
    const { from, to, reactance, limitMw = Infinity, tapRatio = 1, shiftMw } = value;
    const ends = `${from}-${to}`;
    if (value.name === undefined) unnamed.set(ends, (unnamed.get(ends) ?? 0) + 1);
    const name = value.name ?? (unnamed.get(ends) === 1 ? ends : `${ends} ${unnamed.get(ends)}`);
    if (reactance === undefined && (shiftMw || tapRatio !== 1)) {
      const key = shiftMw ? "shiftMw" : "tapRatio";
      const message = `line ${show(name)}: it has ${spell(key)}, but no reactance`;
      source.problems.add({ ...locate([key]), message, remedy: "Give its reactance." });
    }
    return {
      name,
      from,
      to,
      ...(limitMw < LIMITS.mw && { limitMw }),
      ...(reactance !== undefined && { reactance: reactance * tapRatio }),
      ...(shiftMw ? { shiftMw } : {}),
    };
  });
}

/** A misspelt end of a line would otherwise make a bus of its own. */
function noteDeadEnds(source: Source, { buses, lines, links, loads }: Network, units: readonly Unit[]): void {
  const uses = new Map(buses.map(({ name }) => [name, 0]));
  const ends = [...lines, ...links].flatMap(({ from, to }) => [from, to]);
  for (const bus of [...ends, ...units.map((unit) => unit.bus!), ...loads.flatMap(({ shares }) => Object.keys(shares))])
    uses.set(bus, uses.get(bus)! + 1);
  const dead = [...uses].filter(([, count]) => count === 1).map(([bus]) => show(bus));
  if (dead.length > 0)
    source.notes.push(
      `One line ends at each of these buses, which have nothing else: ${dead.slice(0, 10).join(", ")}. Check their spelling.`,
    );
}

function loadsOf(source: Source, { shares, places, whole }: Wiring, { demandMw, byPlace }: Demand): Load[] {
  if (byPlace) return [...byPlace].map(([place, mw]) => ({ mw, shares: places.get(place)! }));
  if (shares) return [{ mw: demandMw, shares }];
  if (whole && demandMw.some(Boolean)) {
    const remedy = "Give it a column for each bus, or give a buses table with each bus's loadShare.";
    source.report("demand", "demand is one series, so the network does not know where it lies", remedy);
  }
  return [];
}

/** `places` says where each unit was given. */
export function networkOf(
  source: Source,
  wiring: Wiring,
  demand: Demand | undefined,
  units: readonly Unit[],
  places: readonly Locate[],
): Network {
  const branches = branchesOf(source, wiring.lines);
  const isLine = (branch: Link & Partial<Line>): branch is Line => branch.reactance !== undefined;
  const network: Network = {
    buses: wiring.buses.map(({ value: { name, x, y } }) => ({
      name,
      ...(x !== undefined && y !== undefined && { x, y }),
    })),
    lines: branches.filter(isLine),
    links: branches.filter((branch) => !isLine(branch)),
    loads: demand ? loadsOf(source, wiring, demand) : [],
  };
  if (!wiring.whole) return network;
  const free = network.links.at(0);
  if (free && network.lines.length > 0 && !Array.isArray(source.outline.lines)) {
    const more = network.links.length > 1 ? ` and ${network.links.length - 1} more have` : " has";
    source.notes.push(
      `Line ${show(free.name)}${more} no reactance. Such a line is a link, whose flow the operator chooses.`,
    );
  }
  const rowOf = (lines: boolean) => {
    const rows = wiring.lines.filter((_, i) => isLine(branches[i]) === lines);
    return (i: number, field: string) => rows[i]?.locate([field]) ?? source.locate(["lines"]);
  };
  const buses = (i: number) => wiring.buses[i]?.locate(["name"]) ?? source.locate(["buses"]);
  const at = { buses, lines: rowOf(true), links: rowOf(false), units: (i: number) => places[i](["bus"]) };
  checkNetwork(network, units, at, source.problems);
  if (!source.has("buses") && source.problems.count === 0) noteDeadEnds(source, network, units);
  return network;
}
