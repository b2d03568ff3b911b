import { sum } from "../market/schedule.js";
import { dayDate, dayMarket } from "./days.js";
import { scenarioInUse } from "./in-use.js";
import type { Scenario } from "./scenario.js";
import type { RunSettings } from "./settings.js";

/** What was understood, for the user to compare with what they meant. */
export function overview(scenario: Scenario, settings: RunSettings) {
  const { name, units, network, periodHours } = scenarioInUse(scenario, settings);
  const { days, periods, rulebook, pricing, payment, strategy } = settings;
  const count = (kind: string): number => units.filter((unit) => unit.kind === kind).length;
  const settled = { ...settings, lookAheadPeriods: 0 };
  const demandMw = Array.from({ length: days }, (_, i) => dayMarket(scenario, settled, i + 1).demandMw).flat();
  return {
    name,
    days,
    periods,
    periodMinutes: periodHours * 60,
    start: dayDate(scenario, settings, 1) ?? null,
    thermalUnits: count("thermal"),
    renewables: count("renewable"),
    bids: count("bid"),
    stores: count("store"),
    storageMwh: sum(units.map((unit) => (unit.kind === "store" ? unit.capacityMwh : 0))),
    buses: network?.buses.length ?? 1,
    lines: network?.lines.length ?? 0,
    links: network?.links.length ?? 0,
    owners: new Set(dayMarket(scenario, settings, 1).units.map(({ owner }) => owner)).size,
    thermalCapacityMw: sum(units.map((unit) => (unit.kind === "thermal" ? unit.maxMw : 0))),
    lowestDemandMw: demandMw.reduce((a, b) => Math.min(a, b)),
    peakDemandMw: demandMw.reduce((a, b) => Math.max(a, b)),
    rulebook,
    pricing,
    payment,
    strategy,
  };
}

export type Overview = ReturnType<typeof overview>;
