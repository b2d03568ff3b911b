import { isDeepStrictEqual } from "node:util";
import { openProducers, submissionsOf, type Producers } from "../../../agents/producers.js";
import type { Market } from "../../market/market.js";
import { withState } from "../../resources/kinds.js";
import type { Unit } from "../../market/unit.js";
import { withoutActuals } from "../../scenario/actuals.js";
import { dayMarket } from "../../scenario/days.js";
import type { DayInputs, Opening } from "../day-inputs.js";

/** The owners once they have offered. */
interface Offering {
  readonly producers: Producers;
  /** What the units really are, over the whole horizon. */
  readonly truths: readonly Unit[];
  /** Whose strategies made the offers. */
  readonly offeredBy: Pick<DayInputs, "design" | "settings">;
}

export interface OfferedDay extends Opening, Offering {
  /** The day as its scenario gives it, with any actuals. */
  readonly source: Market;
  /** The units as they were when they were offered, with the forecasts and the look-ahead. */
  readonly forecast: Market;
  readonly offered: Market;
}

function offering({ day, yesterday }: Opening, forecast: Market, { design, settings }: DayInputs): Offering {
  const { seed, periods } = settings;
  const horizon = forecast.demandMw.length;
  const producers = openProducers(
    design.owners.map((owner, k) => ({ ...owner, day, seed, periods, horizon, memory: yesterday?.memory[k] ?? [] })),
    forecast.units,
  );
  return { producers, truths: submissionsOf(producers).map(({ truth }) => truth), offeredBy: { design, settings } };
}

export function offer(opening: Opening, inputs: DayInputs): OfferedDay {
  const source = dayMarket(inputs.scenario, inputs.settings, opening.day);
  const market = withoutActuals(source);
  const forecast = { ...market, units: market.units.map((unit, i) => withState(unit, opening.yesterday?.states[i])) };
  const offers = offering(opening, forecast, inputs);
  const units = submissionsOf(offers.producers).map((submission) => submission.offer);
  return { ...opening, ...offers, source, forecast, offered: { ...forecast, units } };
}

/** The day with the producers and truths of these inputs' strategies. The offers stay as they are. */
export function underStrategies<Day extends OfferedDay>(today: Day, inputs: DayInputs): Day {
  const { design, settings } = today.offeredBy;
  if (design.owners === inputs.design.owners && settings.seed === inputs.settings.seed) return today;
  const others = offering(today, today.forecast, inputs);
  const truths = others.truths.map((truth, i) =>
    isDeepStrictEqual(truth, today.offered.units[i]) ? today.offered.units[i] : truth,
  );
  return { ...today, ...others, truths };
}
