// One owner's search through one attack, under every design at once.
import { groupBy } from "../../base/group-by.js";
import type { RunSettings } from "../../scenario/settings.js";
import { ATTACKS } from "./attacks.js";
import type { Played } from "./earnings.js";
import { gainOf, gamingGainOf, isExact, leastGainOf, type Runs } from "./gain.js";
import { searchLines } from "./line-search.js";
import type { Move } from "./move.js";
import { effectOf, ownerLines, wholeFleet } from "./owner-moves.js";
import { play, type TestMarket } from "./play.js";
import type { Searched } from "./result.js";

export interface SearchTask {
  readonly attack: string;
  readonly owner: string;
  /** The truthful settings of each design. */
  readonly designs: readonly RunSettings[];
  readonly trials: number;
  readonly reach: number;
  /** Seeks only gains that come from side payments. */
  readonly gamingOnly?: boolean;
  /** Tries just these, in place of the attack's own. */
  readonly moves?: readonly Move[];
}

/** A move that gained under one design, at the search's gap. */
export interface Gainful {
  readonly design: number;
  readonly move: Move;
  readonly gain: number;
}

export interface Candidate extends Gainful, Runs {
  readonly attack: string;
  readonly owner: string;
  readonly atLimit: boolean;
}

export interface SearchResult {
  readonly searched: Searched;
  /** For each design: its best move, its best exact move, and the one that gains most from side payments. */
  readonly candidates: readonly Candidate[];
  /** For each design, the best move with each set of options. */
  readonly bestByOptions: readonly Gainful[];
}

interface Trial {
  readonly move: Move;
  readonly atLimit: boolean;
  /** For each design. */
  readonly runs: readonly Runs[];
}

type Objective = (attack: string, runs: Runs) => number;

function rangesOf(moves: readonly Move[]): Searched["ranges"] {
  const ranges: Record<string, [number, number]> = {};
  for (const [option, value] of moves.flatMap(({ plan }) => Object.entries({ ...plan, ...plan.midnight }))) {
    if (typeof value !== "number" || option.endsWith("Day")) continue;
    const [least, most] = ranges[option] ?? [value, value];
    ranges[option] = [Math.min(least, value), Math.max(most, value)];
  }
  return ranges;
}

/** Of trials that gain alike, the first. */
function bestOf(trials: readonly Trial[], score: (trial: Trial) => number, leastGain: number): Trial[] {
  let [best, bar]: [Trial[], number] = [[], leastGain];
  for (const own of trials) if (score(own) > bar) [best, bar] = [[own], score(own) + leastGain / 50];
  return best;
}

async function tryMoves(
  market: TestMarket,
  task: SearchTask,
  truths: readonly Played[],
  objectives: readonly Objective[],
  progress?: (share: number) => void,
): Promise<{ trials: Trial[]; searched: Searched }> {
  const { owner, designs, moves } = task;
  const attack = ATTACKS.find(({ name }) => name === task.attack);
  const lines =
    moves?.map((move) => ({ values: [0], at: () => move })) ?? ownerLines(attack!, market.scenario, designs[0], task);
  const fleet = wholeFleet(market.scenario, designs[0]);
  const most = moves?.length ?? task.trials * (attack!.effort ?? 1);
  const none = objectives.flatMap(() => designs.map(() => 0));
  const [trials, errors, known] = [new Array<Trial>(), new Array<string>(), new Map<string, number[]>()];
  const gainsOf = async (move: Move, atLimit: boolean): Promise<number[]> => {
    const runs = (await play(market, designs, owner, move)).map((attacked, k) => ({ truthful: truths[k], attacked }));
    trials.push({ move, atLimit, runs });
    return objectives.flatMap((objective) => runs.map((own) => objective(task.attack, own)));
  };
  const limits = { trials: most, objectives: none.length, leastGain: leastGainOf(truths[0]) };
  const { cutShort } = await searchLines(lines, limits, async (given, atLimit) => {
    const { move, key } = effectOf(given, fleet);
    if (move.units.length === 0 || known.has(key)) return { gains: known.get(key) ?? none, fresh: false };
    const gains = await gainsOf(move, atLimit).catch((error: Error) => {
      errors.push(`${JSON.stringify(move)}: ${error.message}`);
      return none;
    });
    known.set(key, gains);
    progress?.(known.size / most);
    return { gains, fresh: true };
  });
  const ranges = moves ? {} : rangesOf(trials.map(({ move }) => move));
  return { trials, searched: { attack: task.attack, owner, trials: trials.length, cutShort, ranges, errors } };
}

export async function searchOwner(
  market: TestMarket,
  task: SearchTask,
  progress?: (share: number) => void,
): Promise<SearchResult> {
  const { attack, owner, designs } = task;
  const truths = await play(market, designs, owner);
  const leastGain = leastGainOf(truths[0]);
  const objectives = task.gamingOnly ? [gamingGainOf] : [gainOf, gamingGainOf];
  const { trials, searched } = await tryMoves(market, task, truths, objectives, progress);
  const best = (among: readonly Trial[], design: number, objective: Objective = objectives[0]): Trial[] =>
    bestOf(among, ({ runs }) => objective(attack, runs[design]), leastGain);
  const candidates = designs.flatMap((_, design) => {
    const exact = trials.filter(({ runs }) => isExact(runs[design]));
    const kept = new Set([
      ...objectives.flatMap((objective) => best(trials, design, objective)),
      ...best(exact, design),
    ]);
    return [...kept].map(({ move, atLimit, runs }): Candidate => {
      return { attack, owner, design, move, atLimit, gain: gainOf(attack, runs[design]), ...runs[design] };
    });
  });
  const byOptions = [...groupBy(trials, ({ move }) => Object.keys(move.plan).join()).values()];
  const bestByOptions = designs.flatMap((_, design) =>
    byOptions
      .flatMap((alike) => best(alike, design))
      .map(({ move, runs }) => ({ design, move, gain: gainOf(attack, runs[design]) })),
  );
  return { searched, candidates, bestByOptions };
}
