import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratch } from "../support/cli.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { renewable, thermal } from "../support/units.js";
import { playing, unitOf } from "./cases.js";

const scenario = () => scenarioOf([thermal({ minMw: 10, maxMw: 50 }), renewable([5, 5])], [30, 30]);
const FOLLOW = "decide: (choices) => ({ schedules: choices.map((choice) => choice.dispatch) })";

function written(body) {
  const file = join(scratch(), "own.mjs");
  writeFileSync(file, `export default { name: "own", ${FOLLOW}, ${body} };`);
  return file;
}

const run = (body, unit = "G") => runDays(scenario(), playing(written(body), [unit]));

const offering = (fields, list = "offers") => `offer: ([unit]) => ({ ${list}: [{ ...unit, ${fields} }] })`;
const points = (...pairs) => JSON.stringify(pairs.map(([mw, costPerHour]) => ({ mw, costPerHour })));

describe("a user's own strategy", () => {
  it("runs the shipped example, which adds yesterday's loss to its start-up offer", async () => {
    const market = scenarioOf([thermal({ startCost: 100 })], [30, 0], { periods: 1, payment: "none" });
    const days = await runDays(market, { strategy: "examples/cautious-strategy.mjs" });
    expect(days.map((day) => unitOf(day, "G").offer.startCosts[0].cost)).toEqual([100, 200]);
    expect(days[0].totals.deviations).toBe(0);
  });

  it("has a valid offer cleared, and is costed at the truth", async () => {
    const [day] = await run(offering("adderPerMwh: [1, 2]"));
    expect(day.pricing.prices.energy).toEqual([expect.closeTo(21, 6), expect.closeTo(22, 6)]);
    expect(day.totals.productionCost).toBeCloseTo(1000, 6);
  });

  it.each([
    [`costCurve: ${points([10, 0], [20, 500], [50, 600])}`, "not convex: its slope falls at 20 MW"],
    [`costCurve: ${points([10, 0], [10, 0], [50, 600])}`, "10 MW after 10 MW"],
    ["costCurve: []", "no points"],
    ["costCurve: [{ mw: 10, costPerHour: NaN }]", "without a finite"],
    ["maxMw: 40", "runs from 10 to 50 MW, not from minMw 10 to maxMw 40"],
    ["startCosts: [{ offPeriods: 1, cost: 9 }, { offPeriods: 4, cost: 8 }]", "startCosts falls from 9"],
    ["startCosts: [{ offPeriods: 1, cost: -1 }]", "cost of at least 0"],
    ["adderPerMwh: [1]", "adderPerMwh has 1 values for 2 periods"],
    ["availableMw: [1, 2, 3]", "availableMw has 3 values for 2 periods"],
    ["availableMw: [50, -1]", "availableMw is -1 in period 2"],
    ["minUpPeriods: 1.5", "minUpPeriods is 1.5"],
    ["rampUpMw: Infinity", "rampUpMw is Infinity"],
    ["startupLimitMw: 5", "startupLimitMw is 5"],
    ["owner: 'other'", "must stay G"],
    ["name: 'other'", "do not match its units"],
  ])("is refused the offer %s", async (fields, message) => {
    const refusal = {
      name: "InputError",
      message: expect.stringMatching(new RegExp(`^strategy "own", day 1: .*${message}`)),
    };
    await expect(run(offering(fields))).rejects.toMatchObject(refusal);
  });

  it("has its truths, renewables and schedules checked too", async () => {
    await expect(run(offering("minMw: 60", "truths"))).rejects.toThrow('its truth for "G" is not valid');
    await expect(run(offering("minMw: [0, 6]"), "W")).rejects.toThrow("minMw 6 is above maxMw 5 in period 2");
    await expect(run(offering("maxMw: undefined"), "W")).rejects.toThrow("not a list of numbers");
    await expect(run("decide: () => ({ schedules: [{ on: [1] }] })")).rejects.toThrow('no whole schedule for "G"');
  });

  it("cannot change the truth or the dispatch in place", async () => {
    await expect(run("offer([unit]) { unit.costCurve[1].costPerHour *= 2; }")).rejects.toThrow("read only");
    await expect(run("decide([choice]) { choice.dispatch.outputMw[0] = 50; }")).rejects.toThrow("read only");
    await expect(run("decide([choice]) { choice.rules.bandMw = 50; }")).rejects.toThrow("read only");
  });

  it("may change a best response in place, without changing the day's record", async () => {
    const body = `decide([choice]) {
      const { schedule } = choice.best();
      schedule.on[0] = 1;
      schedule.outputMw[0] = 12;
      return { schedules: [schedule] };
    }`;
    const market = scenarioOf([thermal({ minMw: 10, noLoad: 100 })], [30], { payment: "none" });
    const [day] = await runDays(market, { strategy: written(body) });
    expect([day.units[0].actual.outputMw, day.units[0].preferred.outputMw]).toEqual([[12], [0]]);
  });

  it("may reuse a schedule, without changing an earlier day's", async () => {
    const strategy = written(`decide(_, { day, memory }) {
      memory ??= { on: [1], outputMw: [0], reserveMw: [0] };
      memory.outputMw[0] = 10 + day;
      return { schedules: [memory], memory };
    }`);
    const days = await runDays(scenarioOf([thermal()], [30, 30]), { periods: 1, strategy });
    expect(days.map(({ units }) => units[0].actual.outputMw)).toEqual([[11], [12]]);
  });

  it("may change its memory in place, without changing an earlier day's", async () => {
    const strategy = written("learn(_, { memory }) { memory ??= { days: 0 }; memory.days++; return memory; }");
    const days = await runDays(scenarioOf([thermal()], [30, 30, 30]), { periods: 1, strategy });
    expect(days.map(({ carry }) => carry.memory)).toEqual([1, 2, 3].map((count) => [[{ days: count }]]));
  });

  it("remembers an infinite number as it is", async () => {
    const strategy = written("learn: () => ({ best: -Infinity })");
    const days = await runDays(scenarioOf([thermal()], [30, 30]), { periods: 1, strategy });
    expect(days.at(-1).carry.memory).toEqual([[{ best: -Infinity }]]);
  });
});

describe("assignments", () => {
  const units = Array.from({ length: 10 }, (_, k) => thermal({ name: `G${k}`, owner: k < 3 ? "Big" : `G${k}` }));
  const marked = async (assignments, seed = 1) => {
    const all = assignments.map((entry) => ({ strategy: "attack", options: { energyFactor: 2 }, ...entry }));
    const [day] = await runDays(scenarioOf(units, [50]), { seed, assignments: all });
    return day.units.filter(({ offer, truth }) => offer !== truth).map(({ truth }) => truth.name);
  };

  it("go by unit, owner or a seeded share, and a later one wins", async () => {
    expect(await marked([{ units: ["G4"], owners: ["Big"] }])).toEqual(["G0", "G1", "G2", "G4"]);
    expect(await marked([{ owners: ["Big"] }, { units: ["G1"], strategy: "follow", options: {} }])).toEqual([
      "G0",
      "G2",
    ]);
    expect(await marked([{ share: 0.3 }, { share: 0.4 }])).toHaveLength(7);
    expect(await marked([{ share: 0.3 }])).toEqual(await marked([{ share: 0.3 }]));
    expect(await marked([{ share: 0.3 }], 2)).not.toEqual(await marked([{ share: 0.3 }]));
  });

  it("refuse a misspelt option", async () => {
    await expect(marked([{ share: 1, options: { energyFactr: 2 } }])).rejects.toThrow("energyFactr");
  });
});
