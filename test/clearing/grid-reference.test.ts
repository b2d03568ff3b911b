import { readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { beforeAll, expect, test } from "vitest";
import { describeShared, shared } from "../shared.js";
import { clearMarket } from "../../src/clearing/clear.js";
import { lineFlows } from "../../src/clearing/coupling/flows.js";
import { networkRent, requirementValue } from "../../src/clearing/coupling/rent.js";
import { hullPricesOf } from "../../src/clearing/redispatch.js";
import { sliceMarket } from "../../src/market/market.js";
import { loadScenario } from "../../src/scenario/load.js";
import { scenarioInUse } from "../../src/scenario/in-use.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { parseCase, readCase } from "../../src/scenario/readers/pglib.js";
import { clearCase } from "../../src/settlement/clear-case.js";
import { loadSolver } from "../../src/solver/highs.js";

beforeAll(loadSolver);

const table = (file): any[] => parse(readFileSync(shared(file)), { columns: true });
const near = (actual, expected) => expect(Math.abs(actual - expected)).toBeLessThan(1e-4);

function expectUnique(prices, expected) {
  for (const [bus, series] of Object.entries<any>(expected?.energy ?? {})) {
    series.forEach((price, t) => price === null || near((prices.byBus?.[bus] ?? prices.energy)[t], price));
  }
}

describeShared("the reference cases with a network or stores", () => {
  test.each(readdirSync(shared("reference/grid")))("%s", async (file) => {
    const { instance, expected } = JSON.parse(readFileSync(shared(`reference/grid/${file}`), "utf8"));
    const market = parseCase(instance, file);
    const { cost, pricing } = await clearCase(market, { gap: 0, pricing: ["marginal", "convex-hull"] });
    const hull = pricing["convex-hull"];
    near(cost, expected.optimal_cost);
    near(hull.dualValue, expected.dual_value);
    expectUnique(hull.prices, expected.convex_hull_prices);
    expectUnique(pricing.marginal.prices, expected.marginal_prices);
    if (!market.network) return near(hull.lostOpportunity, expected.duality_gap);

    const { flows } = clearMarket(market, { gap: 0 });
    near(hull.lostOpportunity + networkRent(market, hull.prices, flows).lostOpportunity, expected.duality_gap);
    expect(networkRent(market, pricing.marginal.prices, flows).lostOpportunity).toBe(0);
    near(requirementValue(market, hull.prices), requirementValue(market, { ...hull.prices, congestion: undefined }));
    if (expected.cost_without_line_limits !== undefined) {
      near(clearMarket({ ...market, network: undefined }, { gap: 0 }).cost, expected.cost_without_line_limits);
    }
    if (!expected.fixed_prices) return;
    const { energy, reserve, max_rent } = expected.fixed_prices;
    const { maxRent } = networkRent(market, { energy: reserve, reserve, byBus: energy }, flows);
    // The reference gives a line with no limit a million MW.
    if (max_rent > 1e6) expect(maxRent).toBe(Infinity);
    else near(maxRent, max_rent);
  });
});

describeShared("RTS-GMLC's network", () => {
  test.each(table("reference/rts-grid-values.csv"))("has the known dual values on $case", async (row) => {
    const whole = await readCase(shared(`data/rts-grid/${row.case}.json`));
    const day = sliceMarket(whole, 0, 24);
    const lines = day.network.lines.map((line) => ({ ...line, limitMw: 0.7 * line.limitMw }));
    for (const [market, value] of [
      [day, row.dual_value_24_periods],
      [whole, row.dual_value_48_periods],
      [{ ...day, network: { ...day.network, lines } }, row["dual_value_24_periods_line_limits_times_0.7"]],
    ]) {
      expect(Math.abs(hullPricesOf(market).value / Number(value) - 1)).toBeLessThan(1e-6);
    }
  });

  test("gives the published PLEXOS flows from that solution's injections", async () => {
    const source = await loadScenario(shared("data/rts-gmlc"));
    const scenario = scenarioInUse(source, resolveSettings(source, { network: true }));
    const [outputs, published] = ["generation", "flow"].map((part) =>
      table(`data/rts-gmlc/plexos/PLEXOS_DA_solution_${part}.csv`),
    );
    const first = (Date.parse(outputs[0].time.replace(" ", "T") + "Z") - Date.parse(scenario.firstDate)) / 3_600_000;
    const market = sliceMarket(scenario, first, first + outputs.length);
    const link = published.map((row) => Number(row["113_316_1"]));
    const units = Object.keys(outputs[0])
      .slice(1)
      .map((name) => ({ bus: name.split("_")[0], mw: outputs.map((row) => Number(row[name])) }));
    const worst = (injections) =>
      Math.max(
        ...Object.entries(lineFlows(market, injections)).map(([name, mw]) =>
          Math.max(...mw.map((own, t) => Math.abs(own - Number(published[t][name])))),
        ),
      );
    expect(worst([...units, { bus: "113", mw: link.map((mw) => -mw) }, { bus: "316", mw: link }])).toBeLessThan(0.25);
    expect(worst(units)).toBeGreaterThan(10);
  });
});
