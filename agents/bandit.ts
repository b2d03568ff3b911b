// The epsilon-n-greedy rule of Auer, Cesa-Bianchi and Fischer (2002), after one play of every arm. It compares only
// mean rewards, so it needs no scale for profit.
import type { Random } from "../src/base/random.js";
import { dot, sum, zeros } from "../src/market/schedule.js";
import { TOLERANCE_MONEY } from "../src/market/tolerances.js";
import type { Lesson } from "./strategy.js";

/** Plain JSON. */
export interface Bandit {
  /** The arm in play. */
  readonly arm: number;
  readonly plays: readonly number[];
  readonly meanProfit: readonly number[];
  /** For how many days the best arm has stayed the best, since every arm was tried. */
  readonly steadyDays?: number;
}

/** Of the arms that have been played, the one with the highest mean. Ties go to the earlier one. */
export function bestArm({ plays, meanProfit }: Omit<Bandit, "arm">): number {
  return meanProfit.reduce(
    (best, mean, arm) =>
      plays[arm] > 0 && (plays[best] === 0 || mean > meanProfit[best] + TOLERANCE_MONEY) ? arm : best,
    0,
  );
}

/**
 * It first plays each arm once, in an order of its own, or a whole fleet would try the same thing on the same day.
 * After that, on day n, it takes any arm with chance `exploration` × arms / n, and otherwise the best.
 */
export function chooseArm(
  before: Bandit | null | undefined,
  arms: number,
  exploration: number,
  random: Random,
): Bandit {
  const bandit = before ?? { plays: zeros(arms), meanProfit: zeros(arms) };
  const [chance, pick] = [random.uniform(), random.uniform()];
  const untried = [...bandit.plays.keys()].filter((arm) => bandit.plays[arm] === 0);
  if (untried.length > 0) return { ...bandit, arm: untried[Math.floor(pick * untried.length)] };
  const explores = chance < (exploration * arms) / (sum(bandit.plays) + 1);
  return { ...bandit, arm: explores ? Math.floor(pick * bandit.plays.length) : bestArm(bandit) };
}

export function rewarded(before: Bandit, profit: number): Bandit {
  const { arm, plays, meanProfit, steadyDays = 0 } = before;
  const count = plays[arm] + 1;
  const after = {
    arm,
    plays: plays.with(arm, count),
    meanProfit: meanProfit.with(arm, meanProfit[arm] + (profit - meanProfit[arm]) / count),
  };
  const steady = !plays.includes(0) && bestArm(after) === bestArm(before);
  return { ...after, steadyDays: steady ? steadyDays + 1 : 0 };
}

/** What the bandit has learnt, given what each arm stands for. It names no best arm until it has tried them all. */
export function lessonOf(
  bandit: Bandit,
  plan: (arm: number) => Pick<Lesson, "best" | "truthful">,
): Omit<Lesson, "units"> {
  const { plays, meanProfit, steadyDays = 0 } = bandit;
  const tried = plays.filter((days) => days > 0).length;
  if (tried < plays.length) {
    const best = `nothing yet, with ${tried} of ${plays.length} plans tried`;
    return { best, truthful: true, meanProfit: dot(plays, meanProfit) / sum(plays), days: sum(plays), settled: false };
  }
  const arm = bestArm(bandit);
  return { ...plan(arm), meanProfit: meanProfit[arm], days: plays[arm], settled: steadyDays >= plays.length };
}
