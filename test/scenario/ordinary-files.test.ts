// Each folder is a made-up scenario as people really write them, with the right totals or the words of its refusal.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { commandJson } from "../cli/in-process.js";
import { refusal } from "./files.js";

const root = fileURLToPath(new URL("../fixtures/inputs/", import.meta.url));
const AMBIGUOUS = /^(04|30|40)-/;

test.each(readdirSync(root))("%s", async (name) => {
  const { command, expect: values, orRefusal } = JSON.parse(readFileSync(`${root}${name}/expect.json`, "utf8"));
  if (AMBIGUOUS.test(name)) return expect(await refusal(loadScenario(root + name))).toContain(orRefusal[0]);
  const output = await commandJson(command, root + name);
  for (const [path, value] of Object.entries(values))
    expect(path.split(".").reduce((part, key) => part[key], output), path).toBeCloseTo(value, 4);
});
