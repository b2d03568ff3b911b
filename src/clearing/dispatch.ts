import { scarcityCost, type Flows, type Scarcity, type ScarcityPrices } from "../market/market.js";
import { fleetTotal, sum, zeros, type Prices, type Schedule } from "../market/schedule.js";
import type { UnitModel } from "../resources/model.js";
import { readSchedule } from "../resources/program/formulation.js";
import type { UnitTerms } from "../resources/program/unit-terms.js";
import { responderFor } from "../resources/response/best-response.js";
import { withStatus } from "../resources/terms.js";
import { modelCost } from "../resources/unit-model.js";
import { Linear } from "../solver/linear.js";
import { Program } from "../solver/program.js";
import { addModel } from "./add-model.js";
import type { Requirements } from "./coupling/coupling.js";
import { ProgramRows } from "./coupling/program-rows.js";
import { solveWithRows } from "./coupling/solve-coupled.js";
import type { Problem } from "./problem.js";

/** A status for each model and period. */
export type Commitment = readonly (readonly (0 | 1)[])[];

export interface Dispatch {
  /** One for each model. */
  readonly schedules: Schedule[];
  readonly scarcity: Scarcity;
  readonly linkFlows: Flows;
  /** Whether it costs more than if stores could charge and discharge at once. */
  readonly modesBind: boolean;
  /** The models' costs plus scarcity at its prices. */
  readonly objective: number;
  /** The duals with the least sum of absolute values. */
  readonly marginalPrices: Prices;
}

/** Scales each period's reserve down to the requirement, pro rata. */
function trimReserve({ reserveMw }: Requirements, schedules: readonly Schedule[]): void {
  fleetTotal(schedules, "reserveMw", reserveMw.length).forEach((held, t) => {
    if (held > reserveMw[t]) for (const schedule of schedules) schedule.reserveMw[t] *= reserveMw[t] / held;
  });
}

function constantTerms({ on, outputMw, reserveMw }: Schedule): UnitTerms {
  const constants = (series: readonly number[]): Linear[] => series.map((value) => new Linear(value));
  return { on: constants(on), output: constants(outputMw), reserve: constants(reserveMw), cost: new Linear() };
}

/**
 * The least-cost dispatch of a commitment that each model allows, or undefined if it cannot meet the requirements.
 * A model with a schedule in `held` keeps that output, and up to that reserve.
 */
export function dispatchCommitment(
  problem: Problem,
  commitment: Commitment,
  scarcityPrices?: ScarcityPrices,
  held: readonly (Schedule | undefined)[] = [],
): Dispatch | undefined {
  const { models, coupling, buses } = problem;
  const { reserveMw, periodHours } = coupling.market;
  const program = new Program();
  const units = models.map((model, i) =>
    held[i]
      ? constantTerms(held[i])
      : addModel(program, { ...model, status: commitment[i] }, { wantsReserve: (t) => reserveMw[t] > 0 }),
  );
  const rows = new ProgramRows(program, coupling, units, buses, scarcityPrices);
  const solved = solveWithRows(program, rows, { solver: { presolve: "off" }, exclusive: true });
  if (!solved) return undefined;
  const { values, scarcity, linkFlows, modesBind, prices } = solved;
  const schedules = models.map((model, i) =>
    held[i] ? structuredClone(held[i]) : readSchedule(model, units[i], values),
  );
  trimReserve(coupling.market, schedules);
  const objective =
    sum(schedules.map(({ on, outputMw }, i) => modelCost(models[i], on, outputMw))) +
    (scarcityPrices ? scarcityCost(scarcity, scarcityPrices, periodHours) : 0);
  return { schedules, scarcity, linkFlows, modesBind, objective, marginalPrices: prices };
}

/** Whether the model can keep to these statuses. */
export function allows(model: UnitModel, on: ArrayLike<number>): boolean {
  const fixed = withStatus(model, on);
  const none = zeros(model.periods);
  return fixed !== undefined && responderFor(model.periods).respond(fixed, { energy: none, reserve: none }) > -Infinity;
}
