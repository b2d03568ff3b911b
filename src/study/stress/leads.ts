// One owner's search through one attack, under every design at once.
import { misreported } from "../../resources/kinds.js";
import { jsonHash } from "../../base/hash.js";
import { sum } from "../../market/schedule.js";
import type { Unit } from "../../market/unit.js";
import { dayMarket } from "../../scenario/days.js";
import type { RunSettings } from "../../scenario/settings.js";
import { loadDesign } from "../../simulation/design.js";
import { ATTACKS, dearestMwh, type Attack, type Setting } from "./attacks.js";
import { searchLines, type Line } from "./line-search.js";
import { gainOf, isExact, leastGainOf, play, type Arena, type Played } from "./play.js";
import type { Move, Searched } from "./result.js";
import { trial, type Contender } from "./trial.js";

export interface SearchTask {
  readonly attack: string;
  readonly owner: string;
  /** The truthful settings of each design. */
  readonly designs: readonly RunSettings[];
  readonly trials: number;
  readonly reach: number;
}

/** A move that gained under one design at the search's gap. */
export interface Lead {
  readonly design: number;
  readonly move: Move;
  readonly atLimit: boolean;
  readonly truthful: Played;
  readonly attacked: Played;
}

export interface SearchResult {
  readonly searched: Searched;
  /** For each design its best move, and its best exact move if that is another. */
  readonly leads: readonly Lead[];
}

type Best = Pick<Lead, "move" | "atLimit"> & { readonly gain: number };

export function capacityMw(unit: Unit): number {
  if (unit.kind === "thermal") return unit.maxMw;
  // @ts-expect-error stores are not handled here yet
  return (unit.kind === "bid" ? unit.quantityMw : unit.maxMw).reduce((a, b) => Math.max(a, b));
}

/** All the owner's units together; and, starting later, each alone from the largest down. */
function movesOf(attack: Attack, setting: Setting): Line<Move>[] {
  const alone = attack.separable || setting.units.length === 1 ? [] : [...setting.units];
  const groups = [setting.units, ...alone.sort((a, b) => capacityMw(b) - capacityMw(a)).map((unit) => [unit])];
  return groups.flatMap((units, g) =>
    attack.lines({ ...setting, units }).map((line) => ({
      ...line,
      delay: (line.delay ?? 0) + (g === 0 ? 0 : 2 + g / 2),
      at: (value: number) => ({ units: units.map(({ name }) => name), plan: line.at(value) }),
    })),
  );
}

/** The move without the units that it leaves as they are, and a key that moves with the same effect share. */
function essence({ units, plan }: Move, fleet: ReadonlyMap<string, Unit>): { move: Move; key: string } {
  const changed = units.flatMap((name) => {
    const unit = fleet.get(name)!;
    const offer = misreported(unit, plan, 1);
    return offer !== unit || plan.conduct || (plan.midnight && unit.kind === "thermal") ? [offer] : [];
  });
  const key = jsonHash([changed, plan.conduct, plan.midnight, plan.firstDay]);
  return { move: { units: changed.map(({ name }) => name), plan }, key };
}

function rangesOf(moves: readonly Move[]): Searched["ranges"] {
  const ranges: Record<string, [number, number]> = {};
  for (const [option, value] of moves.flatMap(({ plan }) => Object.entries({ ...plan, ...plan.midnight }))) {
    if (typeof value !== "number" || option.endsWith("Day")) continue;
    const [least, most] = ranges[option] ?? [value, value];
    ranges[option] = [Math.min(least, value), Math.max(most, value)];
  }
  return ranges;
}

export async function findLeads(
  arena: Arena,
  task: SearchTask,
  progress?: (share: number) => void,
): Promise<SearchResult> {
  const { owner, designs, reach } = task;
  const attack = ATTACKS.find(({ name }) => name === task.attack)!;
  const { units: all } = dayMarket(arena.scenario, designs[0], 1);
  const contenders: Contender[] = [];
  const truths: Played[] = [];
  for (const settings of designs) {
    contenders.push({ ...(await loadDesign(settings, all)), settings });
    truths.push(await play(arena, settings, owner));
  }
  const leastGain = leastGainOf(truths[0]);
  const units = all.filter((unit) => unit.owner === owner);
  const lines = movesOf(attack, { units, settings: designs[0], reach, reachPerMwh: reach * (dearestMwh(all) || 1) });
  // Whether a move changes a unit is judged by its whole series and, where fuel prices move, by the first day's costs.
  const fleet = new Map(
    all.map((unit, i): [string, Unit] => [
      unit.name,
      unit.kind === "thermal" ? { ...unit, availableMw: undefined } : arena.scenario.units[i],
    ]),
  );

  const trials = task.trials * (attack.effort ?? 1);
  const known = new Map<string, number[]>();
  const [tried, errors] = [new Array<Move>(), new Set<string>()];
  const [best, bestExact] = [new Array<Best | undefined>(), new Array<Best | undefined>()];
  const gainsOf = async (move: Move, atLimit: boolean): Promise<number[]> => {
    const takings = await trial(arena, contenders, owner, move);
    tried.push(move);
    return takings.map((attacked, k) => {
      const found = { move, atLimit, gain: gainOf(attack.name, truths[k], attacked, leastGain) };
      const beats = (other: Best | undefined): boolean =>
        found.gain > (other ? other.gain + leastGain / 50 : leastGain);
      if (beats(best[k])) best[k] = found;
      if (isExact(truths[k], attacked) && beats(bestExact[k])) bestExact[k] = found;
      return found.gain;
    });
  };
  const { cutShort } = await searchLines(
    lines,
    { trials, objectives: designs.length, leastGain },
    async (given, atLimit) => {
      const { move, key } = essence(given, fleet);
      const none = designs.map(() => 0);
      if (move.units.length === 0 || known.has(key)) return { gains: known.get(key) ?? none, fresh: false };
      const gains = await gainsOf(move, atLimit).catch((error: Error) => {
        errors.add(`${JSON.stringify(move)}: ${error.message}`);
        return none;
      });
      known.set(key, gains);
      progress?.(known.size / trials);
      return { gains, fresh: true };
    },
  );

  const leads: Lead[] = [];
  for (const [design, truthful] of truths.entries()) {
    for (const found of new Set([best[design], bestExact[design]])) {
      if (!found) continue;
      const attacked = await play(arena, designs[design], owner, found.move);
      const replayed = sum(attacked.profits) - sum(truthful.profits);
      if (!(Math.abs(replayed - found.gain) <= leastGain + 1e-9 * found.gain)) {
        throw new Error(`A gain of ${found.gain} replays as ${replayed}: ${JSON.stringify(found.move)}`);
      }
      leads.push({ design, move: found.move, atLimit: found.atLimit, truthful, attacked });
    }
  }
  const searched = { attack: attack.name, owner, trials: tried.length, cutShort, ranges: rangesOf(tried) };
  return { searched: { ...searched, errors: [...errors] }, leads };
}
