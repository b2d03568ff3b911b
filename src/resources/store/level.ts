import { clamp } from "../../market/schedule.js";
import type { Reservoir } from "../model.js";

/** What a period at this net output does to the level, inflow aside. */
export function levelChange({ storedPerMw, drawnPerMw }: Reservoir, outputMw: number): number {
  return -outputMw * (outputMw > 0 ? drawnPerMw : storedPerMw);
}

/** The level after period t, from the level before it. Only what would overflow is spilled. */
export function nextLevel(reservoir: Reservoir, levelMwh: number, outputMw: number, t: number): number {
  return clamp(levelMwh + reservoir.inflowMwh[t] + levelChange(reservoir, outputMw), 0, reservoir.capacityMwh);
}

export function levelAfter(reservoir: Reservoir, outputMw: ArrayLike<number>, period: number): number {
  let level = reservoir.openingMwh;
  for (let t = 0; t <= period; t++) level = nextLevel(reservoir, level, outputMw[t], t);
  return level;
}

/** The reservoir with its end minimum cut to the level that the lowest outputs reach. */
export function withinReach(reservoir: Reservoir, lowMw: readonly number[]): Reservoir {
  const fullest = levelAfter(reservoir, lowMw, lowMw.length - 1);
  return { ...reservoir, endMinimumMwh: Math.min(reservoir.endMinimumMwh, fullest) };
}
