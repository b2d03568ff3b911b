// After Ahunbay, Bichler and Knörr. The larger of a unit's make-whole and its local lost opportunity is what it forgoes
// against the better of doing nothing and of its best schedule with the cleared commitment. So these are the convex hull
// prices of a market in which each unit has only those choices: the duals of one LP.
import { addSettled } from "../clearing/add-model.js";
import { dot, pricesAt, zeros, type Prices, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../market/tolerances.js";
import type { UnitModel } from "../resources/model.js";
import type { UnitTerms } from "../resources/program/unit-terms.js";
import { bestResponse, type Response } from "../resources/response/best-response.js";
import { withStatus } from "../resources/terms.js";
import { modelCost, unitModel } from "../resources/unit-model.js";
import { Linear } from "../solver/linear.js";
import { Program } from "../solver/program.js";
import { addScaled } from "../solver/scaled.js";
import type { PricingRule } from "./contract.js";
import { isWorthHolding, type Part } from "./lp/part.js";
import { solvePricing } from "./lp/screening.js";

const MOST_ROUNDS = 200;

/** Any share of any dispatch of the model, whose statuses are fixed. A store may use both its modes at once here. */
export function scaledPart(model: UnitModel, reserveMw: readonly number[]): Part {
  const add: Part["add"] = (program) => {
    const whole = new Program();
    const { on, output, reserve, cost, store } = addSettled(whole, model, model.status, (t) => reserveMw[t] > 0);
    const scaled = addScaled(program, whole, program.addColumn(0, 0, 1));
    return {
      on: on.map(scaled),
      output: output.map(scaled),
      reserve: reserve.map(scaled),
      cost: scaled(cost),
      ...(store && {
        store: {
          charge: store.charge.map(scaled),
          discharge: store.discharge.map(scaled),
          level: store.level.map(scaled),
        },
      }),
    };
  };
  if (!isWorthHolding(model)) return { model, add };
  const none = zeros(model.periods);
  const nothing: Response = { profit: 0, schedule: { on: none.map(() => 0), outputMw: none, reserveMw: none } };
  const respond = (prices: Prices): Response => {
    const best = bestResponse(model, prices)!;
    return best.profit >= 0 ? best : nothing;
  };
  return { model, add, screen: { respond } };
}

/** Any mix of these schedules and of doing nothing. */
function mixedPart(model: UnitModel, schedules: readonly Schedule[]): Part {
  const add: Part["add"] = (program) => {
    const shares = schedules.map(() => program.addColumn(0, 0, Infinity));
    const mix = (figure: (schedule: Schedule) => number): Linear =>
      shares.reduce((sum, share, k) => sum.add(share, figure(schedules[k])), new Linear());
    const series = (field: keyof Schedule): Linear[] =>
      model.status.map((_, t) => mix((schedule) => schedule[field][t]));
    program.atMost(
      mix(() => 1),
      1,
    );
    return {
      on: series("on"),
      output: series("outputMw"),
      reserve: series("reserveMw"),
      cost: mix(({ on, outputMw }) => modelCost(model, on, outputMw)),
    };
  };
  return { model, add };
}

function profitAt(model: UnitModel, { energy, reserve }: Prices, { on, outputMw, reserveMw }: Schedule): number {
  return model.periodHours * (dot(energy, outputMw) + dot(reserve, reserveMw)) - modelCost(model, on, outputMw);
}

function usesBothModes({ store }: UnitTerms, values: Float64Array): boolean {
  return (
    store?.charge.some((charge, t) => Math.min(charge.at(values), store.discharge[t].at(values)) > TOLERANCE_MW) ??
    false
  );
}

export const join: PricingRule = {
  name: "join",
  summary: "The prices with the least make-whole or local lost opportunity, whichever is larger for each unit",
  price(input) {
    const { market, schedules } = input;
    const models = market.units.map((unit, i) => withStatus(unitModel(unit, market.demandMw.length), schedules[i].on)!);
    // A store that wastes energy in the LP is from then on a mix of its true best responses.
    const responses = new Map<number, Schedule[]>();
    for (let round = 1; ; round++) {
      const parts = models.map((model, i) =>
        responses.has(i) ? mixedPart(model, responses.get(i)!) : scaledPart(model, market.reserveMw),
      );
      const { prices, units, values } = solvePricing(input, parts, input.marginalPrices);
      let dualGap = 0;
      let changed = false;
      units.forEach((terms, i) => {
        if (!responses.has(i) && !usesBothModes(terms, values)) return;
        const own = pricesAt(prices, market.units[i]);
        const best = bestResponse(models[i], own)!;
        const known = responses.get(i) ?? [schedules[i]];
        const gain = best.profit - Math.max(0, ...known.map((schedule) => profitAt(models[i], own, schedule)));
        if (responses.has(i) && gain <= TOLERANCE_MONEY / 10 + 1e-11 * Math.abs(best.profit)) return;
        responses.set(i, [...known, best.schedule]);
        dualGap += Math.max(0, gain);
        changed = true;
      });
      if (!changed) return { prices };
      if (round === MOST_ROUNDS)
        return { prices, dualGap, warnings: [`join did not converge: the dual gap is ${dualGap.toFixed(2)}.`] };
    }
  },
};
