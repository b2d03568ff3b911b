import { z } from "zod";
import { misreported } from "../src/resources/kinds.js";
import { misreportSchema } from "./misreport.js";
import { decideRationally, rehearsalSchema } from "./rational.js";
import type { Strategy } from "./strategy.js";

const options = misreportSchema
  .pick({ extraPerMwh: true, extraNoLoadPerHour: true, extraStartCost: true })
  .extend({ ...rehearsalSchema.shape, sd: z.number().min(0).max(1).optional() })
  .transform(({ sd, rehearse, ...sums }) => ({ sums, rehearse, sd: sd ?? (Object.keys(sums).length > 0 ? 0 : 0.1) }));

export const drift: Strategy<z.output<typeof options>> = {
  name: "drift",
  summary: "Rational, with a true cost that moves after it has bid",
  options,
  offer(units, { options: { sd, sums }, random, horizon }) {
    const truths = units.map((unit) => {
      // Log-normal with mean 1, so that cost stays positive and the offer is right on average.
      const factor = Math.exp(sd * random.normal() - sd ** 2 / 2);
      const change = { energyFactor: factor, noLoadFactor: factor, startFactor: factor, ...sums };
      return misreported(unit, change, horizon);
    });
    return { truths };
  },
  decide: (choices, { options: { rehearse } }) => decideRationally(choices, { rehearse }),
};
