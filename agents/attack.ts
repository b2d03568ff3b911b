import { z } from "zod";
import { scheduleCost } from "../src/market/check.js";
import type { Choice } from "../src/market/choice.js";
import { deviationCharge } from "../src/market/deviation.js";
import { zeros, type Schedule } from "../src/market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../src/market/tolerances.js";
import { misreported, produces } from "../src/resources/kinds.js";
import { unitModel } from "../src/resources/unit-model.js";
import { acrossMidnight, midnightSchema } from "./midnight.js";
import { misreportSchema } from "./misreport.js";
import type { Strategy } from "./strategy.js";

const options = misreportSchema.extend({
  midnight: midnightSchema.optional(),
  conduct: z.enum(["follow", "band-edge", "idle", "buy-back"]).default("follow"),
  /** Before this day it offers the truth and follows. */
  firstDay: z.int().min(1).default(1),
});

/** One fixed way to game the market, as a scenario's assignment gives it. */
export type AttackPlan = z.input<typeof options>;

export function producesNothing({ outputMw }: Schedule): boolean {
  return outputMw.every((mw) => Math.abs(mw) <= TOLERANCE_MW);
}

function off(periods: number): Schedule {
  return { on: zeros(periods).map(() => 0), outputMw: zeros(periods), reserveMw: zeros(periods) };
}

/** A dispatched unit staying off, and at its minimum. Either may lower the price at which it must buy back. */
function absences({ dispatch, truth }: Choice): Schedule[] {
  if (!produces(truth) || producesNothing(dispatch)) return [];
  const none = off(dispatch.on.length);
  const { low } = unitModel(truth, dispatch.on.length);
  const atMinimum = { ...dispatch, outputMw: dispatch.on.map((on, t) => on * Math.max(0, low[t])) };
  return [none, atMinimum];
}

/** A day without output, if the unit can have one and is paid for it. */
function paidIdle({ dispatch, truth, rules, nearest, payoff }: Choice): Schedule | undefined {
  const idle = nearest(off(dispatch.on.length));
  if (!producesNothing(idle)) return undefined;
  const paid = payoff(idle) + scheduleCost(truth, idle) + deviationCharge(rules, dispatch, idle, truth.periodHours);
  return paid > TOLERANCE_MONEY ? idle : undefined;
}

/** The conduct's own schedule where it pays more than following, and otherwise the dispatch. */
function conducted(choice: Choice, { conduct, firstDay = 1 }: AttackPlan, day: number): Schedule {
  if (day < firstDay) return choice.dispatch;
  const other = conduct === "band-edge" ? choice.bestWithinBand() : conduct === "idle" ? paidIdle(choice) : undefined;
  const pays = other && choice.payoff(other) > choice.payoff(choice.nearest(choice.dispatch)) + TOLERANCE_MONEY;
  return pays ? other : choice.dispatch;
}

export const attack: Strategy<z.output<typeof options>> = {
  name: "attack",
  summary: "Plays one fixed misreport or deviation, such as a finding of uplift stress",
  options,
  offer(units, turn) {
    const { midnight, firstDay } = turn.options;
    if (turn.day < firstDay) return {};
    const offers = units.map((unit) => misreported(unit, turn.options, turn.horizon));
    return { offers: midnight ? offers.map((offer) => acrossMidnight(offer, midnight, turn)) : offers };
  },
  decide: (choices, { options: plan, day }) => ({
    schedules: choices.map((choice) => conducted(choice, plan, day)),
    ...(plan.conduct === "buy-back" && day >= plan.firstDay && { trials: choices.map(absences) }),
  }),
};
