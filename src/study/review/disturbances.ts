// What a payment does away from the dispatch: to an honest unit with control error, and to one whose cost has moved.
import { isModulePath } from "../../base/plugin.js";
import type { Schedule } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import type { Unit } from "../../market/unit.js";
import type { PublishedPayment } from "../../payments/payment.js";
import type { Position } from "../../payments/position.js";
import type { RunSettings } from "../../scenario/settings.js";
import { conditionalPayments, settleUnit } from "../../settlement/account.js";
import { choiceFor } from "../../settlement/choice.js";
import { loadDayInputs, type DayInputs } from "../../simulation/day-inputs.js";
import { decideDay, type PricedDay } from "../../simulation/run-day.js";

const DRAWS = 5;
const [NOISE_SHARE, DRIFT_SHARE] = [0.02, 0.1];

/** Side payments that depend on what a unit does, which leaves forced losses out. */
export interface Disturbed {
  /** At the dispatch, and on average with control error. */
  due: number;
  kept: number;
  paidToDeviators: number;
}

/** One day's draws, which are the same for every design. */
export interface Draws {
  /** By draw, then by unit. */
  readonly misses: readonly (readonly Schedule[])[];
  /** Undefined for a unit whose cost does not move. */
  readonly drifted: readonly (Unit | undefined)[];
}

/** Gives a day's draws from any pricing of its dispatch. */
export async function loadDraws({ scenario, settings }: DayInputs): Promise<(priced: PricedDay) => Draws> {
  const playing = (changes: Partial<RunSettings>): Promise<DayInputs> =>
    loadDayInputs(scenario, { ...settings, payment: "none", paymentOptions: {}, ...changes });
  const noisy = await Promise.all(
    Array.from({ length: DRAWS }, (_, k) =>
      playing({
        strategy: "noisy",
        strategyOptions: { sdShare: NOISE_SHARE },
        seed: Math.abs(DRAWS * (settings.seed - 1) + 1 + k),
      }),
    ),
  );
  const drifting = await playing({ strategy: "drift", strategyOptions: { sd: DRIFT_SHARE, rehearse: false } });
  return (priced) => ({
    misses: noisy.map((inputs) => decideDay(priced, inputs).decisions.map(({ schedule }) => schedule)),
    drifted: decideDay(priced, drifting).choices.map(({ truth, offer }) => (truth === offer ? undefined : truth)),
  });
}

/** Adds one day. Units respond as price takers, and only for more than the rulebook's least gain. */
export function addDisturbed(
  sums: Disturbed,
  positions: readonly Position[],
  payments: readonly PublishedPayment[],
  draws: () => Draws,
  settings: RunSettings,
): void {
  positions.forEach((position, i) => {
    const paidAt = (schedule: Schedule): number => conditionalPayments(settleUnit(position, payments[i], schedule));
    const due = paidAt(position.dispatch);
    // A built-in payment that pays nothing at the dispatch pays nothing anywhere.
    if (due === 0 && !isModulePath(settings.payment)) return;
    const { misses, drifted } = draws();
    sums.due += due;
    for (const schedules of misses) sums.kept += paidAt(schedules[i]) / misses.length;
    const choice = choiceFor(position, payments[i], drifted[i] ?? position.offer);
    const best = choice.best();
    const gain = best.payoff - choice.payoff(position.dispatch);
    if (gain > Math.max(settings.minGain, TOLERANCE_MONEY)) sums.paidToDeviators += paidAt(best.schedule);
  });
}
