// The optional keys that add a network and stores to a pglib-uc case.
import { z } from "zod";
import type { Network } from "../../market/network.js";
import type { StoreUnit, Unit } from "../../market/unit.js";
import { checkCount, checkNetwork } from "../network-checks.js";
import { show, type Locate, type Problems } from "../problems.js";
import { amount, busName, finite, flag, label, limitMw, mw, seriesOf, signedMw } from "../quantities.js";
import { LIMITS } from "../limits.js";
import type { UnitField } from "../unit-checks.js";

const name = z.unknown().optional();
const busSchema = z.strictObject({
  name,
  demand: seriesOf(signedMw).nullish(),
  x: finite.optional(),
  y: finite.optional(),
});
const linkSchema = z.strictObject({ name, from: busName, to: busName, limit: limitMw.nullish() });
const lineSchema = linkSchema.extend({ reactance: finite });

export const storeSchema = z.strictObject({
  name,
  bus: busName.optional(),
  charge_maximum: mw,
  discharge_maximum: mw,
  energy_maximum: mw,
  energy_t0: mw,
  energy_end_minimum: mw.nullish(),
  charge_efficiency: finite.default(1),
  discharge_efficiency: finite.default(1),
  discharge_cost: amount.default(0),
  holds_reserve: flag.default(false),
  inflow: seriesOf(mw).nullish(),
});

export const STORE_SPELLING: Partial<Record<UnitField, string>> = {
  maxChargeMw: "charge_maximum",
  capacityMwh: "energy_maximum",
  openingMwh: "energy_t0",
  endMinimumMwh: "energy_end_minimum",
  chargeEfficiency: "charge_efficiency",
  dischargeEfficiency: "discharge_efficiency",
  inflowMw: "inflow",
};

export function storeUnit(own: string, given: z.output<typeof storeSchema>): StoreUnit {
  const inflowMw = given.inflow ?? undefined;
  return {
    kind: "store",
    name: own,
    owner: own,
    technology: given.charge_maximum === 0 && inflowMw ? "hydro" : "storage",
    periodHours: 1,
    maxChargeMw: given.charge_maximum,
    maxDischargeMw: given.discharge_maximum,
    capacityMwh: given.energy_maximum,
    openingMwh: given.energy_t0,
    endMinimumMwh: given.energy_end_minimum ?? given.energy_t0,
    chargeEfficiency: given.charge_efficiency,
    dischargeEfficiency: given.discharge_efficiency,
    dischargeCostPerMwh: given.discharge_cost,
    holdsReserve: given.holds_reserve,
    ...(inflowMw && { inflowMw }),
  };
}

type Group = "buses" | "lines" | "links";
type Given = Partial<Record<Group, Record<string, unknown> | null>> & { readonly demand: readonly number[] };

/** Buses' demands may miss the total by this much each, as rounding to 0.01 MW does. */
const ROUNDING_MW = 0.005;

function checkLoads({ loads }: Network, demand: readonly number[], at: Locate, problems: Problems): void {
  const uneven = loads.filter(({ mw: own }) => own.length !== demand.length);
  for (const { mw: own, shares } of uneven) {
    const [bus] = Object.keys(shares);
    const message = `bus ${show(bus)}: demand has ${own.length} values for ${demand.length} periods`;
    problems.add({ ...at(["buses", bus, "demand"]), message, remedy: "Give one for each period." }, "bus demand");
  }
  const totals = uneven.length > 0 ? [] : demand.map((_, t) => loads.reduce((total, load) => total + load.mw[t], 0));
  const t = totals.findIndex((total, k) => Math.abs(total - demand[k]) > ROUNDING_MW * (loads.length + 1));
  if (t < 0) return;
  const message = `their demands sum to ${Number(totals[t].toFixed(4))} MW in period ${t + 1}, but demand is ${demand[t]}`;
  problems.add({ ...at(["buses"]), message, remedy: "Make demand the sum of the buses' demands." });
}

/** The case's network, if it has one. `unitAt` says where a unit's bus is given. */
export function readNetwork(
  given: Given,
  units: readonly Unit[],
  unitAt: (index: number) => ReturnType<Locate>,
  at: Locate,
  problems: Problems,
): Network | undefined {
  const count = (group: Group): number => Object.keys(given[group] ?? {}).length;
  if (count("buses") + count("lines") + count("links") === 0) return undefined;
  checkCount("buses", count("buses"), at(["buses"]), problems);
  checkCount("lines", count("lines") + count("links"), at(["lines"]), problems);
  const before = problems.count;
  const read = <Entry>(group: Group, schema: z.ZodType<Entry>): (Entry & { name: string })[] =>
    Object.entries(given[group] ?? {}).flatMap(([own, entry]) => {
      const locate: Locate = (path) => at([group, own, ...path]);
      problems.parse(label, own, locate);
      const fields = problems.parse(schema, entry, locate);
      return fields ? [{ ...fields, name: own }] : [];
    });
  const limited = <Branch extends { limit?: number | null }>({ limit, ...branch }: Branch) => ({
    ...branch,
    ...((limit ?? Infinity) < LIMITS.mw && { limitMw: limit! }),
  });
  const buses = read("buses", busSchema);
  const network: Network = {
    buses: buses.map(({ name: own, x, y }) => ({ name: own, ...(x !== undefined && y !== undefined && { x, y }) })),
    lines: read("lines", lineSchema).map(limited),
    links: read("links", linkSchema).map(limited),
    loads: buses.flatMap(({ name: own, demand }) => (demand ? [{ mw: demand, shares: { [own]: 1 } }] : [])),
  };
  if (problems.count > before) return undefined;
  const place = (group: Group) => (i: number, field?: string) =>
    at([group, ...[network[group][i]?.name, field].filter((key) => key !== undefined)]);
  const source = { buses: place("buses"), lines: place("lines"), links: place("links"), units: unitAt };
  checkNetwork(network, units, source, problems);
  checkLoads(network, given.demand, at, problems);
  return { ...network, loads: network.loads.filter((load) => load.mw.some(Boolean)) };
}
