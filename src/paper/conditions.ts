// Conditions (2)-(4) for one unit's day. P+ comes from a MILP and not from the search that settled the day, every
// schedule passes the independent checker, and every value is the published payment's own.
import { assertNoViolations, violationsOf, isFeasible } from "../market/check.js";
import { InputError } from "../base/input-error.js";
import { randomStream } from "../base/random.js";
import type { Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { UNPAID } from "../payments/payment.js";
import type { Position } from "../payments/position.js";
import { ProofSide } from "../payments/support/proof-side.js";
import { payments } from "../payments/table.js";
import { totalAt, type Published } from "./published.js";
import { climb, highest, sampleSchedules, snapped, type Found } from "./search.js";

/** Samples only cross-check a built-in payment's proof, and some cost an LP each. */
const DRAWS = { builtIn: 2, own: 12 };
const MOVES_PER_PERIOD = 40;

export interface ConditionCheck {
  /** The paper's number: (2) no schedule earns more than P+, (3) the dispatch earns P+, (4) no payment is negative. */
  readonly condition: 2 | 3 | 4;
  readonly holds: boolean;
  /** In money, and negative by as much as the condition is broken. */
  readonly margin: number;
  /** A schedule that breaks a condition proves it broken, however it was found. */
  readonly method: "proved" | "sampled";
  /** Where the margin is least, with its profit and its side payment. */
  readonly schedule: Schedule;
  readonly profit: number;
  readonly payment: number;
}

export interface UnitCheck {
  readonly unit: string;
  readonly maxProfit: number;
  /** The part of its payment for following that is booked as uplift. */
  readonly lumpSum: number;
  /** How many different schedules were valued. */
  readonly tried: number;
  readonly conditions: readonly [ConditionCheck, ConditionCheck, ConditionCheck];
}

/** The schedule that earns P+. */
export function provenBest(position: Position): Found {
  const side = new ProofSide(position);
  const best = side.best();
  if (!best) throw new Error(`${position.offer.name} has no feasible schedule.`);
  const schedules = [best, ...(position.revenue.withinBand ? [side.bestWithinBand() ?? best] : [])];
  for (const x of schedules) assertNoViolations("A best schedule", violationsOf(position.offer, x));
  return highest(schedules.map((schedule) => ({ schedule, value: position.profitAt(schedule) })));
}

/** The schedules to value, and whether the one that earns most after the payment is sure to be among them. */
function likelyBest({ position, payment }: Published): { schedules: Schedule[]; exact: boolean } {
  if (payment === UNPAID) return { schedules: [], exact: true };
  const side = new ProofSide(position);
  const own = payment.respond?.(side);
  const found = [
    side.bestWithCommitment(position.dispatch.on),
    side.bestWithinBand(),
    ...(own?.schedules ?? []),
  ].filter((x) => x !== undefined);
  const schedules = found.filter((x) => isFeasible(position.offer, x));
  return { schedules, exact: own?.exact === true && schedules.length === found.length };
}

/**
 * A built-in payment is also written as a program, whose optimum proves (2), and is by its form never negative. Both are
 * sampled too. A user's payment is a black box, which can only be searched.
 */
export function checkConditions(published: Published, best: Found, seed: number): UnitCheck {
  const { position, rule, payment } = published;
  const { offer, dispatch, profitAt } = position;
  const builtIn = payments.entries.includes(rule);
  const random = randomStream(seed, "verify", offer.name);
  const likely = likelyBest(published);
  const sampled = payment === UNPAID ? [] : sampleSchedules(position, random, builtIn ? DRAWS.builtIn : DRAWS.own);
  const schedules = [dispatch, best.schedule, ...likely.schedules, ...sampled].map((x) => snapped(position, x));
  const tried = new Set<string>();
  const paidAt = (x: Schedule): number => {
    const paid = totalAt(payment, x);
    tried.add(JSON.stringify([x.on, x.outputMw, x.reserveMw]));
    if (Number.isFinite(paid)) return paid;
    throw new InputError({
      message: `the payment "${rule.name}" pays ${offer.name} ${paid} at ${JSON.stringify(x)}`,
      remedy: "Its `at` must return { uplift, amendment }, both finite numbers.",
    });
  };
  const paid = schedules.map(paidAt);
  const most = (value: (x: Schedule, paid: number) => number): Found => {
    const found = schedules.map((schedule, k) => ({ schedule, value: value(schedule, paid[k]) }));
    const moves = builtIn ? 0 : MOVES_PER_PERIOD * (dispatch.on.length + 4);
    return climb(position, (x) => value(x, paidAt(x)), found, random, moves);
  };
  const [richest, poorest] = [most((x, total) => profitAt(x) + total), most((_, total) => -total)];
  // Settlement counts a lost opportunity below the money tolerance as none.
  const tolerance = 2 * TOLERANCE_MONEY + 1e-10 * Math.abs(best.value);
  const check = (condition: 2 | 3 | 4, schedule: Schedule, margin: number, exact: boolean): ConditionCheck => {
    const holds = margin >= -tolerance;
    const method = exact || !holds ? "proved" : "sampled";
    const [profit, total] = [profitAt(schedule), totalAt(payment, schedule)];
    return { condition, holds, margin: margin + 0, method, schedule, profit, payment: total };
  };
  return {
    unit: offer.name,
    maxProfit: best.value,
    lumpSum: payment.at(dispatch).uplift,
    tried: tried.size,
    conditions: [
      check(2, richest.schedule, best.value - richest.value, builtIn && likely.exact),
      check(3, dispatch, -Math.abs(best.value - profitAt(dispatch) - totalAt(payment, dispatch)), true),
      check(4, poorest.schedule, -poorest.value, builtIn),
    ],
  };
}
