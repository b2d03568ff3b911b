import { dot, type Prices } from "../market/schedule.js";
import { responderFor } from "../response/best-response.js";
import type { UnitModel } from "../response/unit-model.js";
import type { Problem } from "./problem.js";

/** Models that are alike in every respect, state included, and so have one best response. */
export interface Twins {
  readonly model: UnitModel;
  /** Their indices in the problem. */
  readonly members: readonly number[];
}

export function findTwins(models: readonly UnitModel[]): Twins[] {
  const twins: { model: UnitModel; members: number[] }[] = [];
  const similar = new Map<string, typeof twins>();
  const texts = new Map<UnitModel, string>();
  const text = (model: UnitModel): string => {
    // Time in a status stops mattering once every minimum time and start lag has passed; `status` holds the rest.
    const lag = model.initial.on
      ? 0
      : Math.min(model.initial.periods, model.startCosts[model.startCosts.length - 1].offPeriods);
    if (!texts.has(model)) texts.set(model, JSON.stringify({ ...model, initial: { ...model.initial, periods: lag } }));
    return texts.get(model)!;
  };
  models.forEach((model, i) => {
    const key = `${model.low[0]} ${model.high[0]} ${model.curves[0].cost.at(-1)} ${model.initial.outputMw}`;
    if (!similar.has(key)) similar.set(key, []);
    let found = similar.get(key)!.find((other) => text(other.model) === text(model));
    if (!found) {
      found = { model, members: [] };
      similar.get(key)!.push(found);
      twins.push(found);
    }
    found.members.push(i);
  });
  return twins;
}

/** What demand and the reserve requirement cost at the prices. */
export function requirementValue(
  { periodHours, demandMw, reserveMw }: Omit<Problem, "models" | "periods">,
  prices: Prices,
): number {
  return periodHours * (dot(prices.energy, demandMw) + dot(prices.reserve, reserveMw));
}

/** The Lagrangian value at the prices, and what the best responses leave unmet: a subgradient. */
export function lagrangian(
  problem: Problem,
  fleet: readonly Twins[],
  prices: Prices,
): { value: number; unmet: Prices } {
  const responder = responderFor(problem.periods);
  const { outputMw, reserveMw } = responder.answer;
  const unmet = { energy: [...problem.demandMw], reserve: [...problem.reserveMw] };
  let value = requirementValue(problem, prices);
  for (const { model, members } of fleet) {
    value -= members.length * responder.respond(model, prices);
    for (let t = 0; t < problem.periods; t++) {
      unmet.energy[t] -= members.length * outputMw[t];
      unmet.reserve[t] -= members.length * reserveMw[t];
    }
  }
  return { value, unmet };
}
