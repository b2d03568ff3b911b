// UnitCommitment.jl's profiled generators, price-sensitive loads and storage units.
import type { DemandBid, RenewableUnit, StoreUnit } from "../../../market/unit.js";
import { guessTechnology } from "../../technology.js";
import type { Entry } from "./entries.js";

function participant(entry: Entry) {
  return { name: entry.name, owner: entry.name, bus: entry.text("Bus"), periodHours: entry.draft.periodHours };
}

/** The format's $/MW are for each time step. */
const perMwh = (entry: Entry, key: string): number[] => entry.series(key).map((cost) => cost / entry.draft.periodHours);

export function profiledUnit(entry: Entry): RenewableUnit {
  const costPerMwh = perMwh(entry, "Cost ($/MW)");
  return {
    ...participant(entry),
    kind: "renewable",
    technology: guessTechnology(entry.name, "renewable"),
    minMw: entry.series("Minimum power (MW)", 0),
    maxMw: entry.series("Maximum power (MW)"),
    ...(costPerMwh.some(Boolean) && { costPerMwh }),
  };
}

export function demandBid(entry: Entry): DemandBid {
  return {
    ...participant(entry),
    kind: "bid",
    technology: "demand bid",
    divisible: true,
    quantityMw: entry.series("Demand (MW)"),
    valuePerMwh: perMwh(entry, "Revenue ($/MW)"),
  };
}

export const STORE_SPELLING = {
  capacityMwh: "Maximum level (MWh)",
  openingMwh: "Initial level (MWh)",
  endMinimumMwh: "Last period minimum level (MWh)",
  chargeEfficiency: "Charge efficiency",
  dischargeEfficiency: "Discharge efficiency",
};

const ONLY_ZERO = [
  "Minimum level (MWh)",
  "Charge cost ($/MW)",
  "Loss factor",
  "Minimum charge rate (MW)",
  "Minimum discharge rate (MW)",
];

export function storeUnit(entry: Entry): StoreUnit {
  for (const key of ONLY_ZERO) if (entry.series(key, 0).some(Boolean)) entry.unsupported(key);
  if (entry.flag("Allow simultaneous charging and discharging", true)) {
    entry.draft.note("A store never charges and discharges at once, although the file allows it", entry.name);
  }
  const capacityMwh = entry.constant(STORE_SPELLING.capacityMwh);
  const endMaximum = "Last period maximum level (MWh)";
  if (entry.number(endMaximum, Infinity) < capacityMwh) entry.unsupported(endMaximum);
  return {
    ...participant(entry),
    kind: "store",
    technology: "storage",
    maxChargeMw: entry.constant("Maximum charge rate (MW)"),
    maxDischargeMw: entry.constant("Maximum discharge rate (MW)"),
    capacityMwh,
    openingMwh: entry.number(STORE_SPELLING.openingMwh, 0),
    endMinimumMwh: entry.number(STORE_SPELLING.endMinimumMwh, 0),
    chargeEfficiency: entry.constant(STORE_SPELLING.chargeEfficiency, 1),
    dischargeEfficiency: entry.constant(STORE_SPELLING.dischargeEfficiency, 1),
    dischargeCostPerMwh: entry.constant("Discharge cost ($/MW)", 0) / entry.draft.periodHours,
    holdsReserve: false,
  };
}
