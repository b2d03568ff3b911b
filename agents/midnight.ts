import { z } from "zod";
import { zeros } from "../src/market/schedule.js";
import { TOLERANCE_MW } from "../src/market/tolerances.js";
import type { ThermalUnit, Unit } from "../src/market/unit.js";
import type { Turn } from "./strategy.js";

const price = z.number().min(0).max(1e9).default(0);

export const midnightSchema = z.strictObject({
  /** The periods at the end of a day in which the offer is low. */
  periods: z.int().min(1).default(1),
  discountPerMwh: price,
  premiumPerMwh: price,
  /** The day on which it stops offering low, as no morning follows. */
  lastDay: z.int().min(1).optional(),
});

/** The periods for which its minimum up time or its ramp keeps a running unit on as the day opens. */
export function heldPeriods({ initial, minUpPeriods, minMw, rampDownMw, shutdownLimitMw }: ThermalUnit): number {
  if (!initial.on) return 0;
  const aboveStop = initial.outputMw - Math.min(shutdownLimitMw, minMw + rampDownMw) - TOLERANCE_MW;
  return Math.max(0, minUpPeriods - initial.periods, aboveStop > 0 ? Math.ceil(aboveStop / rampDownMw) : 0);
}

/** The offer made cheap late in the day, and dear from day 2 on while the operator cannot stop the unit. */
export function acrossMidnight(
  offer: Unit,
  plan: z.output<typeof midnightSchema>,
  { day, periods, horizon }: Pick<Turn, "day" | "periods" | "horizon">,
): Unit {
  if (offer.kind !== "thermal") return offer;
  const held = day > 1 ? heldPeriods(offer) : 0;
  const late = (t: number): boolean => day < (plan.lastDay ?? Infinity) && t >= periods - plan.periods && t < periods;
  const adders = zeros(horizon).map((_, t) => (t < held ? plan.premiumPerMwh : late(t) ? -plan.discountPerMwh : 0));
  if (adders.every((adder) => adder === 0)) return offer;
  return { ...offer, adderPerMwh: adders.map((adder, t) => adder + (offer.adderPerMwh?.[t] ?? 0)) };
}
