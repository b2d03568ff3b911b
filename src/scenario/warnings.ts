// Likely mistakes in a scenario that is valid.
import type { Market } from "../market/market.js";
import { sum } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import type { ThermalUnit, Unit } from "../market/unit.js";
import { dayDate, dayMarket } from "./days.js";
import { show } from "./problems.js";
import { scenarioInUse } from "./in-use.js";
import type { Scenario } from "./scenario.js";
import type { RunSettings } from "./settings.js";
import { headerKey } from "./tables/headers.js";

const mwText = (mw: number): string => `${Number(mw.toFixed(3))} MW`;

/** What the unit must and can produce in a period, leaving aside its state. A bid can take some of a surplus. */
function outputRange(unit: Unit, t: number): [low: number, high: number] {
  if (unit.kind === "renewable") return [unit.minMw[t], unit.maxMw[t]];
  if (unit.kind === "bid") return [-unit.quantityMw[t], 0];
  if (unit.kind === "store") return [-unit.maxChargeMw, unit.maxDischargeMw];
  const capacity = Math.min(unit.maxMw, unit.availableMw?.[t] ?? Infinity);
  return capacity < unit.minMw ? [0, 0] : [unit.mustRun ? unit.minMw : 0, capacity];
}

/** The most that the initial state allows in the first period. */
function firstOutput(unit: Unit): number {
  const capacity = outputRange(unit, 0)[1];
  if (unit.kind !== "thermal") return capacity;
  if (unit.initial.on) return Math.min(capacity, unit.initial.outputMw + unit.rampUpMw);
  if (unit.initial.periods < unit.minDownPeriods) return 0;
  return Math.min(capacity, unit.startupLimitMw, unit.minMw + unit.rampUpMw);
}

/** What is amiss in a period, if anything: the kind of mismatch, and its two sides. */
function mismatch({ units, demandMw, reserveMw }: Market, t: number): [string, number, number] | undefined {
  const ranges = units.map((unit) => outputRange(unit, t));
  const [low, high] = [0, 1].map((end) => sum(ranges.map((range) => range[end])));
  const cases: [string, number, number][] = [
    ["Demand is above the available capacity", demandMw[t], high],
    ["Demand plus reserve is above the available capacity", demandMw[t] + reserveMw[t], high],
    ["Output that must run is above demand", low, demandMw[t]],
  ];
  return cases.find(([, more, less]) => more > less + TOLERANCE_MW);
}

function balanceWarnings(scenario: Scenario, settings: RunSettings): string[] {
  const found = new Map<string, { count: number; first: string }>();
  const plain = { ...settings, lookAheadPeriods: 0 };
  for (let day = 1; day <= settings.days; day++) {
    const market = dayMarket(scenario, plain, day);
    for (let t = 0; t < settings.periods; t++) {
      const [kind, more, less] = mismatch(market, t) ?? [];
      if (!kind) continue;
      const date = dayDate(scenario, settings, day);
      const first = `period ${t + 1} of day ${day}${date ? ` (${date})` : ""}: ${mwText(more!)} against ${mwText(less!)}`;
      found.set(kind, { first, ...found.get(kind), count: (found.get(kind)?.count ?? 0) + 1 });
    }
  }
  const warnings = [...found].map(
    ([kind, { count, first }]) => `${kind} in ${count} ${count > 1 ? "periods, first in" : "period,"} ${first}.`,
  );
  const opening = dayMarket(scenario, plain, 1);
  const reach = sum(opening.units.map(firstOutput));
  const need = opening.demandMw[0] + opening.reserveMw[0];
  if (!mismatch(opening, 0) && need > reach + TOLERANCE_MW) {
    warnings.push(
      `From their initial state the units reach only ${mwText(reach)} of the ${mwText(need)} needed in the first period. Let more of them begin on.`,
    );
  }
  const capacity = sum(opening.units.map((unit) => outputRange(unit, 0)[1]));
  const peak = settings.demandMw ?? scenario.demandMw.reduce((a, b) => Math.max(a, b));
  if (peak > 0 && peak < capacity / 200) {
    warnings.push(`Peak demand is only ${mwText(peak)}, against a capacity of ${mwText(capacity)}. Are both in MW?`);
  }
  return warnings;
}

