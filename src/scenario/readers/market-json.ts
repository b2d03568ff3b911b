// A Market as plain data from outside: in a stored scenario, from a program, or as another tool's reader made it.
import { z } from "zod";
import type { Market } from "../../market/market.js";
import { sum } from "../../market/schedule.js";
import { isRecord } from "../json.js";
import { LIMITS } from "../limits.js";
import { checkNetwork } from "../network-checks.js";
import { parseOrThrow, pathText, Problems, show, type Locate, type Path } from "../problems.js";
import { amount, finite, limitMw, money, mw, NO_CONTROLS, periodCount, seriesOf, signedMw } from "../quantities.js";
import { checkFleet, checkUnit } from "../unit-checks.js";

const periodHours = z.number().min(0.01).max(24);
/** Longer than a name in a table, as a count adds to it. */
export const label = z.string().min(1).max(250).regex(NO_CONTROLS);
const participant = { name: label, owner: label, technology: label, bus: label.optional(), periodHours };
export const filled = (value: z.ZodNumber): z.ZodType<number[]> =>
  seriesOf(value).pipe(z.array(value).min(1).max(LIMITS.periods));
export const points = <Point extends z.ZodType>(point: Point): z.ZodArray<Point> =>
  z.array(point).min(1).max(LIMITS.curvePoints);

export const storeSchema = z.strictObject({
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

export const unitSchema = z.discriminatedUnion("kind", [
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

const link = z.strictObject({ name: label, from: label, to: label, limitMw: mw.optional() });
/** Not z.record, which drops a bus named `__proto__`. */
const shares = z.custom<Record<string, number>>(
  (value) => isRecord(value) && Object.values(value).every(Number.isFinite),
  "is not a set of shares\nGive a number for each bus.",
);
export const networkSchema = z.strictObject({
  buses: z
    .array(z.strictObject({ name: label, x: finite.optional(), y: finite.optional() }))
    .min(1)
    .max(LIMITS.buses),
  lines: z.array(link.extend({ reactance: finite, shiftMw: signedMw.optional() })).max(LIMITS.lines),
  links: z.array(link).max(LIMITS.lines),
  loads: z.array(z.strictObject({ mw: seriesOf(signedMw), shares })),
});

export const marketSchema = z.object({
  periodHours,
  demandMw: filled(signedMw),
  reserveMw: seriesOf(mw),
  units: z.array(unitSchema).max(LIMITS.units),
  network: networkSchema.optional(),
});

/** Reports the fault unless the claim holds, and returns whether it does. */
export function expecter(at: Locate, problems: Problems): (holds: boolean, path: Path, message: string) => boolean {
  return (holds, path, message) => {
    if (!holds) problems.add({ ...at(path), message, remedy: "Correct it where it was made." });
    return holds;
  };
}

/** Reports what the market's parts say about each other. Returns it with its units as the solvers expect them. */
export function checkMarket<Given extends Market>(market: Given, at: Locate, problems: Problems): Given {
  const { demandMw, reserveMw, network } = market;
  const expect = expecter(at, problems);
  const fullLength = ({ length }: readonly number[], path: Path): boolean =>
    expect(length === demandMw.length, path, `has ${length} values for ${demandMw.length} periods`);
  const names = market.units.map(({ name }) => name);
  checkFleet(names, (path) => at(["units", ...path]), problems);
  const units = market.units.map((unit, i) => {
    const hours = unit.periodHours;
    expect(hours === market.periodHours, ["units", i, "periodHours"], `${hours} is not ${market.periodHours}`);
    return checkUnit(unit, demandMw.length, { locate: () => at(["units", i]), spell: (field) => field }, problems);
  });
  fullLength(reserveMw, ["reserveMw"]);
  if (!network) return { ...market, units };
  const place = (key: string) => (i: number) => at(["network", key, i]);
  const source = { buses: place("buses"), lines: place("lines"), links: place("links") };
  checkNetwork(network, units, { ...source, units: (i) => at(["units", i]) }, problems);
  const buses = new Set(network.buses.map(({ name }) => name));
  network.loads.forEach((load, i) => {
    const [path, stray] = [["network", "loads", i], Object.keys(load.shares).find((bus) => !buses.has(bus))];
    fullLength(load.mw, path);
    expect(stray === undefined, path, `unknown bus ${show(stray)}`);
    expect(Math.abs(sum(Object.values(load.shares)) - 1) < 1e-6, path, "its shares do not sum to 1");
  });
  return { ...market, units };
}

/** A program may keep keys of its own on its units. */
const programsMarket = marketSchema.extend({
  units: z
    .array(z.discriminatedUnion("kind", unitSchema.options.map((kind) => kind.strip()) as never))
    .max(LIMITS.units),
});

/** A copy of a program's market, checked as one from a file is. */
export function parseMarket(given: unknown): Market {
  const at: Locate = (path) => ({ place: pathText(["market", ...path]) });
  const problems = new Problems();
  const market = checkMarket(parseOrThrow(programsMarket, given, at) as Market, at, problems);
  problems.throwIfAny();
  return structuredClone(market);
}
