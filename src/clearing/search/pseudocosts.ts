// Which fraction to branch on. Each branch shows how far it raised the bound, as a share of a guess from the units'
// costs; later choices go by the shares seen for the same set, and for the same period of it.
import { STARTS } from "../hull/unit-count.js";
import type { Fraction } from "./fractions.js";

export interface Rounding {
  readonly fraction: Fraction;
  readonly sign: 1 | -1;
}

/** The share that an untried set is taken to have. It is low, so that branches that are known to work come first. */
const FIRST_SHARE = 0.1;
/** Shares are averaged by their logarithms, so they are held within these. */
const LEAST_SHARE = 0.04;
const MOST_SHARE = 5;
/** How many branches the wider estimate counts for: the first share for a set, and the set's share for a period. */
const SET_PRIOR = 6;
const PERIOD_PRIOR = 2;
/** The power of the smaller of a fraction's two rises in its score. The larger has the rest. */
const SMALLER_POWER = 0.4;

class LogMeans {
  private readonly seen = new Map<number, { total: number; count: number }>();

  add(key: number, log: number): void {
    const { total, count } = this.seen.get(key) ?? { total: 0, count: 0 };
    this.seen.set(key, { total: total + log, count: count + 1 });
  }

  blend(key: number, prior: number, priorCount: number): number {
    const seen = this.seen.get(key);
    return seen ? (priorCount * prior + seen.total) / (priorCount + seen.count) : prior;
  }
}

function guess(fraction: Fraction, sign: 1 | -1): number {
  return sign > 0 ? fraction.up : fraction.down;
}

function setKey({ set, period }: Fraction, sign: 1 | -1): number {
  return 4 * set.id + (period === STARTS ? 2 : 0) + (sign > 0 ? 1 : 0);
}

export class Pseudocosts {
  private readonly bySet = new LogMeans();
  private readonly byPeriod = new LogMeans();

  constructor(private readonly periods: number) {}

  record({ fraction, sign }: Rounding, rise: number): void {
    const guessed = guess(fraction, sign);
    if (!(guessed > 0)) return;
    const log = Math.log(LEAST_SHARE + Math.min(MOST_SHARE, Math.max(0, rise) / guessed));
    this.bySet.add(setKey(fraction, sign), log);
    this.byPeriod.add(this.periodKey(fraction, sign), log);
  }

  /** The fraction that promises most on both of its sides. */
  choose(open: readonly Fraction[]): Fraction {
    const scores = open.map((fraction) => {
      const [up, down] = [this.rise(fraction, 1), this.rise(fraction, -1)];
      return Math.min(up, down) ** SMALLER_POWER * Math.max(up, down) ** (1 - SMALLER_POWER);
    });
    return open[scores.reduce((best, score, k) => (score > scores[best] ? k : best), 0)];
  }

  /** How far the branch is likely to raise the bound. */
  rise(fraction: Fraction, sign: 1 | -1): number {
    const ofSet = this.bySet.blend(setKey(fraction, sign), Math.log(FIRST_SHARE), SET_PRIOR);
    return Math.exp(this.byPeriod.blend(this.periodKey(fraction, sign), ofSet, PERIOD_PRIOR)) * guess(fraction, sign);
  }

  private periodKey(fraction: Fraction, sign: 1 | -1): number {
    return setKey(fraction, sign) * this.periods + Math.max(0, fraction.period);
  }
}
