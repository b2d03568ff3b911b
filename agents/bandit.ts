// The epsilon-n-greedy rule of Auer, Cesa-Bianchi and Fischer (2002), after one play of every arm. It compares only
// mean rewards, so it needs no scale for profit.
import type { Random } from "../src/base/random.js";
import { sum, zeros } from "../src/market/schedule.js";
import { TOLERANCE_MONEY } from "../src/market/tolerances.js";

/** Plain JSON. */
export interface Bandit {
  /** The arm in play. */
  readonly arm: number;
  readonly plays: readonly number[];
  readonly meanProfit: readonly number[];
}

/** The arm with the highest mean so far. Ties go to the earlier one. */
export function bestArm({ meanProfit }: Pick<Bandit, "meanProfit">): number {
  return meanProfit.reduce((best, mean, arm) => (mean > meanProfit[best] + TOLERANCE_MONEY ? arm : best), 0);
}

/** On day n it takes any arm with chance `exploration` × arms / n, and otherwise the best. */
export function chooseArm(
  before: Bandit | null | undefined,
  arms: number,
  exploration: number,
  random: Random,
): Bandit {
  const bandit = before ?? { plays: zeros(arms), meanProfit: zeros(arms) };
  const [chance, any] = [random.uniform(), Math.floor(random.uniform() * arms)];
  const untried = bandit.plays.indexOf(0);
  const explores = chance < (exploration * arms) / (sum(bandit.plays) + 1);
  return { ...bandit, arm: untried >= 0 ? untried : explores ? any : bestArm(bandit) };
}

export function rewarded({ arm, plays, meanProfit }: Bandit, profit: number): Bandit {
  const count = plays[arm] + 1;
  return {
    arm,
    plays: plays.with(arm, count),
    meanProfit: meanProfit.with(arm, meanProfit[arm] + (profit - meanProfit[arm]) / count),
  };
}
