import { balance as rebalance, type Balanced } from "../../clearing/real-time/balance.js";
import { checkDispatch } from "../../market/check-dispatch.js";
import { assertNoViolations } from "../../market/check.js";
import { zeros } from "../../market/schedule.js";
import { scarcityPrices } from "../../scenario/settings.js";
import type { DayInputs } from "../day-inputs.js";
import type { DecidedDay } from "./decide.js";

export interface BalancedDay extends DecidedDay {
  readonly balanced: Balanced;
}

export function balance(today: DecidedDay, { settings }: DayInputs): BalancedDay {
  const { input, decisions } = today;
  const truths = today.choices.map(({ truth }) => truth);
  const chosen = decisions.map(({ schedule }) => schedule);
  const deviated = decisions.map((decision) => decision.deviated);
  const balanced = deviated.includes(true)
    ? rebalance({
        market: input.market,
        truths,
        chosen,
        deviated,
        starts: settings.balancingStarts,
        gap: settings.gap,
        scarcityPrices: scarcityPrices(settings),
      })
    : { schedules: chosen, scarcity: input.scarcity, gap: 0 };
  const real = { ...input.market, units: truths, reserveMw: zeros(settings.periods) };
  assertNoViolations(`Day ${today.day}`, checkDispatch(real, balanced.schedules, balanced.scarcity));
  return { ...today, balanced };
}
