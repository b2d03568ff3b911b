import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fixed } from "../../src/base/fixed.js";
import { scratch } from "../support/cli.js";
import { command, commandJson } from "./in-process.js";

test("explain and verify give a stored day's pricing warnings, and its gap in money", async () => {
  const cwd = scratch();
  writeFileSync(
    join(cwd, "loud.mjs"),
    `export default { name: "loud", price: (input) => ({ prices: input.marginalPrices(), warnings: ["Unsure."] }) };`,
  );
  const run = ["run", "demo", "--days", "1", "--gap", "0.2", "--pricing", "loud.mjs", "--payment", "indicator"];
  const { gapCost } = (await commandJson([...run, "--out", "run"], cwd)).breakdown;
  expect(gapCost).toBeGreaterThan(1);
  for (const name of ["explain", "verify"]) {
    const { stdout, stderr } = await command([name, "run"], cwd);
    expect(stderr).toContain("warning: day 1: Unsure.");
    expect(stdout).toContain(`could save up to ${fixed(gapCost)}`);
    expect((await commandJson([name, "run"], cwd)).gapCost).toBe(gapCost);
  }
});
