import { Memo } from "../base/memo.js";
import type { Prices, Schedule } from "../market/schedule.js";
import { addUnit, type UnitColumns } from "../resources/program/formulation.js";
import { withStatus } from "../resources/terms.js";
import { unitModel, type UnitModel } from "../resources/unit-model.js";
import type { Program } from "../solver/program.js";
import type { PricingInput } from "./contract.js";
import type { Part } from "./lp/part.js";
import { relaxedPart } from "./lp/relaxed-part.js";
import { solvePricing } from "./lp/screening.js";

/** Narrows one unit's part of the relaxation, given how it was cleared. */
export interface Restriction {
  /** For each period: 0, 1 or FREE. */
  status(on: readonly number[], model: UnitModel): readonly number[];
  rows?(program: Program, columns: UnitColumns, cleared: Schedule, model: UnitModel): void;
}

/** Three rules start from the same LP, and a study prices one dispatch under each of its payments. */
const recent = new Memo(2 ** 18);

/**
 * The least duals of the three-binary formulation with every binary in [0, 1].
 * `name` tells one restriction from another, as results are remembered.
 */
export function relaxationPrices(input: PricingInput, name: string, restriction?: Restriction): Prices {
  const { market, schedules, scarcityPrices } = input;
  return recent.get([name, market, scarcityPrices, schedules], () => {
    const wantsReserve = (t: number): boolean => market.reserveMw[t] > 0;
    const parts = market.units.map((unit, i): Part => {
      const whole = unitModel(unit, market.demandMw.length);
      const model = restriction ? withStatus(whole, restriction.status(schedules[i].on, whole))! : whole;
      if (!restriction?.rows) return relaxedPart(model, market.reserveMw);
      const add: Part["add"] = (program) => {
        const columns = addUnit(program, model, { relaxed: true, wantsReserve });
        restriction.rows!(program, columns, schedules[i], model);
        return columns;
      };
      return { model, add };
    });
    return solvePricing(input, parts, restriction ? input.marginalPrices : () => input.hullPrices().prices).prices;
  });
}
