import { sum } from "../market/schedule.js";
import { dayDate, dayMarket } from "./days.js";
import { scenarioInUse } from "./in-use.js";
import { dayInstants } from "./instants.js";
import { meritOrder, type MeritEntry } from "./merit-order.js";
import type { Scenario } from "./scenario.js";
import type { RunSettings } from "./settings.js";

type Count =
  | "periodMinutes"
  | "thermalUnits"
  | "renewables"
  | "bids"
  | "stores"
  | "storageMwh"
  | "buses"
  | "lines"
  | "links"
  | "owners"
  | "thermalCapacityMw"
  | "lowestDemandMw"
  | "peakDemandMw";

/** What was understood, for the user to compare with what they meant. */
export interface Overview
  extends
    Readonly<Record<Count, number>>,
    Pick<RunSettings, "days" | "periods" | "rulebook" | "pricing" | "payment" | "strategy"> {
  readonly name: string;
  readonly start: string | null;
  readonly firstInstant: string | null;
  /** On the first day. */
  readonly meritOrder: readonly MeritEntry[];
}

export function overview(scenario: Scenario, settings: RunSettings): Overview {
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
    firstInstant: dayInstants(scenario, settings, 1)?.[0] ?? null,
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
    meritOrder: meritOrder(dayMarket(scenario, settled, 1)),
  };
}
