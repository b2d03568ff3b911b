// A user's strategy that changed what it was handed would silently change the truth, or the day's record.
import { frozen } from "../src/base/frozen.js";
import type { Choice } from "../src/market/choice.js";
import type { Schedule } from "../src/market/schedule.js";

export function copySchedule({ on, outputMw, reserveMw }: Schedule): Schedule {
  return { on: [...on], outputMw: [...outputMw], reserveMw: [...reserveMw] };
}

/** The choice with its data frozen. Its best response is a copy, since settlement reads the original afterwards. */
export function guarded(choice: Choice): Choice {
  const { dispatch, prices, offer, truth, rules } = choice;
  frozen([dispatch, prices, offer, truth, rules]);
  return {
    ...choice,
    best(forecast) {
      const best = choice.best(forecast);
      return { ...best, schedule: best.schedule === dispatch ? dispatch : copySchedule(best.schedule) };
    },
  };
}
