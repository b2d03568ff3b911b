// The JSON format of Power Grid Lib - Unit Commitment (github.com/power-grid-lib/pglib-uc). Periods are hours.
import { z } from "zod";
import type { Market } from "../../market/market.js";
import { zeros } from "../../market/schedule.js";
import type { RenewableUnit, ThermalUnit, Unit } from "../../market/unit.js";
import { isRecord, readJson } from "../json.js";
import { LIMITS } from "../limits.js";
import { parseOrThrow, pathText, Problems, show, type Locate } from "../problems.js";
import { amount, busName, flag, label, limitMw, money, mw, periodCount, seriesOf, signedMw } from "../quantities.js";
import { guessTechnology } from "../technology.js";
import { checkFleet, checkUnit, type UnitField } from "../unit-checks.js";
import { readNetwork, STORE_SPELLING, storeSchema, storeUnit } from "./pglib-grid.js";

/** Not z.record, which drops a unit named `__proto__`. */
const byName = z.custom<Record<string, unknown>>(isRecord, {
  error: ({ input }) =>
    input === undefined ? undefined : `${show(input)} is not a set of keys\nKey its entries by name.`,
});

const caseSchema = z.strictObject({
  name: z.unknown().optional(),
  description: z.unknown().optional(),
  time_periods: z.int().min(1).max(LIMITS.periods),
  demand: seriesOf(signedMw),
  reserves: seriesOf(mw).nullish(),
  thermal_generators: byName,
  renewable_generators: byName.nullish(),
  storage_units: byName.nullish(),
  buses: byName.nullish(),
  lines: byName.nullish(),
  links: byName.nullish(),
});

const thermalSchema = z.strictObject({
  name: z.unknown().optional(),
  bus: busName.optional(),
  must_run: flag,
  power_output_minimum: mw,
  power_output_maximum: mw,
  ramp_up_limit: limitMw,
  ramp_down_limit: limitMw,
  ramp_startup_limit: limitMw,
  ramp_shutdown_limit: limitMw,
  time_up_minimum: periodCount,
  time_down_minimum: periodCount,
  power_output_t0: mw,
  unit_on_t0: flag,
  time_up_t0: periodCount,
  time_down_t0: periodCount,
  startup: z.array(z.strictObject({ lag: periodCount, cost: amount })).max(LIMITS.curvePoints),
  piecewise_production: z
    .array(z.strictObject({ mw, cost: money }))
    .min(1)
    .max(LIMITS.curvePoints),
});

const renewableSchema = z.strictObject({
  name: z.unknown().optional(),
  bus: busName.optional(),
  power_output_minimum: seriesOf(mw),
  power_output_maximum: seriesOf(mw),
});

const SPELLING: Partial<Record<UnitField, string>> = {
  ...STORE_SPELLING,
  minMw: "power_output_minimum",
  maxMw: "power_output_maximum",
  startupLimitMw: "ramp_startup_limit",
  shutdownLimitMw: "ramp_shutdown_limit",
  costCurve: "piecewise_production",
  startCosts: "startup",
  "initial.outputMw": "power_output_t0",
};

const GROUPS = { thermal: "thermal_generators", renewable: "renewable_generators", store: "storage_units" } as const;
type Kind = keyof typeof GROUPS;

function participant<Own extends Kind>(name: string, kind: Own) {
  return { kind, name, owner: name, technology: guessTechnology(name, kind), periodHours: 1 };
}

function thermalUnit(name: string, given: z.output<typeof thermalSchema>): ThermalUnit {
  const starts = given.startup.length > 0 ? given.startup : [{ lag: 1, cost: 0 }];
  return {
    ...participant(name, "thermal"),
    minMw: given.power_output_minimum,
    maxMw: given.power_output_maximum,
    rampUpMw: given.ramp_up_limit,
    rampDownMw: given.ramp_down_limit,
    startupLimitMw: given.ramp_startup_limit,
    shutdownLimitMw: given.ramp_shutdown_limit,
    minUpPeriods: given.time_up_minimum,
    minDownPeriods: given.time_down_minimum,
    mustRun: given.must_run,
    costCurve: given.piecewise_production.map((point) => ({ mw: point.mw, costPerHour: point.cost })),
    startCosts: starts.map(({ lag, cost }) => ({ offPeriods: lag, cost })),
    initial: {
      on: given.unit_on_t0,
      periods: given.unit_on_t0 ? given.time_up_t0 : given.time_down_t0,
      outputMw: given.power_output_t0,
    },
  };
}

function renewableUnit(name: string, given: z.output<typeof renewableSchema>): RenewableUnit {
  return { ...participant(name, "renewable"), minMw: given.power_output_minimum, maxMw: given.power_output_maximum };
}

/** A pglib-uc case, or an object that holds one under `instance`. `file` is for messages. */
export function parseCase(json: unknown, file: string): Market {
  const wrapped = isRecord(json) && "instance" in json;
  const at: Locate = (path) => ({ file, place: pathText(wrapped ? ["instance", ...path] : path) });
  const given = parseOrThrow(caseSchema, wrapped ? json.instance : json, at);
  const periods = given.time_periods;
  const problems = new Problems();
  for (const key of ["demand", "reserves"] as const) {
    const length = given[key]?.length ?? periods;
    const message = `has ${length} values, but time_periods is ${periods}`;
    if (length !== periods) problems.add({ ...at([key]), message, remedy: "Give one for each period." });
  }
  const names = Object.values(GROUPS).flatMap((group) => Object.keys(given[group] ?? {}));
  const groupOf = (name: string): string =>
    Object.values(GROUPS).findLast((group) => Object.hasOwn(given[group] ?? {}, name))!;
  checkFleet(names, ([i]) => at([i === undefined ? GROUPS.thermal : groupOf(names[i as number])]), problems);

  function read<Given extends { bus?: string }>(
    group: (typeof GROUPS)[Kind],
    schema: z.ZodType<Given>,
    build: (name: string, given: Given) => Unit,
  ): Unit[] {
    return Object.entries(given[group] ?? {}).flatMap(([name, entry]) => {
      const locate: Locate = (path) => at([group, name, ...path]);
      problems.parse(label, name, locate);
      const fields = problems.parse(schema, entry, locate);
      if (!fields) return [];
      const unit = { ...build(name, fields), ...(given.buses && fields.bus !== undefined && { bus: fields.bus }) };
      if (unit.kind === "thermal" && unit.initial.periods < 1) {
        const [held, status] = unit.initial.on ? ["time_up_t0", "on"] : ["time_down_t0", "off"];
        const message = `unit ${show(name)}: ${held} is 0, but it begins ${status}`;
        problems.add({ ...locate([held]), message, remedy: "Give at least one period." });
      }
      const spell = (field: UnitField): string => SPELLING[field] ?? field;
      return [checkUnit(unit, periods, { locate, spell }, problems)];
    });
  }

  const units = [
    ...read(GROUPS.thermal, thermalSchema, thermalUnit),
    ...read(GROUPS.renewable, renewableSchema, renewableUnit),
    ...read(GROUPS.store, storeSchema, storeUnit),
  ];
  const unitAt = (i: number) => at([GROUPS[units[i].kind as Kind], units[i].name, "bus"]);
  const network = readNetwork(given, units, unitAt, at, problems);
  problems.throwIfAny();
  const reserveMw = given.reserves ?? zeros(periods);
  return { periodHours: 1, demandMw: given.demand, reserveMw, units, ...(network && { network }) };
}

/** Reads a pglib-uc file. Its thermal units come first, then its renewables and its stores. */
export async function readCase(path: string): Promise<Market> {
  return parseCase(await readJson(path), path);
}
