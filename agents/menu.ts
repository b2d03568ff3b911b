import { z } from "zod";
import type { Unit } from "../src/market/unit.js";
import { misreportSchema, type Misreport } from "./misreport.js";

/** The options of the strategies that learn what to offer. */
export const menuSchema = z.strictObject({
  /** What it may offer besides the truth. */
  offers: z
    .array(misreportSchema)
    .max(100)
    .default([{ energyFactor: 1.1 }, { energyFactor: 1.5 }, { mustRun: true }, { extraMinUpPeriods: 2 }]),
  exploration: z.number().min(0).default(0.5),
});

export type Menu = z.output<typeof menuSchema>;

const FIELDS_OF = { renewable: ["capacityFactor"], bid: ["energyFactor", "extraPerMwh", "capacityFactor"] };

/** Whether a unit of this kind has anything that `change` describes. It never varies by day, so arms keep their place. */
export function applies(change: Misreport, { kind }: Unit): boolean {
  // @ts-expect-error stores are not handled here yet
  return Object.keys(change).some((field) => kind === "thermal" || FIELDS_OF[kind].includes(field));
}
