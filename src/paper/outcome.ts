// What a unit really did on a finished day, and why. It reads the day's record alone, and solves nothing.
import { REASONS } from "../../agents/reasons.js";
import { scheduleCost } from "../market/check.js";
import { sameSchedule, sum } from "../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../market/tolerances.js";
import type { DayResult, OfferPart, UnitDay } from "../simulation/events.js";
import { listed, money, quantity, scheduleText } from "./wording.js";

const PARTS: Record<OfferPart, string> = {
  energy: "energy cost",
  "no-load": "no-load cost",
  start: "start cost",
  "minimum up time": "minimum up time",
  "minimum down time": "minimum down time",
  ramp: "ramp",
  capacity: "capacity",
};

/** What the operator did to the offer, if anything. */
export function mitigationSentences({ mitigation, offer, dispatch }: UnitDay): string[] {
  if (!mitigation) return [];
  const { submitted, capped, failed, mitigated } = mitigation;
  const parts = `Its offered ${listed(failed.map((part) => PARTS[part]))} failed the conduct test`;
  const [asked, allowed] = [scheduleCost(submitted, dispatch), scheduleCost(offer, dispatch)];
  return [
    capped && "Its energy offer was cut to the offer cap.",
    failed.length > 0 &&
      (mitigated
        ? `${parts}, and went back to the reference.`
        : `${parts}, but the offer stood, as it had too little impact on prices and make-whole.`),
    asked > allowed + TOLERANCE_MONEY &&
      `As submitted, its dispatch would have cost ${money(asked)}. It was cleared and settled at ${money(allowed)}.`,
  ].filter((sentence) => sentence !== false);
}

function gainText(gain: number): string {
  return gain < -TOLERANCE_MONEY ? `a loss of ${money(-gain)}` : `a gain of ${money(gain)}`;
}

function gainSentences({ strategy, hopedGain, laterGain, rehearsedGain, realisedGain }: UnitDay): string[] {
  if (hopedGain === undefined) return [];
  // An attack is rehearsed for all of the owner's units together.
  const whose = strategy === "attack" ? " for its owner" : "";
  const later = laterGain && Math.abs(laterGain) > TOLERANCE_MONEY;
  return [
    `At its true cost and unchanged prices, the deviation that it weighed promised ${gainText(hopedGain)} on the day` +
      (later ? `, and it expected ${gainText(laterGain)} afterwards from the state that it would leave.` : "."),
    rehearsedGain !== undefined &&
      `Rehearsed against the real-time prices that it would cause, that became ${gainText(rehearsedGain)}${whose}.`,
    realisedGain !== undefined && `As the day turned out, it brought ${gainText(realisedGain)}.`,
  ].filter((sentence) => sentence !== false);
}

export function offersTruth({ truth, offer }: UnitDay): boolean {
  return truth === offer || JSON.stringify(truth) === JSON.stringify(offer);
}

function reasonText({ reason, deviated, hopedGain = 0, laterGain = 0 }: UnitDay): string {
  if (!reason) return deviated ? "deviated, for a reason that this run did not record" : "followed";
  const forLater = deviated && laterGain > TOLERANCE_MONEY && hopedGain <= TOLERANCE_MONEY;
  return forLater ? "deviated for the sake of later days, at the prices that it forecast for them" : REASONS[reason];
}

/** Why the unit did or did not deviate, as its strategy recorded it. A day that holds no reason is given none. */
export function reasonSentences(unit: UnitDay): string[] {
  const { truth, offer, strategy, reason, deviated, dispatch, chosen = unit.actual } = unit;
  const by = strategy === undefined ? "" : `Under the strategy ${strategy}, `;
  const costGap = (schedule: typeof dispatch): number => scheduleCost(truth, schedule) - scheduleCost(offer, schedule);
  const saved = deviated && reason !== "miss" && reason !== "cannot-follow" ? costGap(dispatch) - costGap(chosen) : 0;
  return [
    `${by}${truth.name} ${reasonText(unit)}.`,
    ...(reason === "miss" || reason === "cannot-follow" ? [] : gainSentences(unit)),
    ...(saved > TOLERANCE_MONEY
      ? [`Its true cost is not what it offered, which made the move worth ${money(saved)} more than its offer shows.`]
      : []),
  ];
}

function moveSentences(day: DayResult, unit: UnitDay): string[] {
  const { truth, deviated, dispatch, actual, availableMw, chosen = deviated ? actual : dispatch } = unit;
  const lacking = chosen.outputMw.map((mw, t) => Math.max(0, mw - (availableMw?.[t] ?? Infinity)));
  const unasked = { ...chosen, outputMw: chosen.outputMw.map((mw, t) => mw - lacking[t]) };
  return [
    deviated && `Its own schedule was to ${scheduleText(truth, chosen)}.`,
    sum(lacking) > TOLERANCE_MW &&
      `It turned out to lack ${quantity(sum(lacking) * day.periodHours)} MWh of that schedule, which is forecast error and no deviation.`,
    !sameSchedule(actual, unasked) &&
      `${day.realTime ? "The real-time market" : "Balancing"} then told it to ${scheduleText(truth, actual)}.`,
  ].filter((sentence) => sentence !== false);
}

/** Such as "was paid 10.00 for energy, and paid 2.00 in charges". */
function amountsText(amounts: readonly (readonly [amount: number, what: string])[]): string {
  const side = (verb: string, sign: number): string[] => {
    const own = amounts.filter(([amount]) => sign * amount >= TOLERANCE_MONEY / 2);
    return own.length === 0
      ? []
      : [`${verb} ${listed(own.map(([amount, what]) => `${money(sign * amount)} ${what}`))}`];
  };
  return [...side("received", 1), ...side("paid", -1)].join(", and ") || "neither received nor paid anything";
}

function settlementSentences({ realTime }: DayResult, { account, forfeited = 0 }: UnitDay): string[] {
  const { energy, reserve, transfer, uplift, amendment, balancing, charge, forcedLoss = 0 } = account;
  const first = amountsText([
    [energy, "for energy"],
    [reserve, "for reserve"],
    [transfer, "as the pricing rule's transfer"],
    [uplift - forcedLoss, "as uplift"],
    [forcedLoss, "for a forced loss"],
    [amendment, "as an amendment"],
    [realTime ? 0 : balancing, "for balancing, at its offered cost"],
    [charge, "in deviation charges"],
  ]);
  const second = amountsText([
    [account.realTime?.energy ?? 0, "for its difference in energy"],
    [account.realTime?.reserve ?? 0, "for its difference in reserve"],
    [account.realTime?.uplift ?? 0, "as uplift for the instruction"],
  ]);
  return [
    ...(realTime
      ? [`In the day-ahead settlement it ${first}.`, `In the real-time settlement it ${second}.`]
      : [`It ${first}.`]),
    ...(forfeited > 0 ? [`By leaving its dispatch it forfeited ${money(forfeited)} of side payments.`] : []),
  ];
}

/** The unit's decision, what became of it, and its settlements, all under the run's own payment. */
export function outcomeSentences(day: DayResult, unit: UnitDay): string[] {
  const { settledProfit } = unit;
  const result = settledProfit < -TOLERANCE_MONEY ? `lost ${money(-settledProfit)}` : `made ${money(settledProfit)}`;
  return [
    ...reasonSentences(unit),
    ...moveSentences(day, unit),
    ...settlementSentences(day, unit),
    `In all it ${result} at its true cost.`,
  ];
}
