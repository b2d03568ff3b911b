// A few natural schedules that a unit could run instead of its dispatch, and whether any of them pays more.
import { isFeasible, scheduleCost } from "../market/check.js";
import { countedSchedule } from "../market/deviation.js";
import { sameCommitment, sameSchedule, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { TrueSide } from "../payments/support/true-side.js";
import { netReceipts } from "../settlement/account.js";
import { choiceFor } from "../settlement/choice.js";
import { settleAtUnmovedPrices } from "../settlement/two-settlements.js";
import type { Published } from "./published.js";
import { between, offAllDay } from "./variations.js";
import { listed, money } from "./wording.js";

/** A schedule that the unit could run, valued at offered cost and day-ahead prices. */
export interface ExplainedOption {
  readonly label: string;
  readonly schedule: Schedule;
  readonly profit: number;
  readonly payment: number;
  readonly charge: number;
  readonly total: number;
  /** Against following the dispatch. */
  readonly verdict: "follows" | "ties" | "gains" | "loses";
}

export interface Alternatives {
  /** Following comes first. */
  readonly options: readonly ExplainedOption[];
  /** Whether the best schedule of all is sure to be among them. */
  readonly exact: boolean;
}

export function alternatives({ position, payment }: Published): Alternatives {
  const { offer, dispatch, preferred, rules } = position;
  const best = choiceFor(position, payment, offer).best();
  const named: [string, Schedule | undefined][] = [
    ["following the dispatch", dispatch],
    ["its preferred schedule", preferred],
    [
      "going halfway to its preferred schedule",
      sameCommitment(dispatch, preferred) ? between(dispatch, preferred, 0.5) : undefined,
    ],
    [
      "the best output for the dispatched commitment",
      new TrueSide(position, offer, true).bestWithCommitment(dispatch.on),
    ],
    ["staying off", offAllDay(dispatch.on.length)],
    ["its best response to the payment", best.schedule],
  ];
  const options: ExplainedOption[] = [];
  for (const [label, wanted] of named) {
    const schedule = wanted && countedSchedule(rules, dispatch, wanted);
    if (!schedule || !isFeasible(offer, schedule) || options.some((seen) => sameSchedule(seen.schedule, schedule)))
      continue;
    const account = settleAtUnmovedPrices(position, payment, schedule);
    const total = netReceipts(account) - scheduleCost(offer, schedule);
    const gain = total - (options[0]?.total ?? total);
    options.push({
      label: schedule === wanted ? label : `${label}, less unawarded reserve`,
      schedule,
      profit: total - account.uplift - account.amendment - account.charge,
      payment: account.uplift + account.amendment,
      charge: 0 - account.charge,
      total,
      verdict:
        options.length === 0 ? "follows" : Math.abs(gain) <= TOLERANCE_MONEY ? "ties" : gain > 0 ? "gains" : "loses",
    });
  }
  return { options, exact: best.exact };
}

/** `proviso` is what the comparison takes for granted, such as " if prices do not move". */
export function incentiveSentences(
  { options: [following, ...others], exact }: Alternatives,
  proviso: string,
): string[] {
  const best = others.filter(({ verdict }) => verdict === "gains").sort((a, b) => b.total - a.total)[0];
  const ties = others.filter(({ verdict }) => verdict === "ties").map(({ label }) => label);
  const earns = `Following earns ${money(following.total)} in all`;
  if (best) {
    const more = money(best.total - following.total);
    return [`${earns}, but ${best.label} earns ${more} more${proviso}, so it has a reason to deviate.`];
  }
  return [
    `${earns}, and ${exact ? "no schedule earns more" : "a search, which is no proof, found nothing better"}${proviso}.`,
    ...(ties.length > 0
      ? [`Following only ties: ${listed(ties)} ${ties.length > 1 ? "earn" : "earns"} just the same.`]
      : []),
  ];
}
