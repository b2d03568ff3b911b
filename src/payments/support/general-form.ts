import type { Schedule } from "../../market/schedule.js";
import type { Family } from "./amendment.js";
import type { Position } from "../position.js";

/** P+ - P(x): the most that any amendment may pay at a schedule. Rounding alone could make it negative. */
export function lossAt({ maxProfit, profitAt }: Position, schedule: Schedule): number {
  return Math.max(0, maxProfit - profitAt(schedule));
}

/** Equation (24). By Proposition 6 every amendment has this form, for some gamma that is never negative. */
export function generalForm(position: Position, gamma: (schedule: Schedule) => number): Family {
  return { at: (schedule) => Math.min(lossAt(position, schedule), gamma(schedule)) };
}
