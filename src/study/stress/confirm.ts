// A clearing gap bounds total cost, but one owner's profit can move by many times as much, and a search favours lucky
// clearings. So a gain must be found again, at a tighter gap and on other dispatches within that gap.
import type { RunSettings } from "../../scenario/settings.js";
import { rangeOf, type Range } from "../range.js";
import { gainOf, isExact, leastGainOf, paymentGainOf, type Runs } from "./gain.js";
import type { Candidate } from "./owner-search.js";
import { play, type TestMarket } from "./play.js";
import type { FindingStatus } from "./result.js";

/** The least gain must be at least this share of the largest. */
export const STEADY_SHARE = 0.5;

/** For each design, the two runs on each of its dispatches. The search for more ends once no design gains. */
export async function playAgain(
  market: TestMarket,
  designs: readonly RunSettings[],
  { attack, owner, move }: Pick<Candidate, "attack" | "owner" | "move">,
  dispatches: number,
): Promise<Runs[][]> {
  const again = designs.map((): Runs[] => []);
  const gains = (runs: Runs): boolean => gainOf(attack, runs) > leastGainOf(runs.truthful);
  for (let k = 0; k < dispatches && again.some((own) => own.every(gains)); k++) {
    const varied = designs.map((design) => ({ ...design, variant: design.variant + k }));
    const [truthful, attacked] = [await play(market, varied, owner), await play(market, varied, owner, move)];
    again.forEach((own, d) => own.push({ truthful: truthful[d], attacked: attacked[d] }));
  }
  return again;
}

export interface Verdict {
  /** Undefined where proven optimal clearings show that there is no gain. */
  readonly status: FindingStatus | undefined;
  /** The runs to report: those at the tighter gap, unless the gain is gone there. */
  readonly runs: Runs;
  readonly gain: Range;
  readonly paymentGain: Range;
}

/** `again` holds the runs at the tighter gap, the usual dispatch first. It is empty if the move was not played again. */
export function verdict(attack: string, searched: Runs, again: readonly Runs[]): Verdict {
  const leastGain = leastGainOf(searched.truthful);
  const [tightest = searched] = again;
  const runs = gainOf(attack, tightest) > leastGain ? tightest : searched;
  // What a looser gap gave says nothing against proven optima.
  const proven = again.length > 0 && again.every(({ truthful, attacked }) => truthful.proven && attacked.proven);
  const tried = proven ? again : [searched, ...again];
  const over = (figure: (own: Runs) => number): Range => rangeOf([runs, ...tried].map(figure));
  const gain = over((own) => gainOf(attack, own));
  const steady = gain.low > leastGain && gain.low >= STEADY_SHARE * gain.high;
  const standing = isExact(tightest) ? "exact" : again.length > 0 ? "confirmed" : "unresolved";
  const refuted = proven && again.every((own) => gainOf(attack, own) <= leastGain);
  return {
    status: refuted ? undefined : steady ? standing : "unresolved",
    runs,
    gain,
    paymentGain: over(paymentGainOf),
  };
}
