import { Memo } from "../base/memo.js";
import { solveCoupled } from "../clearing/coupling/solve-coupled.js";
import type { Prices, Schedule } from "../market/schedule.js";
import type { Unit } from "../market/unit.js";
import { addUnit, type UnitColumns } from "../resources/program/formulation.js";
import { unitModel } from "../resources/unit-model.js";
import { Program } from "../solver/program.js";
import type { PricingInput } from "./rule.js";

/** Narrows one unit's part of the relaxation, given how it was cleared. */
export type Restriction = (program: Program, columns: UnitColumns, cleared: Schedule, unit: Unit) => void;

/** Three rules start from the same LP, and a study prices one dispatch under each of its payments. */
const recent = new Memo(2 ** 14);

/**
 * The least duals of the three-binary formulation with every binary in [0, 1].
 * `name` tells one restriction from another, as results are remembered.
 */
export function relaxationPrices(input: PricingInput, name: string, restrict?: Restriction): Prices {
  const { market, schedules, scarcityPrices } = input;
  return recent.get([name, market, scarcityPrices, restrict && schedules], () => {
    const periods = market.demandMw.length;
    const program = new Program();
    const wantsReserve = (t: number): boolean => market.reserveMw[t] > 0;
    const units = market.units.map((unit, i) => {
      const columns = addUnit(program, unitModel(unit, periods), { relaxed: true, wantsReserve });
      restrict?.(program, columns, schedules[i], unit);
      return columns;
    });
    const solved = solveCoupled(program, market, units, scarcityPrices, { near: input.marginalPrices() });
    if (!solved) throw new Error("The pricing problem has no solution, so there are no prices.");
    return solved.prices;
  });
}
