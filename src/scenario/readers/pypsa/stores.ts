import type { StoreUnit } from "../../../market/unit.js";
import type { Component } from "./components.js";

const ONLY_DEFAULTS = {
  p_nom_extendable: false,
  sign: 1,
  standing_loss: 0,
  spill_cost: 0,
  marginal_cost_quadratic: 0,
  marginal_cost_storage: 0,
  state_of_charge_set: NaN,
  p_dispatch_set: NaN,
  p_store_set: NaN,
};

export const STORE_SERIES = [
  ...Object.keys(ONLY_DEFAULTS),
  ...["p_min_pu", "p_max_pu", "p_set", "marginal_cost", "efficiency_store", "efficiency_dispatch", "inflow"],
];

export const STORE_SPELLING = {
  capacityMwh: "max_hours times p_nom",
  openingMwh: "state_of_charge_initial",
  chargeEfficiency: "efficiency_store",
  dischargeEfficiency: "efficiency_dispatch",
};

/** A row of storage_units.csv. */
export function storeUnit(store: Component, name: string): StoreUnit {
  const { draft } = store;
  store.expect(ONLY_DEFAULTS);
  const nominal = store.number("p_nom", 0);
  const openingMwh = store.number(STORE_SPELLING.openingMwh, 0);
  const isCyclic = store.flag("cyclic_state_of_charge");
  if (isCyclic)
    draft.note(
      "A cyclic store begins at its state_of_charge_initial and ends no lower, where PyPSA would choose that level",
      name,
    );
  const efficiency = store.constant(STORE_SPELLING.chargeEfficiency, 1);
  // Reservoirs are often given no way to charge by an efficiency of 0.
  const maxChargeMw = efficiency === 0 ? 0 : 0 - store.constant("p_min_pu", -1) * nominal;
  const inflowMw = store.series("inflow", 0);
  if (maxChargeMw > 0 && inflowMw.some(Boolean))
    store.unsupported("inflow", "to a store that also charges is not modelled");
  if (maxChargeMw > 0) draft.note("A store never charges and discharges at once, although PyPSA allows it");
  return {
    kind: "store",
    name,
    owner: name,
    technology: store.text("carrier") || "storage",
    bus: store.text("bus"),
    periodHours: draft.periodHours,
    maxChargeMw,
    maxDischargeMw: store.constant("p_max_pu", 1) * nominal,
    capacityMwh: store.number("max_hours", 1) * nominal,
    openingMwh,
    endMinimumMwh: isCyclic ? openingMwh : 0,
    chargeEfficiency: efficiency || 1,
    dischargeEfficiency: store.constant(STORE_SPELLING.dischargeEfficiency, 1),
    dischargeCostPerMwh: store.constant("marginal_cost", 0),
    holdsReserve: false,
    ...(maxChargeMw === 0 && { inflowMw }),
  };
}
