import { dayActuals } from "../../scenario/actuals.js";
import type { DayInputs } from "../day-inputs.js";
import type { Outcome } from "../real-time/accounts.js";
import { differsFromForecast, outturnOf } from "../real-time/outturn.js";
import { priceRealTime } from "../real-time/prices.js";
import type { RehearsedDay } from "./rehearse.js";

export interface BalancedDay extends RehearsedDay, Outcome {}

/** Meets what really happens: by balancing at offered cost, or in a real-time market with its own prices. */
export function balance(today: RehearsedDay, inputs: DayInputs): BalancedDay {
  const { scenario, settings } = inputs;
  const { decisions, rehearsed } = today;
  const actuals = dayActuals(scenario, settings, today.day, today.source);
  const asRehearsed = !differsFromForecast(actuals) && !decisions.some(({ reason }) => reason === "miss");
  if (rehearsed && asRehearsed) return { ...today, ...rehearsed };
  const outturn = outturnOf(today, decisions, actuals, inputs);
  return { ...today, outturn, realTime: settings.realTime ? priceRealTime(today, outturn, inputs) : undefined };
}
