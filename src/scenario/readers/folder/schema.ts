// The scenario file. Validation, the reference page and the JSON Schema for editors all come from here.
import { z } from "zod";
import { isRecord } from "../../json.js";
import { LIMITS } from "../../limits.js";
import { label, money, mw, NO_CONTROLS, signedMw } from "../../quantities.js";
import { settingsSchema } from "../../settings.js";
import { MEASURES } from "../../tables/measures.js";
import { PERIOD_MINUTES } from "../../tables/time/columns.js";
import { isTimeZone } from "../../tables/time/zones.js";
import { busField, field, oneOrEach } from "./field.js";
import { busSchema, lineSchema, storeSchema } from "./grid-schema.js";
import { unitSchema } from "./unit-schema.js";

export const SCENARIO_VERSION = 1;

const path = z
  .string()
  .min(1)
  .max(1000)
  .regex(NO_CONTROLS, "holds a control character\nWrite the path with / between folders.");

export const tableSchema = z.strictObject({
  file: field(path, {
    about: "A CSV file or .xlsx workbook, from the scenario file's folder.",
    fallback: "the workbook",
  }),
  sheet: field(z.string(), {
    about: "The workbook's sheet.",
    fallback: "the only one, or the one named after the table",
  }),
  columns: field(z.record(z.string(), z.string()), {
    about: "From a header to the column's name on this page, or to `ignore`.",
    fallback: "none",
  }),
  decimal: field(z.enum(["point", "comma"]), { about: "The decimal mark.", fallback: "as the table's numbers show" }),
  dateOrder: field(z.enum(["day-first", "month-first"]), {
    about: "For dates such as 03/04/2020.",
    fallback: "as the table's dates show",
  }),
  timestamps: field(z.enum(["beginning", "ending"]), {
    about: "Which end of its period a time marks.",
    fallback: "beginning, unless the header says that it is the end",
  }),
});

export const outageSchema = z.strictObject({
  unit: field(label, {
    about: "A unit's name. The name of a row with a count means all its copies.",
    aliases: ["name", "unit name", "plant", "generator"],
  }),
  from: field(z.string(), {
    about: "When it begins: a date, or a date and time.",
    fallback: "firstPeriod",
    measure: MEASURES.date,
    aliases: ["from", "start", "start time", "start date", "first day"],
  }),
  until: field(z.string(), {
    about: "The date and time at which the unit is back.",
    fallback: "lastDay or lastPeriod",
    measure: MEASURES.date,
    aliases: ["until", "to", "end", "end time", "end date"],
  }),
  lastDay: field(z.string(), {
    about: "The last date that it is out, to the end of that day.",
    fallback: "until or lastPeriod",
  }),
  firstPeriod: field(z.int().min(1), {
    about: "Its first period, counted from 1 at the start of the data.",
    fallback: "from",
  }),
  lastPeriod: field(z.int().min(1), { about: "Its last period, included.", fallback: "until or lastDay" }),
  availableMw: field(mw, {
    about: "The capacity that is left.",
    measure: MEASURES.mw,
    fallback: "0",
    aliases: ["available", "available capacity"],
  }),
});

export const bidSchema = z.strictObject({
  name: field(label, { about: "Its own, which no unit or other bid has.", aliases: ["bid", "consumer"] }),
  quantityMw: field(oneOrEach(mw), {
    about: "What it wants: one number, or one for each period.",
    measure: MEASURES.mw,
    fallback: "its column NAME in bidSeries",
    aliases: ["quantity"],
  }),
  valuePerMwh: field(oneOrEach(money), {
    about: "The most that it will pay: one number, or one for each period.",
    measure: MEASURES.perMwh,
    fallback: "its column `NAME value` in bidSeries",
    aliases: ["value", "price"],
  }),
  divisible: field(z.boolean(), { about: "If not, it takes all of a day's quantities or none.", fallback: "yes" }),
  owner: field(label, { about: "Who acts for it.", fallback: "the bid itself", aliases: ["company"] }),
  bus: busField,
});

export const fuelSchema = z.strictObject({
  fuel: field(label, { about: "The fuel's name." }),
  price: field(oneOrEach(money), { about: "One number, or one for each day or period.", measure: MEASURES.fuelPrice }),
});

/** A table in a file, or the same data written in place. */
const tableOr = <Inline extends z.ZodType>(inline: Inline) => z.union([path, tableSchema, inline]);

