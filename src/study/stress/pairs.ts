// An owner's best two moves, played together.
import { jsonHash } from "../../base/hash.js";
import { canPair, type Move } from "./move.js";
import type { Candidate, Gainful, SearchResult } from "./owner-search.js";

/** Stands where an attack's name would. */
export const PAIR = "pair";

function singlesOf(searches: readonly SearchResult[], owner: string, design: number): Gainful[] {
  return searches
    .filter(({ searched }) => searched.owner === owner && searched.attack !== PAIR)
    .flatMap(({ bestByOptions }) => bestByOptions.filter((single) => single.design === design))
    .sort((a, b) => b.gain - a.gain);
}

/** For each design, the owner's best move with the best other that can be played beside it. Each pair comes once. */
export function pairsOf(searches: readonly SearchResult[], owner: string, designs: number): Move[] {
  const pairs = Array.from({ length: designs }, (_, design) => {
    const [first, ...others] = singlesOf(searches, owner, design).map(({ move }) => move);
    const second = others.find((other) => canPair(first, other));
    return second ? [{ ...first, second }] : [];
  });
  return [...new Map(pairs.flat().map((pair) => [jsonHash(pair), pair])).values()];
}

/** A pair is worth reporting only if it gains more than any one move of its owner. */
export function beatsSingles(searches: readonly SearchResult[], pair: Candidate, leastGain: number): boolean {
  return singlesOf(searches, pair.owner, pair.design).every(({ gain }) => pair.gain > gain + leastGain);
}
