import { expect, test } from "vitest";
import { clearCase } from "../../src/index.js";
import { store } from "../support/stores.js";
import { market, renewable, thermal } from "../support/units.js";

const line = (from, to, limit = {}) => ({ name: from + to, from, to, reactance: 1, ...limit });

const triangle = {
  ...market(
    [thermal({ name: "A", bus: "1", maxMw: 200, price: 10 }), thermal({ name: "B", bus: "2", price: 30 })],
    [150],
  ),
  network: {
    buses: ["1", "2", "3"].map((name) => ({ name })),
    lines: [line("1", "2"), line("2", "3"), line("1", "3", { limitMw: 80 })],
    links: [],
    loads: [{ mw: [150], shares: { 3: 1 } }],
  },
};

const near = (...values) => values.map((value) => expect.closeTo(value, 6));

test("a case on a network has flows, bus prices and the network's rent", async () => {
  const { flows, pricing } = await clearCase(triangle, { gap: 0 });
  expect(flows).toEqual({ 12: near(10), 23: near(70), 13: near(80) });
  expect(pricing.marginal.prices.byBus).toEqual({ 1: near(10), 2: near(30), 3: near(50) });
  expect(Object.values(pricing.marginal.network)).toEqual(near(4800, 4800, 0));
  expect([pricing.marginal.units.A.profit, pricing.marginal.dualValue]).toEqual(near(0, 2700));
});

test("a store's schedule has its level", async () => {
  const units = [thermal({ price: 10 }), thermal({ name: "P", price: 50 }), store()];
  const { schedules } = await clearCase(market(units, [50, 150]), { gap: 0 });
  expect(schedules.S.levelMwh).toEqual(near(38, 20));
  expect(schedules.G).not.toHaveProperty("levelMwh");
});

test.each([
  [market([thermal()], [50, 50], [0]), /reserveMw: has 1 values for 2 periods/],
  [market([thermal(), renewable([5])], [50, 50]), /maxMw has 1 values for 2 periods/],
  [market([thermal(), thermal()], [50]), /two units are named "G"/],
  [market([thermal(), thermal({ name: "H", periodHours: 0.5 })], [50]), /periodHours/],
  [market([thermal()], [NaN]), /demandMw\[0\]/],
  [market([thermal({ minMw: 120 })], [50]), /below minMw 120/],
  [{ ...triangle, units: [thermal({ bus: "4" })] }, /unknown bus "4"/],
  [undefined, /is missing/],
])("inconsistent input is refused (%#)", async (given, message) => {
  await expect(clearCase(given)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});

test("results share nothing with each other or with the caller", async () => {
  const given = market([thermal()], [50]);
  const { pricing } = await clearCase(given, { pricing: ["marginal", "ip"] });
  pricing.ip.prices.energy[0] = 0;
  expect(pricing.marginal.prices.energy).toEqual([20]);
  expect(Object.isFrozen(given.units[0])).toBe(false);
});
