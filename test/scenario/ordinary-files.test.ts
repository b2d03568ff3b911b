// Each folder is a made-up scenario as people really write them, with the right totals or the words of its refusal.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { runToEnd } from "../../src/simulation/simulate.js";
import { commandJson } from "../cli/in-process.js";
import { refusal } from "./files.js";

const root = fileURLToPath(new URL("../fixtures/inputs/", import.meta.url));
const AMBIGUOUS = /^(04|30|40)-/;

/** The command starts a thread for each run, so only one folder goes through it. */
async function outputOf(name, command) {
  if (name.startsWith("08-")) return commandJson(command, root + name);
  const scenario = await loadScenario(root + name);
  const { totals, breakdown } = await runToEnd(scenario, { strategy: "follow", gap: 0 });
  return { days: resolveSettings(scenario).days, totals, breakdown };
}

test.each(readdirSync(root))("%s", async (name) => {
  const { command, expect: values, orRefusal } = JSON.parse(readFileSync(`${root}${name}/expect.json`, "utf8"));
  if (AMBIGUOUS.test(name)) return expect(await refusal(loadScenario(root + name))).toContain(orRefusal[0]);
  const output = await outputOf(name, command);
  for (const [path, value] of Object.entries(values)) {
    const found = path.split(".").reduce((part, key) => part[key], output);
    expect(found, path).toBeCloseTo(value, 4);
  }
});
