// The kinds of value that every format shares.
import { z } from "zod";
import { LIMITS } from "./limits.js";
import { MOST_OF_A_KIND, parseExplained } from "./problems.js";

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

/**
 * A list of numbers. The schema is run on its entries only if some are faulty, and only the first few faults are
 * reported, as a long list can have millions.
 */
export function seriesOf(value: z.ZodNumber): z.ZodType<number[]> {
  const [low, high] = [value.minValue!, value.maxValue!];
  const sound = (entry: unknown): boolean => typeof entry === "number" && entry >= low && entry <= high;
  return z.custom<number[]>().check(({ value: list, issues }) => {
    if (Array.isArray(list) && list.every(sound)) return;
    let faults = 0;
    const few = Array.isArray(list)
      ? list.map((entry) => (sound(entry) || ++faults <= MOST_OF_A_KIND ? entry : 0))
      : list;
    for (const { path, message } of parseExplained(z.array(value), few).error!.issues)
      issues.push({ code: "custom", input: list, path, message });
  });
}

/** Without \p, which not every reader of JSON Schema knows. */
// eslint-disable-next-line no-control-regex
export const NO_CONTROLS = /^[^\x00-\x1f\x7f-\x9f]*$/;

export const label = z
  .string()
  .min(1)
  .max(200)
  .regex(NO_CONTROLS, "holds a line break or another control character\nRemove it.");

/** Files often number their buses. */
export const busName = z.union([label, z.int().transform(String)]);

export const finite = z.number();

export const flag = z.literal([0, 1, false, true]).transform(Boolean);
