import type { Decision } from "../../../agents/decision.js";
import { decisionsOf, stepProducers } from "../../../agents/producers.js";
import type { Choice } from "../../market/choice.js";
import { mapSeries } from "../../market/unit.js";
import type { PublishedPayment } from "../../payments/payment.js";
import { publishPayment } from "../../payments/publish.js";
import { choiceFor } from "../../settlement/choice.js";
import type { DayInputs } from "../day-inputs.js";
import { underStrategies } from "./offer.js";
import type { PricedDay } from "./price.js";

export interface PublishedDay extends PricedDay {
  readonly payments: readonly PublishedPayment[];
  /** Each holds its unit's truth over the settled periods. */
  readonly choices: readonly Choice[];
}

export interface DecidedDay extends PublishedDay {
  readonly decisions: readonly Decision[];
}

export function publish(priced: PricedDay, inputs: DayInputs): PublishedDay {
  const { design, settings } = inputs;
  const today = underStrategies(priced, inputs);
  const payments = today.positions.map((place) => publishPayment(design.payment, place, design.paymentOptions));
  const choices = today.positions.map((place, i) => {
    const truth = today.truths[i];
    const settled =
      truth === today.offered.units[i] ? place.offer : mapSeries(truth, (series) => series.slice(0, settings.periods));
    return choiceFor(place, payments[i], settled);
  });
  return { ...today, payments, choices, producers: stepProducers(today.producers, { type: "dispatch" }) };
}

export function decide(today: PublishedDay, { settings: { minGain, realTime } }: DayInputs): DecidedDay {
  const rules = { minGain, realTime };
  const producers = stepProducers(today.producers, { type: "weigh", choices: today.choices, rules });
  return { ...today, producers, decisions: decisionsOf(producers) };
}
