import { z } from "zod";
import { misreportSchema } from "./misreport.js";
import { rehearsalSchema } from "./rational.js";

/** The options of the strategies that learn what to offer. */
export const menuSchema = rehearsalSchema.extend({
  /** What it may offer besides the truth. */
  offers: z
    .array(misreportSchema)
    .max(100)
    .default([{ energyFactor: 1.1 }, { energyFactor: 1.5 }, { mustRun: true }, { extraMinUpPeriods: 2 }]),
  exploration: z.number().min(0).default(0.5),
});

export type Menu = z.output<typeof menuSchema>;
