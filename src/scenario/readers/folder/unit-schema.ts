import { z } from "zod";
import { LIMITS } from "../../limits.js";
import { amount, label, limitMw, money, mw } from "../../quantities.js";
import { MEASURES } from "../../tables/measures.js";
import { busField, field, oneOrEach, optional } from "./field.js";

const hours = z.number().min(0).max(LIMITS.hours);
const { mw: MW, hours: HOURS, ramp, perMwh, perHour, perStart, heatRate, heatPerHour, heatPerStart, share } = MEASURES;

const listOf = <Entry extends z.ZodObject>(entry: Entry, about: string) =>
  field(z.array(entry).min(1).max(LIMITS.curvePoints), { entry, about, fallback: "none" });

const byPeriod = (about: string) => field(z.array(mw), { measure: MW, about, fallback: "none", yamlOnly: true });

const EFFICIENCY = "is not a likely efficiency\nWrite it as 0.4 or 40%, or as 40 under a header with (%).";

const BLOCK_WORDS = ["block", "segment", "step", "band"];

export const blockSchema = z.strictObject({
  mw: field(mw, {
    measure: MW,
    about: "Cumulative if the last equals the capacity; a width if they sum to it.",
    aliases: [...BLOCK_WORDS.map((word) => `${word} #`), "block mw #", "mw #", "quantity #"],
  }),
  price: field(money, {
    measure: perMwh,
    about: "It may not fall. The first applies from 0 MW.",
    aliases: [...BLOCK_WORDS.map((word) => `${word} # price`), "block price #", "price #"],
  }),
});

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
      "pmax",
      "eco max",
      "max",
      "max power",
      "max output",
      "maximum output",
      "max capacity",
      "installed capacity",
      "net capacity",
      "economic max",
      "economic maximum",
      "hsl",
    ],
  }),
  costPerMwh: optional(
    oneOrEach(money),
    perMwh,
    "0 with blocks, a costCurve or a heatRate, or for a renewable; else required",
    "The cost of each MWh, beyond any curve and fuel: one number, or one a period.",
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
  bus: busField,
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
    "pmin, eco min, min, min power, min output, minimum output, min load, minimum load, min stable level, minimum stable level, min stable generation, minimum stable generation, economic min, economic minimum, lsl",
  ),
  noLoadCostPerHour: optional(
    money,
    perHour,
    "0",
    "Paid for each hour on, whatever the output.",
    "no load cost, no load",
  ),
  startCost: optional(amount, perStart, "0", "For each start, not for each MW.", "start cost, startup cost"),
  hotStartCost: optional(
    amount,
    perStart,
    "none",
    "In place of startCost.",
    "hot start, hot start cost, hot startup cost",
  ),
  warmStartCost: optional(
    amount,
    perStart,
    "none",
    "From hotToWarmHours off.",
    "warm start, warm start cost, warm startup cost, intermediate start, intermediate startup cost",
  ),
  coldStartCost: optional(
    amount,
    perStart,
    "none",
    "From hotToColdHours off.",
    "cold start, cold start cost, cold startup cost",
  ),
  hotToWarmHours: optional(
    hours,
    HOURS,
    "none",
    "The time off that makes a start warm.",
    "hot to warm, hot to warm time, hot to intermediate, hot to intermediate time",
  ),
  hotToColdHours: optional(hours, HOURS, "none", "The time off that makes it cold.", "hot to cold, hot to cold time"),
  warmToColdHours: optional(
    hours,
    HOURS,
    "none",
    "The same, counted from when it turns warm.",
    "warm to cold, warm to cold time",
  ),
  minUpHours: optional(
    hours,
    HOURS,
    "one period",
    "Once started, it stays on this long.",
    "min up, min run, min up time, minimum up time, min run time, minimum run time",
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
  holdsReserve: optional(
    z.boolean(),
    undefined,
    "yes, but no for an import",
    "Whether it may hold reserve.",
    "provides reserve, reserve eligible",
  ),
  maxReserveMw: optional(
    mw,
    MW,
    "no limit",
    "The most reserve that it holds.",
    "max reserve, reserve cap, reserve limit, max spin",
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
  efficiency: optional(
    z.number().min(0.04, EFFICIENCY).max(1, EFFICIENCY),
    share,
    "none",
    "Output over fuel burnt, in place of heatRate.",
    "efficiency, thermal efficiency, electrical efficiency",
  ),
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
  blocks: listOf(blockSchema, "An offer in steps of MW and price, in place of a costCurve."),
  costCurve: listOf(costPointSchema, "A convex curve from minMw to capacityMw, added to the other running costs."),
  startCosts: listOf(startSchema, "Starts from hot to cold, added to startCost and startHeat."),
  availableMw: byPeriod("Makes it a renewable or an import, with this much in each period."),
  actualMw: byPeriod("What a renewable turns out to have in real time."),
  capacityByPeriodMw: byPeriod("A thermal unit's capacity in each period."),
});

export type UnitEntry = z.output<typeof unitSchema>;
