import type { Schedule } from "../../market/schedule.js";
import { readSchedule } from "../../resources/program/formulation.js";
import type { UnitModel } from "../../resources/unit-model.js";
import { solveExclusive } from "../../solver/exclusive.js";
import type { Position } from "../position.js";
import { TrueSide } from "./true-side.js";
import { TIGHT } from "./unit-program.js";

/**
 * The whole offer, free of charges, as a side for checking a payment. It does not say that it is truthful, so no family may
 * appeal to condition (2), and it finds best schedules by a MILP, not by the search that gave P+.
 */
export class ProofSide extends TrueSide {
  constructor({ revenue, dispatch, rules, offer }: Position) {
    super(
      {
        revenue,
        dispatch,
        rules: { ...rules, overChargePerMwh: 0, underChargePerMwh: 0, reserveSettlement: "delivered" },
      },
      offer,
      false,
    );
  }

  override best(model: UnitModel | undefined = this.model): Schedule | undefined {
    const { program, terms } = this.programOver(model);
    const solution = solveExclusive(program, { ...TIGHT, presolve: "off" });
    return solution && readSchedule(model, terms, solution.values);
  }
}
