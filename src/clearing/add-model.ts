import { FREE, type UnitModel } from "../resources/model.js";
import { addCommittedUnit } from "../resources/program/committed.js";
import { addUnit, type FormulationOptions, type UnitColumns } from "../resources/program/formulation.js";
import type { UnitTerms } from "../resources/program/unit-terms.js";
import { Program } from "../solver/program.js";

/** A model with no choice of status needs no binaries. */
export function addModel(
  program: Program,
  model: UnitModel,
  options: FormulationOptions & { wantsReserve: (t: number) => boolean },
): UnitTerms | UnitColumns {
  if (model.status.includes(FREE)) return addUnit(program, model, options);
  return addSettled(program, model, model.status, options.wantsReserve);
}

/** A model whose statuses are `on`. It offers all its headroom wherever reserve is wanted. */
export function addSettled(
  program: Program,
  model: UnitModel,
  on: readonly number[],
  wantsReserve: (t: number) => boolean,
): UnitTerms {
  return addCommittedUnit(program, model, on, (t) => (wantsReserve(t) ? "headroom" : "none"));
}
