// The moves that one attack offers one owner, as lines to search along.
import { jsonHash } from "../../base/hash.js";
import type { Unit } from "../../market/unit.js";
import { capacityMw, misreported } from "../../resources/kinds.js";
import { dayMarket } from "../../scenario/days.js";
import { scenarioInUse } from "../../scenario/in-use.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { RunSettings } from "../../scenario/settings.js";
import { dearestMwh, type Attack } from "./attacks.js";
import type { Line } from "./line-search.js";
import type { Move } from "./move.js";
import { withThresholds } from "./thresholds.js";

/** The fleet with its owners as the settings have them, and with series over all the data, not one day's weather. */
export function wholeFleet(scenario: Scenario, settings: RunSettings): Unit[] {
  const { units } = scenarioInUse(scenario, settings);
  return dayMarket(scenario, settings, 1).units.map((unit, i) =>
    unit.kind === "thermal" ? { ...unit, availableMw: undefined } : { ...units[i], owner: unit.owner },
  );
}

/** All the owner's units together; and, starting later, each alone from the largest down. */
export function ownerLines(
  attack: Attack,
  scenario: Scenario,
  settings: RunSettings,
  { owner, reach }: { readonly owner: string; readonly reach: number },
): Line<Move>[] {
  const { units: all } = dayMarket(scenario, settings, 1);
  const own = all.filter((unit) => unit.owner === owner);
  const alone = attack.separable || own.length === 1 ? [] : own.toSorted((a, b) => capacityMw(b) - capacityMw(a));
  const reachPerMwh = reach * (dearestMwh(all) || 1);
  const lines = [own, ...alone.map((unit) => [unit])].flatMap((units, g) =>
    attack.lines({ units, settings, reach, reachPerMwh }).map((line) => ({
      ...line,
      delay: (line.delay ?? 0) + (g === 0 ? 0 : 2 + g / 2),
      at: (value: number) => ({ units: units.map(({ name }) => name), plan: line.at(value) }),
    })),
  );
  if (settings.mitigation === "none") return lines;
  const days = Array.from({ length: settings.days }, (_, d) => {
    const market = dayMarket(scenario, settings, d + 1);
    return { ...market, units: market.units.filter((unit) => unit.owner === owner) };
  });
  return lines.map((line) => withThresholds(line, days, settings));
}

/** The move without the units that it leaves as they are, and a key that moves with the same effect share. */
export function effectOf(move: Move, fleet: readonly Unit[]): { move: Move; key: string } {
  if (move.second) return { move, key: jsonHash(move) };
  const { plan } = move;
  const changed = fleet.flatMap((unit) => {
    if (!move.units.includes(unit.name)) return [];
    const offer = misreported(unit, plan, 1);
    return offer !== unit || plan.conduct || (plan.midnight && unit.kind === "thermal") ? [offer] : [];
  });
  const key = jsonHash([changed, plan.conduct, plan.midnight, plan.firstDay]);
  return { move: { units: changed.map(({ name }) => name), plan }, key };
}
