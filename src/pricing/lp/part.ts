import type { Prices } from "../../market/schedule.js";
import type { UnitTerms } from "../../resources/program/unit-terms.js";
import type { Response } from "../../resources/response/best-response.js";
import type { UnitModel } from "../../resources/unit-model.js";
import type { Program } from "../../solver/program.js";

/** One unit's place in a pricing LP. */
export interface Part {
  readonly model: UnitModel;
  /** Adds all that the unit may do there. It may leave out what does not keep to `status`. */
  add(program: Program, status?: readonly number[]): UnitTerms;
  /** For a part that can be held back, which must allow every dispatch of the cleared commitment. */
  readonly screen?: Screen;
}

export interface Screen {
  /** A schedule that the part allows, quickly found and most often its best. */
  respond(prices: Prices): Response;
  /** Where `respond` may miss the best: the statuses, perhaps fractional, of anything that earns more than `profit`. */
  beat?(prices: Prices, profit: number): readonly number[] | undefined;
}

/** Units with ramps are the many and large ones in an LP. */
export function isWorthHolding({ rampUp }: UnitModel): boolean {
  return rampUp < Infinity;
}
