// Agents try a deviation against the real-time prices that it would cause, on the forecasts, before they commit to it.
import { awaitsRehearsal, isWorthDeviating, type Decision } from "../../../agents/decision.js";
import { stepProducers } from "../../../agents/producers.js";
import { groupBy } from "../../base/group-by.js";
import { sum, type Schedule } from "../../market/schedule.js";
import { AS_FORECAST } from "../../scenario/actuals.js";
import type { DayInputs } from "../day-inputs.js";
import { gainOverFollowing, settlementOf, type Outcome } from "../real-time/accounts.js";
import { outturnOf } from "../real-time/outturn.js";
import { priceRealTime } from "../real-time/prices.js";
import type { DecidedDay } from "./decide.js";

/** Each costs a clearing. The units that hope for least follow without one. */
const MOST_REHEARSALS = 20;

export interface RehearsedDay extends DecidedDay {
  /** The day that the accepted deviations make, if the forecasts hold. */
  readonly rehearsed?: Outcome;
}

/** The deviations accepted so far, and the day that they make, once that has been worked out. */
interface Plan {
  readonly decisions: readonly Decision[];
  readonly outcome?: Outcome;
}

function withDeviation(decision: Decision, schedule: Schedule): Decision {
  return { ...decision, schedule, deviated: true, reason: "gains-in-rehearsal" };
}

/** Nobody can foresee control error, so a unit that misses is expected to follow. */
function expected(today: DecidedDay, decisions: readonly Decision[], inputs: DayInputs): Outcome {
  const foreseen = decisions.map((decision): Decision => {
    if (decision.reason !== "miss") return decision;
    const { following, index } = decision;
    return {
      ...decision,
      schedule: following,
      deviated: following !== today.input.schedules[index],
      reason: "follows",
    };
  });
  const outturn = outturnOf(today, foreseen, AS_FORECAST, { ...inputs, onProgress: undefined });
  return { outturn, realTime: priceRealTime(today, outturn, inputs) };
}

/** Accepts the deviation if its own gain, after those already accepted, is still worth it. */
function rehearseOne(today: DecidedDay, plan: Plan, decision: Decision, inputs: DayInputs): Plan {
  const { index, toRehearse, laterGain = 0 } = decision;
  const tried = withDeviation(decision, toRehearse!);
  const outcome = expected(today, plan.decisions.with(index, tried), inputs);
  const rehearsedGain = gainOverFollowing(today, outcome, tried);
  return isWorthDeviating(rehearsedGain + laterGain, inputs.settings)
    ? { decisions: plan.decisions.with(index, { ...tried, rehearsedGain }), outcome }
    : { ...plan, decisions: plan.decisions.with(index, { ...decision, rehearsedGain, reason: "lost-in-rehearsal" }) };
}

/** Of all the trials of one owner's units, plays the one that adds most to its whole profit, if that is worth it. */
function rehearseTrials(today: DecidedDay, plan: Plan, owned: readonly Decision[], inputs: DayInputs): Plan {
  const profit = (outcome: Outcome, decisions: readonly Decision[]): number =>
    sum(owned.map(({ index }) => settlementOf(today, outcome, decisions[index]).profit));
  const before = plan.outcome ?? expected(today, plan.decisions, inputs);
  const decisions = [...plan.decisions];
  let best: { tried: Decision; outcome: Outcome } | undefined;
  for (const decision of owned) {
    const { index, trials = [], following } = decision;
    for (const schedule of trials) {
      const played = plan.decisions.with(index, withDeviation(decision, schedule));
      const outcome = expected(today, played, inputs);
      const rehearsedGain = profit(outcome, played) - profit(before, plan.decisions);
      if (rehearsedGain <= (decisions[index].rehearsedGain ?? -Infinity)) continue;
      const gains = {
        rehearsedGain,
        hopedGain: today.choices[index].payoff(schedule) - today.choices[index].payoff(following),
      };
      const worth = isWorthDeviating(rehearsedGain, inputs.settings);
      decisions[index] = { ...decision, ...gains, reason: worth ? "other-trial" : "lost-in-rehearsal" };
      if (worth && rehearsedGain > (best?.tried.rehearsedGain ?? 0))
        best = { tried: { ...played[index], ...gains }, outcome };
    }
  }
  return best
    ? { decisions: decisions.with(best.tried.index, best.tried), outcome: best.outcome }
    : { decisions, outcome: before };
}

export function rehearse(today: DecidedDay, inputs: DayInputs): RehearsedDay {
  if (!today.decisions.some(awaitsRehearsal)) return today;
  const hope = ({ hopedGain = 0, laterGain = 0 }: Decision): number => hopedGain + laterGain;
  const hopefuls = today.decisions.filter(({ toRehearse }) => toRehearse).sort((a, b) => hope(b) - hope(a));
  let plan: Plan = { decisions: today.decisions };
  for (const decision of hopefuls.slice(0, MOST_REHEARSALS)) plan = rehearseOne(today, plan, decision, inputs);
  for (const owned of groupBy(today.decisions, ({ index }) => today.truths[index].owner).values()) {
    if (owned.some(({ trials }) => trials)) plan = rehearseTrials(today, plan, owned, inputs);
  }
  const unrehearsed = new Set(hopefuls.slice(MOST_REHEARSALS).map(({ index }) => index));
  const decisions = plan.decisions.map((decision) => ({
    ...decision,
    searched: decision.searched || unrehearsed.has(decision.index),
    toRehearse: undefined,
    trials: undefined,
  }));
  const producers = stepProducers(today.producers, { type: "rehearsed", decisions }, "rehearsing");
  return { ...today, decisions, producers, rehearsed: plan.outcome };
}
