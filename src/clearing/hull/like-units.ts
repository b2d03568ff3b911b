import type { UnitModel } from "../../resources/model.js";
import { PackedModel, packModel } from "../../resources/response/packed.js";
import type { Problem } from "../problem.js";

/** Models that are alike in every respect, state and bus included, and so have one best response. */
export interface LikeUnits {
  readonly model: UnitModel;
  readonly packed: PackedModel;
  readonly bus: number;
  /** Their indices in the problem. */
  readonly members: readonly number[];
}

/** Deep equality of plain data, several times quicker than Node's or than comparing JSON. */
function same(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== "object" || typeof b !== "object") return a === b;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, k) => same(item, b[k]));
  const [left, right] = [a, b] as Record<string, unknown>[];
  for (const key in left) if (!same(left[key], right[key])) return false;
  for (const key in right) if (!(key in left) && right[key] !== undefined) return false;
  return true;
}

/** Time in a status stops mattering once every minimum time and start lag has passed; `status` holds the rest. */
function forgetful(model: UnitModel): UnitModel {
  const { initial, startCosts } = model;
  const periods = initial.on ? 0 : Math.min(initial.periods, startCosts[startCosts.length - 1].offPeriods);
  return { ...model, initial: { ...initial, periods } };
}

export function findLikeUnits({ models, buses }: Problem): LikeUnits[] {
  const like: (LikeUnits & { members: number[] })[] = [];
  const similar = new Map<string, typeof like>();
  models.forEach((model, i) => {
    const key = `${buses[i]} ${model.low[0]} ${model.high[0]} ${model.curves[0].cost.at(-1)} ${model.initial.outputMw}`;
    if (!similar.has(key)) similar.set(key, []);
    let found = similar.get(key)!.find((other) => same(forgetful(other.model), forgetful(model)));
    if (!found) {
      found = { model, packed: packModel(model), bus: buses[i], members: [] };
      similar.get(key)!.push(found);
      like.push(found);
    }
    found.members.push(i);
  });
  return like;
}
