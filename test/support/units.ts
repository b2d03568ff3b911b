import fc from "fast-check";
import { randomStream } from "../../src/base/random.js";

/** A flexible thermal unit at a constant price per MWh, off for long enough to start. */
export function thermal({ price = 20, noLoad = 0, startCost = 0, ...fields }: any = {}): any {
  const { minMw = 0, maxMw = 100, name = "G" } = fields;
  return {
    kind: "thermal",
    name,
    owner: name,
    technology: "thermal",
    periodHours: 1,
    minMw,
    maxMw,
    rampUpMw: maxMw,
    rampDownMw: maxMw,
    startupLimitMw: maxMw,
    shutdownLimitMw: maxMw,
    minUpPeriods: 1,
    minDownPeriods: 1,
    mustRun: false,
    costCurve: [...new Set([minMw, maxMw])].map((mw) => ({ mw, costPerHour: noLoad + price * mw })),
    startCosts: [{ offPeriods: 1, cost: startCost }],
    initial: { on: false, periods: 100, outputMw: 0 },
    ...fields,
  };
}

export function renewable(maxMw, fields = {}): any {
  return {
    kind: "renewable",
    name: "W",
    owner: "W",
    technology: "wind",
    periodHours: 1,
    minMw: maxMw.map(() => 0),
    maxMw,
    ...fields,
  };
}

export function bid(quantityMw, value, fields = {}): any {
  return {
    kind: "bid",
    name: "B",
    owner: "B",
    technology: "load",
    periodHours: 1,
    quantityMw,
    valuePerMwh: quantityMw.map(() => value),
    divisible: true,
    ...fields,
  };
}

export function market(units, demandMw, reserveMw = demandMw.map(() => 0)): any {
  return { periodHours: units[0].periodHours, demandMw, reserveMw, units };
}

export function schedule(
  outputMw,
  on = outputMw.map((mw) => (mw > 0 ? 1 : 0)),
  reserveMw = outputMw.map(() => 0),
): any {
  return { on, outputMw, reserveMw };
}

/** Whole numbers and choices from a seed. */
export function dice(seed) {
  const random = randomStream(seed, "test");
  const int = (low, high) => low + Math.floor(random.uniform() * (high - low + 1));
  return {
    int,
    chance: (p) => random.uniform() < p,
    series: (periods, low, high) => Array.from({ length: periods }, () => int(low, high)),
  };
}

/** A thermal unit that uses every feature of the model some of the time. */
export function randomUnit(roll, periods, fields = {}): any {
  const minMw = roll.chance(0.2) ? 0 : roll.int(1, 30);
  const costCurve = [{ mw: minMw, costPerHour: roll.int(0, 200) + 20 * minMw }];
  for (
    let k = roll.int(minMw > 0 && roll.chance(0.1) ? -3 : 1, 3), slope = roll.int(5, 30);
    k > 0;
    k--, slope += roll.int(0, 15)
  ) {
    const width = roll.int(3, 25);
    costCurve.push({ mw: costCurve.at(-1).mw + width, costPerHour: costCurve.at(-1).costPerHour + slope * width });
  }
  const maxMw = costCurve.at(-1).mw;
  const limit = () => (roll.chance(0.3) ? minMw : roll.int(minMw, maxMw + 10));
  const ramp = () => (roll.chance(0.3) ? maxMw : roll.int(2, 25));
  const startCosts = [{ offPeriods: roll.int(1, 2), cost: roll.int(0, 150) }];
  while (startCosts.length < 3 && roll.chance(0.5)) {
    startCosts.push({
      offPeriods: startCosts.at(-1).offPeriods + roll.int(1, 2),
      cost: startCosts.at(-1).cost + roll.int(0, 200),
    });
  }
  const on = roll.chance(0.5);
  return thermal({
    minMw,
    maxMw,
    costCurve,
    startCosts,
    rampUpMw: ramp(),
    rampDownMw: ramp(),
    startupLimitMw: limit(),
    shutdownLimitMw: limit(),
    minUpPeriods: roll.int(1, 4),
    minDownPeriods: roll.int(1, 3),
    mustRun: roll.chance(0.08),
    periodHours: roll.chance(0.2) ? 0.25 : 1,
    initial: { on, periods: roll.int(1, 4), outputMw: on ? roll.int(minMw, maxMw) : 0 },
    ...(roll.chance(0.3) && {
      availableMw: Array.from({ length: periods }, () => (roll.chance(0.7) ? maxMw : roll.int(0, maxMw))),
    }),
    ...(roll.chance(0.15) && { adderPerMwh: roll.series(periods, -10, 10) }),
    ...fields,
  });
}

export function randomPrices(roll, periods) {
  return {
    energy: roll.series(periods, -10, 70),
    reserve: roll.chance(0.5) ? roll.series(periods, -8, 15).map((p) => Math.max(p, 0)) : roll.series(periods, 0, 0),
  };
}

/** Runs `check` on seeded dice. A failure prints the seed that reproduces it. */
export function forSeeds(runs, check) {
  fc.assert(
    fc.property(fc.noShrink(fc.nat()), (seed) => void check(dice(seed))),
    { seed: 1, numRuns: runs },
  );
}

export async function forSeedsAsync(runs, check) {
  await fc.assert(
    fc.asyncProperty(fc.noShrink(fc.nat()), async (seed) => void (await check(dice(seed)))),
    { seed: 1, numRuns: runs },
  );
}
