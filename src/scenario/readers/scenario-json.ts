// A Scenario as one JSON file, which needs no other file to be run again.
import { rename, rm, writeFile } from "node:fs/promises";
import { z } from "zod";
import { InputError } from "../../base/input-error.js";
import type { Unit } from "../../market/unit.js";
import { priceRange, withFuelRise } from "../fuel.js";
import { isRecord } from "../json.js";
import { sum } from "../../market/schedule.js";
import { checkNetwork } from "../network-checks.js";
import { LIMITS } from "../limits.js";
import { parseOrThrow, pathText, Problems, show, type Locate, type Path } from "../problems.js";
import { amount, finite, limitMw, money, mw, NO_CONTROLS, periodCount, seriesOf, signedMw } from "../quantities.js";
import type { Scenario } from "../scenario.js";
import { settingsSchema, type SettingsInput } from "../settings.js";
import { checkFleet, checkUnit, type UnitSource } from "../unit-checks.js";

const FORMAT = "uplift-scenario";
/** Version 2 adds the network, stores, actuals and costs by period. A file of version 1 is also one of version 2. */
const VERSIONS: readonly unknown[] = [1, 2];

const periodHours = z.number().min(0.01).max(24);
/** Longer than a name in a table, as a count adds to it. */
const label = z.string().min(1).max(250).regex(NO_CONTROLS);
const participant = { name: label, owner: label, technology: label, bus: label.optional(), periodHours };
const filled = (value: z.ZodNumber) => seriesOf(value).pipe(z.array(value).min(1).max(LIMITS.periods));
const points = <Point extends z.ZodType>(point: Point) => z.array(point).min(1).max(LIMITS.curvePoints);

const storeSchema = z.strictObject({
  kind: z.literal("store"),
  ...participant,
  maxChargeMw: mw,
  maxDischargeMw: mw,
  capacityMwh: mw,
  openingMwh: mw,
  endMinimumMwh: mw,
  chargeEfficiency: finite,
  dischargeEfficiency: finite,
  dischargeCostPerMwh: amount,
  holdsReserve: z.boolean(),
  inflowMw: seriesOf(mw).optional(),
  availableMw: seriesOf(mw).optional(),
});

const unitSchema = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: z.literal("thermal"),
    ...participant,
    minMw: mw,
    maxMw: mw,
    rampUpMw: limitMw,
    rampDownMw: limitMw,
    startupLimitMw: limitMw,
    shutdownLimitMw: limitMw,
    minUpPeriods: periodCount,
    minDownPeriods: periodCount,
    mustRun: z.boolean(),
    costCurve: points(z.strictObject({ mw, costPerHour: money })),
    startCosts: points(z.strictObject({ offPeriods: periodCount, cost: amount })),
    initial: z.strictObject({ on: z.boolean(), periods: periodCount, outputMw: mw }),
    availableMw: seriesOf(mw).optional(),
    adderPerMwh: seriesOf(money).optional(),
    maxReserveMw: mw.optional(),
    fuel: z
      .strictObject({ risePerHeat: seriesOf(money), heatPerHour: points(amount), startHeat: points(amount) })
      .optional(),
  }),
  z.strictObject({
    kind: z.literal("renewable"),
    ...participant,
    minMw: seriesOf(mw),
    maxMw: seriesOf(mw),
    costPerMwh: seriesOf(money).optional(),
    actualMw: seriesOf(mw).optional(),
  }),
  storeSchema,
  z.strictObject({
    kind: z.literal("bid"),
    ...participant,
    quantityMw: seriesOf(mw),
    valuePerMwh: seriesOf(money),
    divisible: z.boolean(),
  }),
]);

const fuelUse = z.strictObject({ unit: label, heatPerHour: points(amount), startHeat: points(amount) });
const period = z.int().min(1);

const link = z.strictObject({ name: label, from: label, to: label, limitMw: mw.optional() });
/** Not z.record, which drops a bus named `__proto__`. */
const shares = z.custom<Record<string, number>>(
  (value) => isRecord(value) && Object.values(value).every(Number.isFinite),
  "is not a set of shares\nGive a number for each bus.",
);
const networkSchema = z.strictObject({
  buses: z
    .array(z.strictObject({ name: label, x: finite.optional(), y: finite.optional() }))
    .min(1)
    .max(LIMITS.buses),
  lines: z.array(link.extend({ reactance: finite, shiftMw: signedMw.optional() })).max(LIMITS.lines),
  links: z.array(link).max(LIMITS.lines),
  loads: z.array(z.strictObject({ mw: seriesOf(signedMw), shares })),
});

const text = z.string().optional();
const problemList = z.array(z.strictObject({ file: text, place: text, message: z.string(), remedy: text }));
const extra = <Part extends z.ZodType>(part: Part) =>
  z.union([part, z.strictObject({ problems: problemList })]).optional();
const extrasSchema = z.strictObject({
  network: extra(z.strictObject({ network: networkSchema, unitBuses: z.array(z.tuple([label, label])) })),
  storage: extra(z.strictObject({ stores: z.array(storeSchema) })),
  actuals: extra(
    z.strictObject({
      actualMw: z.array(z.tuple([label, seriesOf(mw)])),
      actualDemandMw: seriesOf(signedMw).optional(),
    }),
  ),
});

