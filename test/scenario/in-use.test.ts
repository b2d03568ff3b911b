import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sourceNotes } from "../../src/scenario/in-use.js";
import { loadScenario } from "../../src/scenario/load.js";
import { clearCase } from "../../src/settlement/clear-case.js";
import { loadYaml } from "./files.js";

test.each([
  [{ windError: 0.1 }, /windError has no effect without a real-time market/],
  [{ realTime: true, demandError: 0.1, actuals: false }, /demandError has no effect, as actuals is false/],
  [{ realTime: true, windError: 0.1 }, /replace the source's own actuals/],
  [
    { mitigation: "none", conductHours: 2, conductEnergyShare: 3 },
    /^conductHours has no effect[^,]*, as mitigation is none(?!.*Share)/,
  ],
  [{ mitigation: "conduct", conductHours: 2, impactPriceShare: 0.1 }, /^impactPriceShare has no effect/],
])("a setting that does not do what it seems to is noted (%#)", async (settings, note) => {
  expect(sourceNotes(await loadScenario("congested"), settings).join()).toMatch(note);
});

test("the manual's network has the prices that it states, and takes its stores", async () => {
  const page = readFileSync(new URL("../../docs/grid.md", import.meta.url), "utf8");
  const [network, stores] = [...page.matchAll(/```yaml\n(?:version: 1\n)?([^]*?)```/g)].map(([, text]) => text);
  const { schedules, pricing } = await clearCase(await loadYaml(network), { gap: 0 });
  const { North, East, City } = pricing.marginal.prices.byBus;
  expect([schedules.Coal.outputMw, North, East, City].flat()).toEqual(
    [90, 10, 30, 50].map((n) => expect.closeTo(n, 6)),
  );
  expect((await loadYaml(network + stores)).units).toHaveLength(4);
});
