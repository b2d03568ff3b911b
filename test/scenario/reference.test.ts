import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { expect, test } from "vitest";
import { jsonSchema, referencePage } from "./reference-page.js";

test.each([
  ["docs/scenario-reference.md", referencePage],
  ["scenarios/scenario.schema.json", () => JSON.stringify(jsonSchema())],
])("%s is current", async (name, make) => {
  const filepath = fileURLToPath(new URL(`../../${name}`, import.meta.url));
  await expect(await format(make(), { filepath, printWidth: 120 })).toMatchFileSnapshot(filepath);
});
