import type { DemandBid, RenewableUnit } from "../unit.js";
import { above, checkRange, type KindCheck } from "./kind-check.js";

export const renewableCheck: KindCheck<RenewableUnit> = {
  limits(unit, { on, outputMw, reserveMw }, report) {
    for (let t = 0; t < on.length; t++) {
      if (on[t] !== 1) report(t, "must have status 1");
      if (above(reserveMw[t], 0)) report(t, "cannot hold reserve");
      checkRange(outputMw[t], unit.minMw[t], unit.maxMw[t], t, report);
    }
  },
  runningCost: (unit, mw, t) => (unit.costPerMwh?.[t] ?? 0) * mw,
};

export const bidCheck: KindCheck<DemandBid> = {
  limits({ divisible, quantityMw }, { on, outputMw, reserveMw }, report) {
    for (let t = 0; t < on.length; t++) {
      if (on[t] !== (divisible ? 1 : on[0]))
        report(t, divisible ? "must have status 1" : "takes only part of its block");
      if (above(reserveMw[t], 0)) report(t, "cannot hold reserve");
      const low = -quantityMw[t] * on[t];
      checkRange(outputMw[t], low, divisible ? 0 : low, t, report);
    }
  },
  runningCost: (unit, mw, t) => mw * unit.valuePerMwh[t],
};
