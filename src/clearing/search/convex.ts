import type { ScarcityPrices } from "../../market/market.js";
import type { Prices } from "../../market/schedule.js";
import { dispatchCommitment } from "../dispatch.js";
import type { HullPrices } from "../hull/dual.js";
import { countChoices, type Problem } from "../problem.js";
import type { Bounded } from "./goal.js";

/** Whether no bus's price, reserve price or shadow price passes what scarcity costs. */
function withinScarcity({ energy, reserve, byBus, congestion }: Prices, limits: ScarcityPrices): boolean {
  const within = (series: readonly number[][], least: number, most: number): boolean =>
    series.every((own) => own.every((price) => price >= least && price <= most));
  const overload = limits.overloadPerMwh ?? Infinity;
  return (
    within(byBus ? Object.values(byBus) : [energy], -limits.spillPerMwh, limits.unservedPerMwh) &&
    within([reserve], 0, limits.shortReservePerMwh) &&
    within(Object.values(congestion?.lines ?? {}), -overload, overload)
  );
}

/** With no status to choose and no store's modes binding, the market is one LP, whose duals are the hull prices too. */
export function convexDispatch(
  problem: Problem,
  scarcityPrices: ScarcityPrices | undefined,
): (Bounded & { hull: HullPrices }) | undefined {
  if (countChoices(problem) > 0) return undefined;
  const commitment = problem.models.map(({ status }) => status as (0 | 1)[]);
  const firm = dispatchCommitment(problem, commitment);
  const dispatch = firm ?? (scarcityPrices && dispatchCommitment(problem, commitment, scarcityPrices));
  if (!dispatch || dispatch.modesBind) return undefined;
  const { marginalPrices: prices, objective } = dispatch;
  if (firm && scarcityPrices && !withinScarcity(prices, scarcityPrices)) return undefined;
  return { dispatch, bound: objective, hull: { prices, value: objective, gap: 0 } };
}
