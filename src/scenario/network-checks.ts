// What clearing relies on in a network. Every reader passes its network through here.
import type { Line, Link, Network } from "../market/network.js";
import type { Unit } from "../market/unit.js";
import { nameRemedy } from "../base/names.js";
import { LIMITS } from "./limits.js";
import { show, type Locate, type Problems } from "./problems.js";

type Place = ReturnType<Locate>;

/** Where the parts of a network are in their files. Each index is into the list of that name. */
export interface NetworkSource {
  buses(index: number): Place;
  lines(index: number, field: keyof Line): Place;
  links(index: number, field: keyof Link): Place;
  units(index: number): Place;
}

/** Throws if there are too many. Call it before the entries are read. */
export function checkCount(what: "buses" | "lines", count: number, place: Place, problems: Problems): void {
  if (count <= LIMITS[what]) return;
  const message = `there are ${count} ${what}, and the limit is ${LIMITS[what]}`;
  problems.add({ ...place, message, remedy: "Reduce the network, or merge its buses into zones." });
  throw problems.error();
}

/** The nearest name is sought only while that is cheap. */
export function busRemedy(bus: string, buses: ReadonlySet<string>, problems: Problems): string {
  if (buses.size === 0) return "List the network's buses.";
  return problems.count > 20 ? "Use the name of a bus." : nameRemedy(bus, [...buses]);
}

function checkBranches(network: Network, buses: Set<string>, source: NetworkSource, problems: Problems): void {
  const seen = new Set<string>();
  for (const key of ["lines", "links"] as const) {
    network[key].forEach((branch: Link & Partial<Line>, i) => {
      const { name, from, to, reactance } = branch;
      const report = (field: keyof Line, message: string, remedy: string): void => {
        const place = source[key](i, field as keyof Link);
        problems.add({ ...place, message: `${key.slice(0, -1)} ${show(name)}: ${message}`, remedy }, `${key} ${field}`);
      };
      if (seen.has(name)) report("name", "another line or link has its name", "Give each its own name.");
      seen.add(name);
      for (const end of ["from", "to"] as const) {
        if (buses.has(branch[end])) continue;
        report(end, `unknown bus ${show(branch[end])}`, busRemedy(branch[end], buses, problems));
      }
      if (from === to) report("to", `it runs from bus ${show(from)} to itself`, "Correct one end, or remove it.");
      const size = Math.abs(reactance ?? 1);
      if (size >= 1 / LIMITS.reactance && size <= LIMITS.reactance) return;
      const remedy = "Give its reactance, merge its two buses, or make it a link, whose flow the operator chooses.";
      report("reactance", `its reactance is ${reactance}, from which no flow can be found`, remedy);
    });
  }
}

/** Reports what is wrong with the network, and each unit that is not on it. */
export function checkNetwork(
  network: Network,
  units: readonly Pick<Unit, "name" | "bus">[],
  source: NetworkSource,
  problems: Problems,
): void {
  checkCount("buses", network.buses.length, source.buses(0), problems);
  checkCount("lines", network.lines.length + network.links.length, source.lines(0, "name"), problems);
  const buses = new Set<string>();
  network.buses.forEach(({ name }, i) => {
    const remedy = "Give each its own name.";
    if (buses.has(name)) problems.add({ ...source.buses(i), message: `two buses are named ${show(name)}`, remedy });
    buses.add(name);
  });
  checkBranches(network, buses, source, problems);
  units.forEach(({ name, bus }, i) => {
    if (bus !== undefined && buses.has(bus)) return;
    const [fault, remedy] =
      bus === undefined
        ? ["it has no bus", "On a network, give every unit, store and bid its bus."]
        : [`unknown bus ${show(bus)}`, busRemedy(bus, buses, problems)];
    problems.add({ ...source.units(i), message: `unit ${show(name)}: ${fault}`, remedy }, "unit's bus");
  });
}

/** The groups of buses that neither a line nor a link joins to each other. */
function separateParts({ buses, lines, links }: Network): string[][] {
  const neighbours = new Map(buses.map(({ name }): [string, string[]] => [name, []]));
  for (const { from, to, limitMw } of [...lines, ...links]) {
    if (limitMw === 0) continue;
    neighbours.get(from)!.push(to);
    neighbours.get(to)!.push(from);
  }
  const reached = new Set<string>();
  return buses.flatMap(({ name }) => {
    if (reached.has(name)) return [];
    const part = new Set([name]);
    for (const bus of part) {
      reached.add(bus);
      for (const next of neighbours.get(bus)!) part.add(next);
    }
    return [[...part]];
  });
}

const listed = (names: readonly string[]): string =>
  `${names.slice(0, 5).map(show).join(", ")}${names.length > 5 ? ` and ${names.length - 5} more` : ""}`;

/** Warns of the first few islands that have load and nothing to serve it, and of other buses that stand alone. */
export function islandWarnings(network: Network, units: readonly Unit[]): string[] {
  const supplied = new Set(units.filter(({ kind }) => kind !== "bid").map(({ bus }) => bus));
  const loaded = new Set<string>();
  for (const { mw, shares } of network.loads) {
    const [draws, feeds] = [mw.some((own) => own > 0), mw.some((own) => own < 0)];
    for (const [bus, share] of Object.entries(shares)) {
      if (share !== 0 && (share > 0 ? draws : feeds)) loaded.add(bus);
      if (share !== 0 && (share > 0 ? feeds : draws)) supplied.add(bus);
    }
  }
  const parts = separateParts(network);
  const isStarved = (part: readonly string[]): boolean =>
    part.some((bus) => loaded.has(bus)) && !part.some((bus) => supplied.has(bus));
  const starved = parts
    .filter(isStarved)
    .slice(0, 10)
    .map(
      (part) =>
        `The island of ${part.length > 1 ? "buses" : "bus"} ${listed(part)} has load, but no unit, and no line or link to one. Its load will go unserved.`,
    );
  const alone = parts.length === 1 ? [] : parts.filter((part) => part.length === 1 && !isStarved(part)).flat();
  return alone.length === 0
    ? starved
    : [...starved, `No line or link reaches these buses, so each balances alone: ${listed(alone)}.`];
}
