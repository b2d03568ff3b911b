import type { Decision } from "../../../agents/decision.js";
import { decisionsOf, stepProducers } from "../../../agents/producers.js";
import type { Choice } from "../../market/choice.js";
import type { Schedule } from "../../market/schedule.js";
import { mapSeries, type Unit } from "../../market/unit.js";
import type { PublishedPayment } from "../../payments/payment.js";
import { publishPayment } from "../../payments/publish.js";
import { endingAs } from "../../resources/kinds.js";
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

/** With a look-ahead, a store that deviates must still end the day at the level dispatched. */
function settledTruth({ offered }: PricedDay, truth: Unit, dispatch: Schedule): Unit {
  const periods = dispatch.on.length;
  if (periods === offered.demandMw.length) return truth;
  return endingAs(
    mapSeries(truth, (series) => series.slice(0, periods)),
    dispatch,
  );
}

export function publish(priced: PricedDay, inputs: DayInputs): PublishedDay {
  const { design } = inputs;
  const today = underStrategies(priced, inputs);
  const payments = today.positions.map((place) => publishPayment(design.payment, place, design.paymentOptions));
  const choices = today.positions.map((place, i) => {
    const truth = today.truths[i];
    return choiceFor(
      place,
      payments[i],
      truth === today.offered.units[i] ? place.offer : settledTruth(today, truth, place.dispatch),
    );
  });
  return { ...today, payments, choices, producers: stepProducers(today.producers, { type: "dispatch" }) };
}

export function decide(today: PublishedDay, { settings: { minGain, realTime } }: DayInputs): DecidedDay {
  const rules = { minGain, realTime };
  const producers = stepProducers(today.producers, { type: "weigh", choices: today.choices, rules });
  return { ...today, producers, decisions: decisionsOf(producers) };
}
