// Which runs go into one job. It decides only how much work is shared, never a result.
import { hasBand } from "../../market/deviation.js";
import { sum } from "../../market/schedule.js";
import { variesBySeed } from "../../scenario/days.js";
import type { RunSettings } from "../../scenario/settings.js";
import type { JobInputs } from "../runner/job.js";
import { payments } from "../../payments/table.js";
import type { RunLabel } from "./plan.js";

/** Settings that act only once the market has cleared. */
const AFTER_CLEARING = /^(pricing|payment|strategy|band|eligibility|overCharge|underCharge|balancingStarts|seed)/;

/** Pricing and settling a day, as a rough share of clearing it. */
const SETTLING = 0.2;

/** Fewer followers than this gain too little from another thread to be worth clearing twice. */
const FEWEST_TO_SPLIT = 4;

interface Group {
  /** Whether its runs are expected to clear the same markets throughout. */
  readonly shared: boolean;
  readonly runs: number[];
}

function clearsAsFollowers(settings: RunSettings): boolean {
  const { strategy, assignments, pricing, payment, days } = settings;
  if (assignments.length > 0 || (strategy !== "follow" && strategy !== "rational")) return false;
  if (strategy === "follow" || days === 1) return true;
  if (payments.entries.some(({ name, amendment }) => name === payment && amendment)) return true;
  return !hasBand(settings) && (payment === "lost-opportunity" || pricing === "ip" || pricing === "pay-as-bid");
}

function effort({ shared, runs }: Group): number {
  return (shared ? 1 : runs.length) + SETTLING * runs.length;
}

/**
 * The runs' indices, job by job and longest first. Followers of one market stay together, as do the payments of one
 * rule. A job is halved only if it would otherwise leave some of the `lanes` idle.
 */
export function groupRuns(runs: readonly RunLabel[], { scenarios }: JobInputs, lanes: number): number[][] {
  const byKey = new Map<string, Group>();
  runs.forEach(({ source, settings, pricing, strategy, seed }, index) => {
    const market = Object.entries(settings).filter(([key]) => !AFTER_CLEARING.test(key));
    const shared = clearsAsFollowers(settings);
    const own = shared ? variesBySeed(scenarios[source], settings) && seed : [pricing, strategy, seed];
    const key = JSON.stringify([source, market, own]);
    if (!byKey.has(key)) byKey.set(key, { shared, runs: [] });
    byKey.get(key)!.runs.push(index);
  });
  const groups = [...byKey.values()];
  for (;;) {
    groups.sort((a, b) => effort(b) - effort(a));
    const fairShare = sum(groups.map(effort)) / lanes;
    const at = groups.findIndex(
      (group) => effort(group) > 1.2 * fairShare && group.runs.length >= (group.shared ? FEWEST_TO_SPLIT : 2),
    );
    if (at < 0) return groups.map((group) => group.runs);
    groups.push({ ...groups[at], runs: groups[at].runs.splice(groups[at].runs.length >> 1) });
  }
}
