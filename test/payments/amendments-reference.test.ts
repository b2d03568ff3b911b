import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseCase } from "../../src/scenario/readers/pglib.js";
import { createAmendment } from "../../src/payments/create-amendment.js";
import { describeShared, shared } from "../shared.js";

const read = (path) => JSON.parse(readFileSync(shared(`reference/${path}`), "utf8"));
const scheduleOf = ({ commitment, output, reserve }) => ({ on: commitment, outputMw: output, reserveMw: reserve });
const near = (value, expected, what) =>
  expect(Math.abs(value - expected), `${what}: ${value}, not ${expected}`).toBeLessThan(1e-4);

describeShared("the known values of amendments", () => {
  test.each(read("amendment-values.json").map((known) => [known.case, known.unit, known]))(
    "%s, %s",
    async (name, unitName, known: any) => {
      const unit = parseCase(read(`cases/${name}.json`).instance, name).units.find((each) => each.name === unitName);
      const prices = { energy: known.energy_price, reserve: known.reserve_price };
      const build = (family) => createAmendment({ family, unit, prices, dispatch: scheduleOf(known.dispatch) });
      for (const family of Object.keys(known.probes[0].N)) {
        const amendment = await build(family);
        near(amendment.maxProfit, known.max_profit, "the maximum profit");
        near(amendment.lostOpportunity, known.uplift, "the uplift");
        for (const probe of known.probes) near(amendment.at(scheduleOf(probe)), probe.N[family], family);
      }
      near((await build("commitment")).repair, known.uplift_left_by_commitment, "commitment's repair");
      near((await build("linear")).repair, known.uplift_left_by_linear, "linear's repair");
    },
  );
});
