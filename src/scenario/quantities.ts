// The kinds of value that every format shares.
import { z } from "zod";
import { LIMITS } from "./limits.js";

export const mw = z.number().min(0).max(LIMITS.mw);
export const money = z.number().min(-LIMITS.money).max(LIMITS.money);
export const amount = z.number().min(0).max(LIMITS.money);
export const periodCount = z
  .int()
  .min(0)
  .max(LIMITS.hours * 12);

/** Net load can be negative. */
export const signedMw = z.number().min(-LIMITS.mw).max(LIMITS.mw);

/** A ramp or start-up limit. Files say "no limit" with any huge number. */
export const limitMw = z.number().min(0);

export const label = z
  .string()
  .min(1)
  .max(200)
  .regex(/^\P{Cc}*$/u, "holds a line break or another control character\nRemove it.");
