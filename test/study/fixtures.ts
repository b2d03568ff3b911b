import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** A fleet that clears in no time, and in which marginal prices leave a loss. */
export function smallScenario(folder, { name = "small", settings = {}, days = 3 } = {}) {
  const file = join(folder, "small.yaml");
  const units = [
    { name: "S1", capacityMw: 30, costPerMwh: 10 },
    { name: "S2", capacityMw: 100, minMw: 90, costPerMwh: 20, noLoadCostPerHour: 1000 },
    { name: "S3", capacityMw: 200, costPerMwh: 90 },
  ];
  const demand = Array.from({ length: days }, () => 110);
  writeFileSync(file, JSON.stringify({ version: 1, name, units, demand, settings: { periods: 1, ...settings } }));
  return file;
}

/** A user's pricing rule that runs `before`, and then gives marginal prices. */
export function ruleModule(folder, name, before = "", imports = "") {
  const file = join(folder, `${name}.mjs`);
  writeFileSync(
    file,
    `import * as fs from "node:fs"; ${imports}
     export default { name: "${name}", price(input) { ${before}; return { prices: input.marginalPrices() }; } };`,
  );
  return file;
}
