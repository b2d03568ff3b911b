import { derated } from "../resources/kinds.js";
import { randomStream } from "../base/random.js";
import type { Unit } from "../market/unit.js";
import { periodsIn } from "./calendar.js";
import type { Outage, OutageRisk, Scenario } from "./scenario.js";
import type { Settings } from "./settings.js";

/**
 * Every period has the same chance of a failure, which lasts `repairPeriods`; the chance is the one at which the unit is
 * out for the share `rate` of all periods. Each block of the calendar has its own stream, so no state is carried, and a
 * period's draw does not depend on which days are run.
 */
function drawnOutages(risk: OutageRisk, seed: number, dayPeriods: number, from: number, to: number): Outage[] {
  const { unit, rate, repairPeriods, availableMw } = risk;
  if (rate === 0) return [];
  const logSurvival = Math.log1p(-rate) / repairPeriods;
  const length = Math.max(dayPeriods, repairPeriods);
  const outages: Outage[] = [];
  for (let block = Math.floor((from - repairPeriods + 1) / length); block * length < to; block++) {
    const random = randomStream(seed, "outage", unit, block);
    const wait = (): number => 1 + Math.floor(Math.log1p(-random.uniform()) / logSurvival);
    for (let period = block * length + wait(); period <= (block + 1) * length; period += wait()) {
      outages.push({ unit, firstPeriod: period, lastPeriod: period + repairPeriods - 1, availableMw });
    }
  }
  return outages;
}

/** The capacity in periods `from` (counted from 0) up to `to` of each unit that has an outage then. */
export function outageCaps(scenario: Scenario, settings: Settings, from: number, to: number): Map<string, number[]> {
  const dayPeriods = periodsIn(24, scenario.periodHours);
  const risks = settings.drawOutages ? (scenario.outageRisks ?? []) : [];
  const drawn = risks.flatMap((risk) => drawnOutages(risk, settings.seed, dayPeriods, from, to));
  const caps = new Map<string, number[]>();
  for (const { unit, firstPeriod, lastPeriod, availableMw } of drawn.concat(scenario.outages ?? [])) {
    if (firstPeriod > to || lastPeriod <= from) continue;
    const cap = caps.get(unit) ?? new Array<number>(to - from).fill(Infinity);
    for (let t = Math.max(from, firstPeriod - 1); t < Math.min(to, lastPeriod); t++) {
      cap[t - from] = Math.min(cap[t - from], availableMw);
    }
    caps.set(unit, cap);
  }
  return caps;
}

export function withCap(unit: Unit, cap: readonly number[] | undefined): Unit {
  return cap ? derated(unit, cap) : unit;
}
