// A clearing gap bounds total cost, but one owner's profit can move by many times as much. So a gain must be found
// again at a tighter gap, and must stand clear of what the change of gap did to that owner's profit.
import { sum } from "../../market/schedule.js";
import { scarcityPrices, type RunSettings } from "../../scenario/settings.js";
import { crossed } from "./crossed.js";
import type { Lead } from "./leads.js";
import {
  gainOf,
  isExact,
  leastGainOf,
  play,
  playDays,
  playedBy,
  withMove,
  type Arena,
  type Played,
  type Takings,
} from "./play.js";
import type { FindingStatus } from "./result.js";

/** The two runs at the tighter gap. The attacked one is left out where it could confirm nothing. */
export interface Rerun {
  readonly truthful: Played;
  readonly attacked: Played | null;
  /** The days, counted from 0, on which one run's commitment would have served the other better. */
  readonly crossedDays: readonly number[];
}

/** Twice the day-by-day movement of the owner's profit between the gaps, and thrice the money still unproven. */
function noiseOf(loose: Takings, tight: Takings): number {
  return 2 * sum(loose.profits.map((profit, d) => Math.abs(profit - tight.profits[d]))) + 3 * tight.open;
}

export async function rerun(
  arena: Arena,
  tight: RunSettings,
  attack: string,
  owner: string,
  lead: Lead,
): Promise<Rerun> {
  const truthful = await play(arena, tight, owner);
  const hopeless = tight.gap > 0 && gainOf(attack, lead.truthful, lead.attacked, 0) <= noiseOf(lead.truthful, truthful);
  if (hopeless) return { truthful, attacked: null, crossedDays: [] };
  const [without, within] = [await playDays(arena, tight), await playDays(arena, withMove(tight, lead.move))];
  return {
    truthful,
    attacked: playedBy(owner, within),
    crossedDays: [...within.keys()].filter((d) => crossed(without[d], within[d], scarcityPrices(tight))),
  };
}

export interface Verdict {
  /** Undefined where proven optimal clearings show that there is no gain. */
  readonly status: FindingStatus | undefined;
  readonly gain: number | null;
  readonly noise: number;
}

export function verdict(
  attack: string,
  lead: Pick<Lead, "truthful" | "attacked">,
  { truthful, attacked, crossedDays }: Rerun,
): Verdict {
  const leastGain = leastGainOf(truthful);
  if (!attacked) return { status: "unresolved", gain: null, noise: noiseOf(lead.truthful, truthful) };
  const gain = gainOf(attack, truthful, attacked, leastGain);
  if (isExact(truthful, attacked)) return { status: gain > leastGain ? "exact" : undefined, gain, noise: 0 };
  const byLuck = sum(crossedDays.map((d) => Math.max(0, attacked.profits[d] - truthful.profits[d])));
  const noise = noiseOf(lead.truthful, truthful) + noiseOf(lead.attacked, attacked) + byLuck;
  const least = Math.min(gain, gainOf(attack, lead.truthful, lead.attacked, leastGain));
  return { status: least > noise + leastGain ? "confirmed" : "unresolved", gain, noise };
}
