import { clamp } from "../../../market/schedule.js";
import type { ThermalUnit, Unit } from "../../../market/unit.js";
import { guessTechnology, isImport } from "../../technology.js";
import { alwaysOn, chords } from "../draft.js";
import type { Component } from "./components.js";

export const GENERATOR_SERIES = [
  ...["p_min_pu", "p_max_pu", "p_set", "marginal_cost", "marginal_cost_quadratic", "stand_by_cost"],
  ...["ramp_limit_up", "ramp_limit_down", "efficiency"],
];

export const GENERATOR_SPELLING = {
  minMw: "p_min_pu's output",
  maxMw: "p_max_pu's output",
  startupLimitMw: "ramp_limit_start_up's output",
  shutdownLimitMw: "ramp_limit_shut_down's output",
  "initial.outputMw": "p_init",
};

const NOISE_MW = 1e-6;

/** Longer than any minimum time. */
const LONG_AGO_PERIODS = 10_000;

const highest = (series: readonly number[]): number => series.reduce((a, b) => Math.max(a, b));

/** Here a ramp holds through a start and a stop, and from the state before the first period. In PyPSA it need not. */
function withRamps(gen: Component, unit: ThermalUnit, nominal: number): ThermalUnit {
  const { minMw, maxMw, mustRun, initial } = unit;
  const limit = (share: number): number => (Number.isNaN(share) ? maxMw : Math.min(maxMw, share * nominal));
  const [rampUpMw, rampDownMw] = ["up", "down"].map((way) => limit(gen.constant(`ramp_limit_${way}`, NaN)));
  const [startupLimitMw, shutdownLimitMw] = (["start_up", "shut_down"] as const).map((event, k) => {
    const mw = mustRun ? maxMw : limit(gen.number(`ramp_limit_${event}`, NaN));
    if (!mustRun && mw > minMw + [rampUpMw, rampDownMw][k] + NOISE_MW) {
      gen.unsupported(
        `ramp_limit_${event}`,
        "above p_min_pu plus one ramp, or absent beside a ramp limit, is not modelled",
      );
    }
    return mw;
  });
  const given = gen.number("p_init", NaN);
  // With no p_init, PyPSA's first snapshot is free. This output leaves the most freedom.
  const freest = Math.min(maxMw, minMw + rampDownMw, shutdownLimitMw);
  const outputMw = initial.on ? clamp(Number.isNaN(given) ? freest : given, minMw, maxMw) : 0;
  if (initial.on && Number.isNaN(given) && outputMw + rampUpMw < maxMw - NOISE_MW) {
    gen.unsupported("ramp_limit_up", "with no p_init, which leaves the first snapshot free, is not modelled");
  } else if (initial.on && Math.abs(given - outputMw) > NOISE_MW && Math.min(rampUpMw, rampDownMw) < maxMw) {
    gen.unsupported("p_init", "beyond the generator's own limits is not modelled");
  }
  return { ...unit, rampUpMw, rampDownMw, startupLimitMw, shutdownLimitMw, initial: { ...initial, outputMw } };
}

function committable(gen: Component, unit: ThermalUnit): ThermalUnit {
  gen.expect({ shut_down_cost: 0 });
  const [upBefore, downBefore] = [gen.number("up_time_before", 1), gen.number("down_time_before", 0)];
  const standBy = gen.constant("stand_by_cost", 0);
  return {
    ...unit,
    mustRun: false,
    minUpPeriods: gen.number("min_up_time", 0),
    minDownPeriods: gen.number("min_down_time", 0),
    costCurve: unit.costCurve.map(({ mw, costPerHour }) => ({ mw, costPerHour: costPerHour + standBy })),
    startCosts: [{ offPeriods: 1, cost: gen.number("start_up_cost", 0) }],
    initial: { on: upBefore > 0, periods: upBefore > 0 ? upBefore : downBefore || LONG_AGO_PERIODS, outputMw: 0 },
  };
}

/** One that follows a profile and has nothing else to tie it is a renewable. Any other runs always, or is committed. */
export function generatorUnit(gen: Component): Unit {
  const { name, draft } = gen;
  gen.expect({ p_nom_extendable: false, maintainable: false, sign: 1, e_sum_min: -Infinity, e_sum_max: Infinity });
  const nominal = gen.number("p_nom", 0);
  const [lows, highs] = [gen.series("p_min_pu", 0), gen.series("p_max_pu", 1)].map((shares, k) => {
    if (shares.some((share) => share < 0))
      gen.unsupported(k === 0 ? "p_min_pu" : "p_max_pu", "below 0 is not modelled");
    return shares.map((share) => Math.max(0, share) * nominal);
  });
  const prices = gen.series("marginal_cost", 0);
  const quadratic = gen.constant("marginal_cost_quadratic", 0);
  const carrier = gen.text("carrier");
  const participant = { name, bus: gen.text("bus"), periodHours: draft.periodHours };
  const isCommitted = gen.flag("committable");
  if (isCommitted) gen.expect({ p_nom_mod: 0 });
  const hasRamps = ["ramp_limit_up", "ramp_limit_down"].some((key) => !Number.isNaN(gen.constant(key, NaN)));
  const hasProfile = gen.varies("p_max_pu") || gen.varies("p_min_pu");
  if (hasProfile && !isCommitted && !hasRamps && quadratic === 0 && (!isImport(carrier) || lows.some(Boolean))) {
    const technology = carrier || guessTechnology(name, "renewable");
    const costs = prices.some(Boolean) && { costPerMwh: prices };
    return { kind: "renewable", ...participant, owner: name, technology, minMw: lows, maxMw: highs, ...costs };
  }
  const [minMw, maxMw] = [lows[0], highest(highs)];
  if (lows.some((mw) => mw !== minMw)) gen.unsupported("p_min_pu", "changing after the first snapshot is not modelled");
  if (quadratic !== 0)
    draft.note("Quadratic costs are turned into straight segments, which lie a little above them", name);
  const isPriced = prices.some((price) => price !== prices[0]);
  const curve = chords(minMw, maxMw, (mw) => mw * ((isPriced ? 0 : prices[0]) + quadratic * mw), quadratic !== 0);
  const plain: ThermalUnit = {
    ...alwaysOn({ ...participant, technology: carrier || guessTechnology(name, "thermal") }, curve),
    ...(highs.some((mw) => mw < maxMw) && { availableMw: highs }),
    ...(isPriced && { adderPerMwh: prices }),
    ...(isImport(carrier) && { maxReserveMw: 0 }),
  };
  return withRamps(gen, isCommitted ? committable(gen, plain) : plain, nominal);
}
