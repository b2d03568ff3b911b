// Stores, limits on reserve and costs by period under every payment, against schedules found by enumeration.
import { beforeAll, describe, expect, test } from "vitest";
import { isFeasible } from "../../src/market/check.js";
import { NO_DEVIATION_RULES } from "../../src/market/deviation.js";
import { checkConditions, provenBest } from "../../src/paper/conditions.js";
import { publishFor } from "../../src/paper/published.js";
import { position } from "../../src/payments/position.js";
import { payments } from "../../src/payments/table.js";
import { choiceFor } from "../../src/settlement/choice.js";
import { loadSolver } from "../../src/solver/highs.js";
import { store } from "../support/stores.js";
import { forSeeds, renewable, schedule, thermal } from "../support/units.js";
import { FAMILIES, paid, pick, publish } from "./amendments-support.js";

beforeAll(loadSolver);

const RUNS = Number(process.env.UPLIFT_TEST_RUNS ?? 4);
const PERIODS = 2;

/** Each makes a unit, and another cost for the same unit. */
const KINDS = {
  store(roll) {
    const hydro = roll.chance(0.3);
    const unit = store({
      maxChargeMw: hydro ? 0 : 2,
      maxDischargeMw: roll.int(1, 2),
      capacityMwh: 4,
      openingMwh: roll.int(0, 4),
      endMinimumMwh: roll.int(0, 2),
      chargeEfficiency: pick(roll, [0.5, 1]),
      dischargeEfficiency: pick(roll, [0.5, 1]),
      dischargeCostPerMwh: roll.int(0, 8),
      holdsReserve: roll.chance(0.6),
      ...(hydro && { inflowMw: roll.series(PERIODS, 0, 3) }),
    });
    return [unit, { dischargeCostPerMwh: roll.int(0, 30), maxDischargeMw: roll.int(1, 2) }];
  },
  "thermal unit with a limit on reserve and hourly fuel prices"(roll) {
    const fuel = () => ({ risePerHeat: roll.series(PERIODS, 0, 4), heatPerHour: [3, 7], startHeat: [6] });
    const limits = { minMw: 1, maxMw: 3, rampUpMw: roll.int(1, 3), maxReserveMw: roll.int(0, 1) };
    return [thermal({ ...limits, price: 15, startCost: 10, fuel: fuel() }), { fuel: fuel() }];
  },
  "renewable with a cost"(roll) {
    const cost = () => ({ costPerMwh: roll.series(PERIODS, -30, 30) });
    return [renewable(roll.series(PERIODS, 1, 3), cost()), cost()];
  },
};

/** Every feasible schedule of whole MW. */
function enumerate(unit) {
  const periods = [0, 1].flatMap((on) => [-2, -1, 0, 1, 2, 3].flatMap((mw) => [0, 1, 2].map((held) => [on, mw, held])));
  return periods
    .flatMap((a) => periods.map((b) => schedule([a[1], b[1]], [a[0], b[0]], [a[2], b[2]])))
    .filter((x) => isFeasible(unit, x));
}

function randomPlace(roll, offer, rules = {}) {
  const prices = { energy: roll.series(PERIODS, -40, 60), reserve: roll.series(PERIODS, 0, roll.chance(0.6) ? 20 : 0) };
  const dispatch = pick(roll, enumerate(offer));
  return position(offer, { revenue: { prices }, dispatch, rules: { ...NO_DEVIATION_RULES, bandMw: 1, ...rules } });
}

describe.each(Object.entries(KINDS))("a %s", (_, make) => {
  test("meets (2)-(4) under every amendment, by enumeration and by verify", () => {
    forSeeds(RUNS, (roll) => {
      const place = randomPlace(roll, make(roll)[0]);
      const all = enumerate(place.offer);
      for (const family of FAMILIES) {
        const published = publishFor(place, family, {});
        for (const x of [place.preferred, ...all.filter(() => roll.chance(10 / all.length))]) {
          expect(paid(published.payment, x), family.name).toBeGreaterThanOrEqual(0);
          expect(place.profitAt(x) + paid(published.payment, x), family.name).toBeLessThan(place.maxProfit + 1e-4);
        }
        const { conditions } = checkConditions(published, provenBest(place), 1);
        expect(conditions, family.name).toMatchObject(Array(3).fill({ holds: true, method: "proved" }));
      }
    });
  });

  test("has a best response no worse than enumeration under every payment, with false costs and awarded reserve", () => {
    let deviations = 0;
    forSeeds(RUNS, (roll) => {
      const [offer, change] = make(roll);
      const truth = roll.chance(0.8) ? { ...offer, ...change } : offer;
      const reserveSettlement = pick(roll, ["delivered", "awarded"]);
      const place = randomPlace(roll, offer, { reserveSettlement, underChargePerMwh: pick(roll, [0, 0, 4]) });
      const forecast = roll.chance(0.4) ? { energy: roll.series(2, -20, 90), reserve: [0, 0] } : undefined;
      const all = enumerate(truth);
      const tried = all.filter(() => roll.chance(Math.max(RUNS, 15) / all.length));
      for (const { name } of payments.entries) {
        const choice = choiceFor(place, publish(name, place), truth);
        const best = choice.best(forecast);
        const rivals = name.endsWith("hull") ? tried : all;
        expect([best.exact, isFeasible(truth, best.schedule)], name).toEqual([true, true]);
        expect(best.payoff, name).toBeGreaterThan(Math.max(...rivals.map((x) => choice.payoff(x, forecast))) - 1e-4);
        if (best.schedule !== place.dispatch) deviations++;
      }
    });
    expect(deviations).toBeGreaterThan(5);
  });
});

describe("a store's hull", () => {
  const at = (unit, energy, dispatch) =>
    position(unit, { revenue: { prices: { energy, reserve: [0, 0] } }, dispatch, rules: NO_DEVIATION_RULES });
  const net = (...outputMw) => schedule(outputMw, [1, 1]);

  test("falls in a line from the dispatch to the level's limit", () => {
    // It holds 10 MWh, and idles though it could sell them at 30.
    const unit = store({ maxChargeMw: 0, openingMwh: 10, endMinimumMwh: 0, dischargeEfficiency: 1 });
    const payment = publish("hull", at(unit, [30, 10], net(0, 0)));
    expect([net(0, 0), net(0, 4), net(2, 4), net(0, 10)].map((x) => paid(payment, x))).toEqual(
      [300, 180, 120, 0].map((amount) => expect.closeTo(amount, 5)),
    );
  });

  test("is capped where doing both at once would earn more than any schedule", () => {
    // Paid to charge, it has room for 2 MW. Doing both at once, it could take over 12, and 1 MW would be paid over 18.
    const unit = store({ openingMwh: 39, endMinimumMwh: 0, chargeEfficiency: 0.5, dischargeEfficiency: 0.5 });
    const place = at(unit, [-10, 0], net(0, 0));
    expect(place.maxProfit).toBeCloseTo(20, 6);
    expect(paid(publish("hull", place), net(-1, 0))).toBeCloseTo(10, 5);
  });

  test("fails verify if it is not capped", () => {
    const place = at(store(), [10, 30], net(0, 0));
    const uncapped = {
      name: "uncapped",
      publish: () => ({ at: () => ({ uplift: 0, amendment: place.lostOpportunity }) }),
    };
    const { conditions } = checkConditions(publishFor(place, uncapped as any, {}), provenBest(place), 1);
    expect(conditions.map(({ holds }) => holds)).toEqual([false, true, true]);
  });
});
