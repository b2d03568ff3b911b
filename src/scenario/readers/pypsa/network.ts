// PyPSA's buses, lines, transformers and links.
import { checkCount } from "../../network-checks.js";
import { show } from "../../problems.js";
import type { Component, PypsaFolder } from "./components.js";

/** Reactances are kept per unit on this base. */
const BASE_MVA = 100;

/** Ohms for each km of the standard types of overhead transmission line. */
const LINE_TYPES: readonly [string, number][] = [
  ["Al/St 240/40 2-bundle 220.0", 0.301],
  ["Al/St 240/40 3-bundle 300.0", 0.265],
  ["Al/St 240/40 4-bundle 380.0", 0.246],
  ["Al/St 560/50 4-bundle 750.0", 0.276],
];

const LINK_DEFAULTS = {
  p_nom_extendable: false,
  committable: false,
  maintainable: false,
  efficiency: 1,
  marginal_cost: 0,
  marginal_cost_quadratic: 0,
  ramp_limit_up: NaN,
  ramp_limit_down: NaN,
  delay: 0,
};

/** Gives each name once. In PyPSA a line and a transformer, or a generator and a store, may share one. */
export function namer(): (component: Component, kind: string) => string {
  const kinds = new Map<string, string>();
  return ({ name }, kind) => {
    if (!kinds.has(name)) kinds.set(name, kind);
    return kinds.get(name) === kind ? name : `${kind} ${name}`;
  };
}

const ends = (branch: Component) => ({ from: branch.text("bus0"), to: branch.text("bus1") });

function rating(branch: Component): number {
  branch.expect({ s_nom_extendable: false });
  if (["v_ang_min", "v_ang_max"].some((key) => Number.isFinite(branch.number(key, Infinity)))) {
    branch.draft.note("Limits on angle differences (v_ang_min, v_ang_max) are left out");
  }
  return branch.number("s_nom", 0) * branch.constant("s_max_pu", 1);
}

/** In ohms. On a DC network, resistance takes the place of reactance. */
function impedance(line: Component, isDirect: boolean, types: ReadonlyMap<string, number>): number | undefined {
  const type = line.text("type");
  if (type === "") return line.number(isDirect ? "r" : "x", 0);
  if (types.has(type) && !isDirect)
    return (types.get(type)! * line.number("length", 0)) / line.number("num_parallel", 1);
  return void line.fail(
    `the line type ${show(type)} is not known`,
    "Add it to line_types.csv, or clear the type and give x.",
  );
}

/** `fixesFlow` checks a link's p_set. */
export async function addNetwork(folder: PypsaFolder, fixesFlow: (link: Component) => void): Promise<void> {
  const { draft } = folder;
  const buses = await folder.components("buses");
  const lines = await folder.components("lines", ["s_max_pu"]);
  checkCount("buses", buses.length, { file: buses[0]?.place.file }, draft.problems);
  checkCount("lines", lines.length, { file: lines[0]?.place.file }, draft.problems);
  for (const bus of buses) {
    const [x, y] = [bus.number("x", 0), bus.number("y", 0)];
    draft.addBus({ name: bus.name, ...((x !== 0 || y !== 0) && { x, y }) }, bus.place);
    if (!/^(|AC|DC|electricity)$/i.test(bus.text("carrier")))
      bus.unsupported("carrier", "other than electricity is not modelled");
  }
  const byName = new Map(buses.map((bus) => [bus.name, bus]));
  const ownTypes = (await folder.components("line_types")).map(
    (type) => [type.name, type.number("x_per_length", 0)] as const,
  );
  const types = new Map([...LINE_TYPES, ...ownTypes]);
  const nameOf = namer();
  for (const line of lines) {
    const bus = byName.get(line.text("bus0"));
    const ohms = impedance(line, bus?.text("carrier") === "DC", types);
    if (ohms === undefined) continue;
    const reactance = (BASE_MVA * ohms) / (bus?.number("v_nom", 1) ?? 1) ** 2;
    draft.addBranch({ name: nameOf(line, "line"), ...ends(line), reactance, limitMw: rating(line) }, line.place);
  }
  for (const transformer of await folder.components("transformers", ["s_max_pu", "phase_shift"])) {
    if (transformer.text("type") !== "") {
      transformer.fail("a transformer's type is not read", "Clear the type, and give x and s_nom.");
      continue;
    }
    transformer.expect({ phase_shift_min: 0, phase_shift_max: 0 });
    const reactance =
      (BASE_MVA * transformer.number("x", 0) * transformer.number("tap_ratio", 1)) / transformer.number("s_nom", 0);
    const shiftMw = (-BASE_MVA * transformer.constant("phase_shift", 0) * Math.PI) / 180 / reactance;
    const name = nameOf(transformer, "transformer");
    draft.addBranch(
      { name, ...ends(transformer), reactance, limitMw: rating(transformer), shiftMw },
      transformer.place,
    );
  }
  for (const link of await folder.components("links", [
    ...Object.keys(LINK_DEFAULTS),
    "p_min_pu",
    "p_max_pu",
    "p_set",
  ])) {
    link.expect(LINK_DEFAULTS);
    fixesFlow(link);
    if (link.text("bus2") !== "") link.unsupported("bus2");
    const [low, high] = [link.constant("p_min_pu", 0), link.constant("p_max_pu", 1)];
    if (low !== -high) link.unsupported("p_min_pu", "other than -p_max_pu, as on a one-way link, is not modelled");
    const limitMw = Math.max(high, -low) * link.number("p_nom", 0);
    draft.addBranch({ name: nameOf(link, "link"), ...ends(link), limitMw }, link.place);
  }
}
