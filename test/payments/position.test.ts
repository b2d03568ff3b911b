import { beforeAll, expect, test } from "vitest";
import { NO_DEVIATION_RULES } from "../../src/market/deviation.js";
import { choiceFor } from "../../src/settlement/choice.js";
import { UNPAID } from "../../src/payments/payment.js";
import { position } from "../../src/payments/position.js";
import { loadSolver } from "../../src/solver/highs.js";
import { schedule, thermal } from "../support/units.js";

beforeAll(loadSolver);

const at = (unit, energy, reserve, dispatch) =>
  position(unit, { revenue: { prices: { energy, reserve } }, dispatch, rules: NO_DEVIATION_RULES });

test("make-whole counts reserve revenue", () => {
  expect(at(thermal(), [16], [15], schedule([50], [1], [10])).makeWhole).toBe(50);
});

test("a loss that yesterday forces is made whole, but is no lost opportunity", () => {
  const held = thermal({ minMw: 10, price: 30, minUpPeriods: 3, initial: { on: true, periods: 1, outputMw: 10 } });
  expect(at(held, [10, 10], [0, 0], schedule([10, 10]))).toMatchObject({ makeWhole: 400, lostOpportunity: 0 });
});

test("a deviator keeps its dispatched output and reserve wherever changing them gains nothing", () => {
  const place = at(thermal(), [20, 30], [0, 0], schedule([37, 50], [1, 1], [5, 5]));
  expect(choiceFor(place, UNPAID, place.offer).best().schedule).toEqual(schedule([37, 100], [1, 1], [5, 0]));
});

test("a dispatch that earns more than the computed maximum is a fault, not a zero", () => {
  expect(() => at(thermal(), [30], [0], schedule([150]))).toThrow(/above its computed maximum/);
});
