import { z } from "zod";
import { LIMITS } from "../../limits.js";
import { amount, label, limitMw, money, mw } from "../../quantities.js";
import { MEASURES } from "../../tables/headers.js";
import { field } from "./field.js";

const hours = z.number().min(0).max(LIMITS.hours);
const { mw: MW, hours: HOURS, ramp, perMwh, perHour, perStart, heatRate, heatPerHour, heatPerStart, share } = MEASURES;

/** The plain field, from the parts that most of them have. */
function optional<Schema extends z.ZodType>(
  schema: Schema,
  measure: (typeof MEASURES)[keyof typeof MEASURES] | undefined,
  fallback: string,
  about: string,
  aliases = "",
): z.ZodOptional<Schema> {
  return field(schema, { measure, fallback, about, aliases: aliases ? aliases.split(", ") : [] });
}

const listOf = <Entry extends z.ZodObject>(entry: Entry, about: string) =>
  field(z.array(entry).min(1).max(LIMITS.curvePoints), { entry, about, fallback: "none" });

export const costPointSchema = z.strictObject({
  mw: field(mw, { measure: MW, about: "Output." }),
  costPerHour: optional(money, perHour, "0", "The whole cost of running at that output."),
  heatPerHour: optional(amount, heatPerHour, "0", "Fuel burnt at that output."),
});

export const startSchema = z.strictObject({
  offHours: field(hours, { measure: HOURS, about: "The entry applies from this long off; the first, always." }),
  cost: optional(amount, perStart, "0", "The cost of such a start."),
  heat: optional(amount, heatPerStart, "0", "Fuel burnt in such a start."),
});

/** A row of the units table, or an entry of the `units` list. */
export const unitSchema = z.strictObject({
  name: field(label, {
    about: "Its own, which no other unit or bid has.",
    aliases: ["unit", "unit name", "unit id", "id", "plant", "plant name", "generator", "generator name", "station"],
  }),
  capacityMw: field(mw, {
    measure: MW,
    about: "Highest output.",
    aliases: [
      "capacity",
      "max",
      "pmax",
      "max output",
      "maximum output",
      "max capacity",
      "installed capacity",
      "net capacity",
    ],
  }),
  costPerMwh: optional(
    money,
    perMwh,
    "0 with a costCurve or heatRate, or for a renewable; else required",
    "The cost of each MWh, beyond any curve and fuel.",
    "cost, marginal cost, variable cost, energy cost, srmc, vom",
  ),
  owner: optional(label, undefined, "the unit itself", "Units with one owner act together.", "company, firm"),
  technology: optional(
    label,
    undefined,
    "its fuel, or a guess from its name",
    'A label for charts. A renewable counts as wind if it holds "wind".',
    "type, tech, unit type",
  ),
  count: optional(
    z.int().min(1).max(LIMITS.units),
    undefined,
    "one, under the plain name",
    "Makes this many copies, named NAME_1, NAME_2 and so on.",
    "number of units",
  ),
  minMw: optional(
    mw,
    MW,
    "0, or the curve's first point",
    "Lowest output while on.",
    "min, pmin, min output, minimum output, min load, minimum load, min stable level, minimum stable level",
  ),
  noLoadCostPerHour: optional(
    money,
    perHour,
    "0",
    "Paid for each hour on, whatever the output.",
    "no load cost, no load",
  ),
  startCost: optional(amount, perStart, "0", "For each start, not for each MW.", "start cost, startup cost"),
  minUpHours: optional(
    hours,
    HOURS,
    "one period",
    "Once started, it stays on this long.",
    "min up, min up time, minimum up time, min run time",
  ),
  minDownHours: optional(
    hours,
    HOURS,
    "one period",
    "Once stopped, it stays off this long.",
    "min down, min down time, minimum down time",
  ),
  rampMwPerHour: optional(
    limitMw,
    ramp,
    "no limit",
    "Fastest change of output above minimum, either way.",
    "ramp, ramp rate",
  ),
  rampUpMwPerHour: optional(limitMw, ramp, "rampMwPerHour", "Fastest rise, reserve included.", "ramp up, ramp up rate"),
  rampDownMwPerHour: optional(limitMw, ramp, "rampMwPerHour", "Fastest fall.", "ramp down, ramp down rate"),
  startupLimitMw: optional(
    limitMw,
    MW,
    "capacityMw",
    "Highest output plus reserve in the period of a start.",
    "startup limit",
  ),
  shutdownLimitMw: optional(
    limitMw,
    MW,
    "capacityMw",
    "Highest output plus reserve in the period before a stop.",
    "shutdown limit",
  ),
  mustRun: optional(
    z.boolean(),
    undefined,
    "no",
    "It stays on. A renewable that must run is never curtailed.",
    "must take",
  ),
  initialOn: optional(
    z.boolean(),
    undefined,
    "yes if it must run or initialMw is above 0",
    "Whether it is on as the run begins.",
    "initially on, initial status",
  ),
  initialHours: optional(
    hours,
    HOURS,
    "long enough to be free to change, and cold",
    "How long it has been on, or off.",
  ),
  initialMw: optional(mw, MW, "minMw if on, else 0", "Its output as the run begins.", "initial output"),
  fuel: optional(
    label,
    undefined,
    "none",
    "Its fuel's name among the fuel prices. With no heat given, only a label.",
    "fuel type",
  ),
  heatRate: optional(amount.max(100), heatRate, "0", "Fuel burnt for each MWh.", "heat rate"),
  noLoadHeatPerHour: optional(
    amount,
    heatPerHour,
    "0",
    "Fuel burnt in each hour on, whatever the output.",
    "no load heat",
  ),
  startHeat: optional(amount, heatPerStart, "0", "Fuel burnt in each start.", "start heat, start fuel"),
  outageRate: optional(
    amount.lt(1),
    share,
    "0",
    "The share of time lost to outages drawn from the seed.",
    "outage rate, forced outage rate",
  ),
  repairHours: optional(hours.positive(), HOURS, "24", "How long a drawn outage lasts.", "repair time, mttr"),
  outageAvailableMw: optional(mw, MW, "0", "The capacity left in a drawn outage."),
  costCurve: listOf(costPointSchema, "A convex curve from minMw to capacityMw, added to the other running costs."),
  startCosts: listOf(startSchema, "Starts from hot to cold, added to startCost and startHeat."),
  availableMw: field(z.array(mw), {
    measure: MW,
    about: "Makes it a renewable, with this much in each period. A column in the renewables table does the same.",
    fallback: "none",
    yamlOnly: true,
  }),
});

export type UnitEntry = z.output<typeof unitSchema>;