const scenarioSchema = z.strictObject({
  name: z.string().min(1),
  description: z.string().optional(),
  firstDate: z.iso.date().optional(),
  periodHours,
  demandMw: filled(signedMw),
  reserveMw: seriesOf(mw),
  units: z.array(unitSchema).max(LIMITS.units),
  network: networkSchema.optional(),
  actualDemandMw: seriesOf(signedMw).optional(),
  firstInstant: text,
  timeZone: text,
  currency: label.optional(),
  fuels: z.array(z.strictObject({ name: label, price: filled(money), users: z.array(fuelUse) })).optional(),
  outages: z
    .array(z.strictObject({ unit: label, firstPeriod: period, lastPeriod: period, availableMw: mw }))
    .optional(),
  outageRisks: z
    .array(z.strictObject({ unit: label, rate: amount.lt(1), repairPeriods: periodCount.min(1), availableMw: mw }))
    .optional(),
  extras: extrasSchema.optional(),
  unsupported: problemList.optional(),
  settings: settingsSchema,
  notes: z.array(z.string()),
});

/** What the parts of a scenario say about each other. */
function checkLinks(scenario: Scenario, at: Locate, problems: Problems): void {
  const periods = scenario.demandMw.length;
  const units = new Map(scenario.units.map((unit) => [unit.name, unit]));
  const expect = (holds: boolean, path: Path, message: string): boolean => {
    if (!holds) problems.add({ ...at(path), message, remedy: "Correct it, or write the file again from its source." });
    return holds;
  };
  const fullLength = (series: readonly number[], path: Path): boolean =>
    expect(series.length === periods, path, `has ${series.length} values for ${periods} periods`);
  fullLength(scenario.reserveMw, ["reserveMw"]);
  if (scenario.actualDemandMw) fullLength(scenario.actualDemandMw, ["actualDemandMw"]);
  if (scenario.network) {
    const place = (key: string) => (i: number) => at(["network", key, i]);
    const source = { buses: place("buses"), lines: place("lines"), links: place("links") };
    checkNetwork(scenario.network, scenario.units, { ...source, units: (i) => at(["units", i]) }, problems);
    const buses = new Set(scenario.network.buses.map(({ name }) => name));
    scenario.network.loads.forEach((load, i) => {
      const [path, stray] = [["network", "loads", i], Object.keys(load.shares).find((bus) => !buses.has(bus))];
      fullLength(load.mw, path);
      expect(stray === undefined, path, `unknown bus ${show(stray)}`);
      expect(Math.abs(sum(Object.values(load.shares)) - 1) < 1e-6, path, "its shares do not sum to 1");
    });
  }
  scenario.units.forEach(({ periodHours: hours }, i) =>
    expect(hours === scenario.periodHours, ["units", i, "periodHours"], `${hours} is not ${scenario.periodHours}`),
  );
  for (const key of ["outages", "outageRisks"] as const) {
    scenario[key]?.forEach(({ unit }, i) =>
      expect((units.get(unit)?.kind ?? "bid") !== "bid", [key, i, "unit"], `${show(unit)} is not a producing unit`),
    );
  }
  scenario.outages?.forEach(({ firstPeriod, lastPeriod }, i) =>
    expect(firstPeriod <= lastPeriod, ["outages", i], `ends at ${lastPeriod}, before it begins at ${firstPeriod}`),
  );
  scenario.fuels?.forEach(({ price, users }, f) => {
    fullLength(price, ["fuels", f, "price"]);
    const rises = priceRange(price).map((extreme) => extreme - price[0]);
    users.forEach((use, i) => {
      const path = ["fuels", f, "users", i];
      const unit = units.get(use.unit);
      units.delete(use.unit);
      if (unit?.kind !== "thermal")
        return expect(false, path, `${show(use.unit)} is no thermal unit, or has two fuels`);
      const fits = use.heatPerHour.length === unit.costCurve.length && use.startHeat.length === unit.startCosts.length;
      if (!expect(fits, path, "does not have one heat for each cost point and each start")) return;
      const source: UnitSource = { locate: () => at(path), spell: (field) => field };
      for (const rise of rises) if (rise !== 0) checkUnit(withFuelRise(unit, use, rise), periods, source, problems);
    });
  });
}

export function isScenarioJson(json: unknown): json is Record<string, unknown> {
  return isRecord(json) && json.format === FORMAT;
}

/** Reads what `scenarioJson` made. `file` is for messages. */
export function parseScenarioJson(json: unknown, file: string): Scenario {
  const { format, version, ...body } = isRecord(json) ? json : ({} as Record<string, unknown>);
  if (format !== FORMAT || !VERSIONS.includes(version)) {
    throw new InputError({
      file,
      message: `has format ${show(format)} and version ${show(version)}, not "${FORMAT}" and ${VERSIONS.join(" or ")}`,
      remedy: "A later version needs a newer uplift-lab.",
    });
  }
  const at: Locate = (path) => ({ file, place: pathText(path) });
  const given = parseOrThrow(scenarioSchema, body, at);
  const problems = new Problems();
  const names = given.units.map(({ name }) => name);
  checkFleet(names, (path) => at(["units", ...path]), problems);
  const units = given.units.map((unit: Unit, i) => {
    const source: UnitSource = { locate: () => at(["units", i]), spell: (field) => field };
    return checkUnit(unit, given.demandMw.length, source, problems);
  });
  const scenario = { ...given, units, settings: body.settings as SettingsInput };
  checkLinks(scenario, at, problems);
  problems.throwIfAny();
  return scenario;
}

export function scenarioJson(scenario: Scenario): Scenario & { format: string; version: number } {
  return { format: FORMAT, version: 2, ...scenario };
}

/** Writes the whole file or, if it fails, leaves the path as it was. */
export async function writeScenarioJson(path: string, scenario: Scenario): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    await writeFile(partial, `${JSON.stringify(scenarioJson(scenario))}\n`, { flush: true });
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}