/** With `entry` around the schema of each list's entries. */
function fileSchema<Entry extends z.ZodType>(entry: (schema: z.ZodObject) => Entry) {
  const records = (schema: z.ZodObject) => tableOr(z.array(entry(schema)));
  const table = z.union([path, tableSchema]);
  const demand = z.array(signedMw).min(1).max(LIMITS.periods);
  const inWorkbook = "the workbook's sheet; else required";
  return z.strictObject({
    version: field(
      z.literal(SCENARIO_VERSION, "must be 1\nWrite version: 1. A later version needs a newer uplift-lab."),
      { about: "The version of this format." },
    ),
    name: field(label, {
      about: "Names it in results.",
      fallback: "the name of the file, or of the folder of scenario.yaml",
    }),
    description: field(z.string(), { about: "What it is.", fallback: "none" }),
    periodMinutes: field(z.literal(PERIOD_MINUTES), {
      about: "The length of a period.",
      fallback: "as demand's times show, else 60",
    }),
    firstDate: field(z.iso.date(), {
      about: "The first day, as YYYY-MM-DD, for demand that has no dates.",
      fallback: "none",
    }),
    timeZone: field(label.refine(isTimeZone, "is not a time zone\nGive an IANA name, such as America/Chicago."), {
      about: "The IANA zone of times with no offset.",
      fallback: "none",
    }),
    currency: field(label, { about: "Names the money in reports, such as EUR.", fallback: "none" }),
    workbook: field(path, {
      about: "An .xlsx file with a sheet for each table that is not given below.",
      fallback: "none",
    }),
    units: field(records(unitSchema), { about: "A table, or a list of units.", fallback: inWorkbook }),
    demand: field(z.union([path, tableSchema, demand, z.record(z.string(), demand)]), {
      about: "Fixed load: a table, a number for each period, or such a list for each bus.",
      measure: MEASURES.mw,
      fallback: inWorkbook,
    }),
    actualDemand: field(tableOr(demand), {
      about: "What demand turns out to be in real time.",
      measure: MEASURES.mw,
      fallback: "demand's column actualDemandMw, else the forecast",
    }),
    reserve: field(z.union([path, tableSchema, mw, z.array(mw)]), {
      about: "Spinning reserve to hold: a table, one number, or a number for each period.",
      measure: MEASURES.mw,
      fallback: "demand's reserve column, else 0",
    }),
    reserveShare: field(z.number().min(0).max(1), {
      about: "More reserve, as a share of demand.",
      measure: MEASURES.share,
      fallback: "0",
    }),
    renewables: field(table, { about: "A table of what each renewable can produce.", fallback: "none" }),
    unitSeries: field(table, { about: "A table of prices, capacities and inflows by period.", fallback: "none" }),
    stores: field(records(storeSchema), { about: "Batteries and reservoirs: a table, or a list.", fallback: "none" }),
    lines: field(records(lineSchema), { about: "Lines and links: a table, or a list.", fallback: "none" }),
    buses: field(records(busSchema), { about: "A table, or a list.", fallback: "the ends of the lines" }),
    fuelPrices: field(records(fuelSchema), { about: "A table, or a list of fuels.", fallback: "none" }),
    outages: field(records(outageSchema), {
      about: "Scheduled outages and derates: a table, or a list.",
      fallback: "none",
    }),
    bids: field(records(bidSchema), { about: "Price-sensitive load: a table, or a list.", fallback: "none" }),
    bidSeries: field(table, { about: "A table of bids' quantities and values by period.", fallback: "none" }),
    settings: field(settingsSchema, { about: "How to run it. Flags override these.", fallback: "each setting's own" }),
  });
}

export const scenarioFileSchema = fileSchema((schema) => schema);

/** The same with its lists' entries unchecked, so that a fault in one entry hides no fault elsewhere. */
export const outlineSchema = fileSchema(() => z.unknown());

export type Outline = z.output<typeof outlineSchema>;

/** The keys that can name a table, and what else its file or sheet may be called. */
export const TABLE_NAMES = {
  units: ["units", "fleet", "generators", "plants"],
  demand: ["demand", "load"],
  actualDemand: ["actual-demand", "actual-load"],
  reserve: ["reserve", "reserves"],
  renewables: ["renewables"],
  unitSeries: ["unit-series"],
  stores: ["stores", "storage", "batteries"],
  lines: ["lines", "branches"],
  buses: ["buses", "nodes"],
  fuelPrices: ["fuel-prices", "fuels", "fuel"],
  outages: ["outages"],
  bids: ["bids"],
  bidSeries: ["bid-series"],
} as const;

export type TableKey = keyof typeof TABLE_NAMES;

/** Tells `demand: { North: [...] }` from the keys that name a table. */
export function isByBus(given: unknown): given is Record<string, number[]> {
  return isRecord(given) && Object.values(given).some(Array.isArray);
}
