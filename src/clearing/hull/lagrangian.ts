import { dot, type Prices } from "../../market/schedule.js";
import { responderFor } from "../../resources/response/best-response.js";
import { packModel, PackedPrices, type PackedModel } from "../../resources/response/packed.js";
import type { UnitModel } from "../../resources/unit-model.js";
import type { Problem } from "../problem.js";

/** Models that are alike in every respect, state included, and so have one best response. */
export interface Twins {
  readonly model: UnitModel;
  readonly packed: PackedModel;
  /** Their indices in the problem. */
  readonly members: readonly number[];
}

/** Deep equality of plain data, several times quicker than Node's or than comparing JSON. */
function same(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== "object" || typeof b !== "object") return a === b;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, k) => same(item, b[k]));
  const [left, right] = [a, b] as Record<string, unknown>[];
  for (const key in left) if (!same(left[key], right[key])) return false;
  return true;
}

/** Time in a status stops mattering once every minimum time and start lag has passed; `status` holds the rest. */
function forgetful(model: UnitModel): UnitModel {
  const { initial, startCosts } = model;
  const periods = initial.on ? 0 : Math.min(initial.periods, startCosts[startCosts.length - 1].offPeriods);
  return { ...model, initial: { ...initial, periods } };
}

export function findTwins(models: readonly UnitModel[]): Twins[] {
  const twins: (Twins & { members: number[] })[] = [];
  const similar = new Map<string, typeof twins>();
  models.forEach((model, i) => {
    const key = `${model.low[0]} ${model.high[0]} ${model.curves[0].cost.at(-1)} ${model.initial.outputMw}`;
    if (!similar.has(key)) similar.set(key, []);
    let found = similar.get(key)!.find((other) => same(forgetful(other.model), forgetful(model)));
    if (!found) {
      found = { model, packed: packModel(model), members: [] };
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

export interface Lagrangian {
  readonly value: number;
  /** What the best responses leave unmet: a subgradient. */
  readonly unmet: Readonly<Record<"energy" | "reserve", Float64Array>>;
}

export function lagrangian(problem: Problem, fleet: readonly Twins[], prices: Prices): Lagrangian {
  const responder = responderFor(problem.periods);
  const { outputMw, reserveMw } = responder.answer;
  const paid = new PackedPrices(problem.periods).fill(prices, problem.periodHours);
  const [energy, reserve] = [Float64Array.from(problem.demandMw), Float64Array.from(problem.reserveMw)];
  let value = requirementValue(problem, prices);
  for (const { packed, members } of fleet) {
    const size = members.length;
    value -= size * responder.respondPacked(packed, paid, -Infinity);
    for (let t = 0; t < energy.length; t++) {
      energy[t] -= size * outputMw[t];
      reserve[t] -= size * reserveMw[t];
    }
  }
  return { value, unmet: { energy, reserve } };
}
