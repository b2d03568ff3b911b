// The rows of the buses, lines and stores tables.
import { z } from "zod";
import { amount, finite, label, limitMw, mw, signedMw } from "../../quantities.js";
import { MEASURES } from "../../tables/measures.js";
import { busField, field, oneOrEach, optional } from "./field.js";

const { mw: MW, mwh: MWH, perMwh, share } = MEASURES;

export const busSchema = z.strictObject({
  name: field(label, { about: "Its own.", aliases: ["bus", "bus name", "bus id", "id", "node"] }),
  loadShare: optional(
    amount,
    share,
    "0",
    "Its weight in sharing out demand, or its zone's demand.",
    "load share, share, demand share, weight, load mw",
  ),
  zone: optional(label, undefined, "none", "The column of demand that it shares.", "area, region"),
  x: optional(finite, undefined, "none", "Longitude, for maps.", "longitude, lon, lng"),
  y: optional(finite, undefined, "none", "Latitude.", "latitude, lat"),
});

export const lineSchema = z.strictObject({
  name: optional(label, undefined, "FROM-TO", "Its own.", "line, line name, id, uid, branch"),
  from: field(label, { about: "A bus. Flow from it is positive.", aliases: ["from bus", "bus0", "source"] }),
  to: field(label, { about: "Another bus.", aliases: ["to bus", "bus1", "target"] }),
  reactance: optional(
    finite,
    undefined,
    "none, which makes it a link",
    "Per unit, on one base for all lines.",
    "x, x pu, reactance pu",
  ),
  limitMw: optional(limitMw, MW, "no limit", "The most flow either way.", "limit, capacity, rating, cont rating, ntc"),
  tapRatio: optional(finite.positive(), undefined, "1", "Multiplies the reactance.", "tap"),
  shiftMw: optional(signedMw, MW, "0", "The fixed flow that a phase shift adds."),
});

export const storeSchema = z.strictObject({
  name: field(label, { about: "Its own, which no unit has.", aliases: ["store", "unit", "id"] }),
  maxDischargeMw: field(mw, {
    measure: MW,
    about: "Highest output.",
    aliases: ["discharge", "max discharge", "discharge limit", "power", "capacity", "turbine"],
  }),
  capacityMwh: field(mw, {
    measure: MWH,
    about: "The most energy that it holds.",
    aliases: ["energy", "energy capacity", "capacity", "storage", "reservoir"],
  }),
  maxChargeMw: optional(
    mw,
    MW,
    "maxDischargeMw, or 0 with inflow",
    "Highest intake.",
    "charge, max charge, charge limit, pump",
  ),
  openingMwh: optional(
    mw,
    MWH,
    "half of capacityMwh",
    "Its level as the run begins.",
    "opening level, initial, initial level, initial energy",
  ),
  endMinimumMwh: optional(mw, MWH, "openingMwh", "The least level at each horizon's end.", "end minimum, end level"),
  chargeEfficiency: optional(finite, share, "1", "The share of intake that is stored.", "charge efficiency"),
  dischargeEfficiency: optional(finite, share, "1", "Output for each MWh drawn.", "discharge efficiency"),
  roundTripEfficiency: optional(
    finite,
    share,
    "none",
    "In place of those two: each is its square root.",
    "round trip efficiency, round trip, rte",
  ),
  dischargeCostPerMwh: optional(amount, perMwh, "0", "The cost of each MWh of output.", "discharge cost, cost, vom"),
  holdsReserve: optional(z.boolean(), undefined, "no", "Whether it may hold reserve."),
  inflowMw: optional(oneOrEach(mw), MW, "its column `NAME inflow`, else 0", "One number, or one a period.", "inflow"),
  bus: busField,
  owner: optional(label, undefined, "the store itself", "Who acts for it.", "company"),
  technology: optional(label, undefined, "storage, or hydro with inflow", "A label for charts.", "type"),
});

export type BusEntry = z.output<typeof busSchema>;
export type LineEntry = z.output<typeof lineSchema>;
export type StoreEntry = z.output<typeof storeSchema>;
