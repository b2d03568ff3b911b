import { memoryOf } from "../../../agents/producers.js";
import { lastOfferedCost } from "../../payments/tariff/carried-offer.js";
import { endState } from "../../resources/kinds.js";
import type { Carry, DayResult } from "../events.js";
import { addUp } from "../totals.js";
import type { SettledDay } from "./settle.js";

export function carry(today: SettledDay): SettledDay & { readonly result: DayResult } {
  const { day, yesterday, result, clearing } = today;
  const profits = new Map(Object.entries(yesterday?.ownerProfits ?? {}));
  for (const { truth, settledProfit } of result.units) {
    profits.set(truth.owner, (profits.get(truth.owner) ?? 0) + settledProfit);
  }
  const next: Carry = {
    day,
    states: result.units.map(({ truth, actual }) => endState(truth, actual)),
    ...(result.rules.carriedOffers === "frozen" && {
      lastOffers: result.units.map(({ offer }) => lastOfferedCost(offer, result.demandMw.length)),
    }),
    memory: memoryOf(today.producers),
    hint: clearing.hint,
    totals: addUp(yesterday?.totals, result.totals),
    breakdown: addUp(yesterday?.breakdown, result.breakdown),
    ...addUp(yesterday, { widestGap: clearing.gap, widestBalancingGap: result.balancingGap }),
    ownerProfits: Object.fromEntries(profits),
  };
  return { ...today, result: { ...result, carry: next } };
}
