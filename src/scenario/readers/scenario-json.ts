// A Scenario as one JSON file, which needs no other file to be run again.
import { rename, rm, writeFile } from "node:fs/promises";
import { z } from "zod";
import { InputError } from "../../base/input-error.js";
import { priceRange, withFuelRise } from "../fuel.js";
import { scenarioInUse } from "../in-use.js";
import { isRecord } from "../json.js";
import { parseOrThrow, pathText, Problems, show, type Locate, type Path } from "../problems.js";
import { amount, money, mw, periodCount, seriesOf, signedMw } from "../quantities.js";
import type { Scenario } from "../scenario.js";
import { settingsSchema, type SettingsInput } from "../settings.js";
import { checkUnit, type UnitSource } from "../unit-checks.js";
import {
  checkMarket,
  expecter,
  filled,
  label,
  marketSchema,
  networkSchema,
  points,
  storeSchema,
} from "./market-json.js";

const FORMAT = "uplift-scenario";
/** Version 2 adds the network, stores, actuals and costs by period. A file of version 1 is also one of version 2. */
const VERSIONS: readonly unknown[] = [1, 2];

const fuelUse = z.strictObject({ unit: label, heatPerHour: points(amount), startHeat: points(amount) });
const period = z.int().min(1);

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
  ...marketSchema.shape,
  actualDemandMw: seriesOf(signedMw).optional(),
  firstInstant: text,
  skippedDates: z.array(z.iso.date()).optional(),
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
  const expect = expecter(at, problems);
  const fullLength = (series: readonly number[], path: Path): boolean =>
    expect(series.length === periods, path, `has ${series.length} values for ${periods} periods`);
  if (scenario.actualDemandMw) fullLength(scenario.actualDemandMw, ["actualDemandMw"]);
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
  const scenario = checkMarket({ ...given, settings: body.settings as SettingsInput }, at, problems);
  checkLinks(scenario, at, problems);
  if (scenario.extras && problems.count === 0) {
    const isSound = (part?: object): boolean => part !== undefined && !("problems" in part);
    const { network, storage, actuals } = scenario.extras;
    const parts = { network: isSound(network), storage: isSound(storage), realTime: isSound(actuals) };
    const [whole, inExtras] = [scenarioInUse(scenario, { ...parts, unsupported: "ignore" }), () => at(["extras"])];
    checkLinks(checkMarket(whole, inExtras, problems), inExtras, problems);
  }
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