function topCostPerMwh({ costCurve }: ThermalUnit): number {
  const [left, right] = costCurve.slice(-2);
  return right ? (right.costPerHour - left.costPerHour) / (right.mw - left.mw) : 0;
}

function listed(text: string, names: readonly string[]): string[] {
  const more = names.length > 5 ? ` and ${names.length - 5} more` : "";
  return names.length > 0 ? [`${text}: ${names.slice(0, 5).map(show).join(", ")}${more}.`] : [];
}

function unitWarnings({ units }: Scenario, settings: RunSettings): string[] {
  const thermal = units.filter((unit) => unit.kind === "thermal");
  const checks: [(unit: ThermalUnit) => boolean, string][] = [
    [
      (unit) => /\b(wind|solar|pv)\b/i.test(unit.technology) && !unit.availableMw,
      "Wind or solar with no series is available in full in every period",
    ],
    [
      (unit) => topCostPerMwh(unit) > settings.unservedPerMwh,
      `A MWh costs more than the ${settings.unservedPerMwh} of leaving it unserved`,
    ],
    [
      (unit) => unit.maxMw > unit.minMw && Math.min(unit.rampUpMw, unit.rampDownMw) === 0,
      "A ramp of 0 allows no change of output (leave it empty for no limit)",
    ],
    [(unit) => unit.maxMw === 0, "The capacity is 0"],
  ];
  return checks.flatMap(([test, text]) =>
    listed(
      text,
      thermal.filter(test).map(({ name }) => name),
    ),
  );
}

const STORAGE_WORDS = /\b(batter(y|ies)|b?ess|storage|stores?|pumped|phs|psh|reservoir|flywheel|caes|li ion)\b/i;

function storageWarnings({ units }: Scenario): string[] {
  const saysStorage = (text: string): boolean =>
    STORAGE_WORDS.test(text.replace(/(?<=[a-z])(?=[A-Z])|[^A-Za-z]+/g, " "));
  const names = units
    .filter(
      ({ kind, name, technology }) =>
        (kind === "thermal" || kind === "renewable") && saysStorage(`${name} ${technology}`),
    )
    .map(({ name }) => name);
  return listed("These look like storage, but as units they give energy without charging (move them to stores)", names);
}

/** A fleet that no one gave a state begins a run by starting up from cold, which no real day does. */
function coldStartWarnings({ units, periodHours }: Scenario, { quickStartHours }: RunSettings): string[] {
  const slow = units
    .filter((unit) => unit.kind === "thermal")
    .filter(
      (unit) =>
        Math.max(unit.minUpPeriods, unit.minDownPeriods) * periodHours > Math.max(quickStartHours, periodHours) + 1e-9,
    );
  const isCold = ({ initial, minDownPeriods, startCosts }: ThermalUnit): boolean =>
    !initial.on && initial.periods >= Math.max(minDownPeriods, startCosts.at(-1)!.offPeriods);
  if (!slow.every(isCold)) return [];
  return listed(
    "Every slow unit starts cold and off, so day 1 pays for starts that a running system would not (set initialOn for those that are running)",
    slow.map(({ name }) => name),
  );
}

function ownerWarnings({ units }: Scenario): string[] {
  const byKey = new Map<string, string>();
  return [...new Set(units.filter(({ name, owner }) => name !== owner).map(({ owner }) => owner))].flatMap((owner) => {
    const alike = byKey.get(headerKey(owner));
    byKey.set(headerKey(owner), owner);
    return alike ? [`${show(alike)} and ${show(owner)} count as two owners. If they are one, spell them alike.`] : [];
  });
}

export function scenarioWarnings(source: Scenario, settings: RunSettings): string[] {
  const scenario = scenarioInUse(source, settings);
  return [
    ...balanceWarnings(scenario, settings),
    ...unitWarnings(scenario, settings),
    ...coldStartWarnings(scenario, settings),
    ...storageWarnings(scenario),
    ...ownerWarnings(scenario),
  ];
}
