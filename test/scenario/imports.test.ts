import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

/** The packages that a module loads before it runs, itself or through others. */
function packagesOf(name) {
  const files = new Set([new URL(`../../src/scenario/${name}`, import.meta.url).href]);
  const packages = new Set();
  for (const file of files) {
    const source = readFileSync(new URL(file), "utf8");
    for (const [, path] of source.matchAll(/^(?:import|export) (?!type )(?:[\w\s{},*]+ from )?"(.+)";/gm)) {
      if (path.startsWith(".")) files.add(new URL(path.replace(/\.js$/, ".ts"), file).href);
      else if (!path.startsWith("node:")) packages.add(path);
    }
  }
  return [...packages].sort();
}

test.each([
  ["json.ts", ["fastest-levenshtein"]],
  ["readers/pglib.ts", ["fastest-levenshtein", "zod"]],
  ["load.ts", ["fastest-levenshtein", "zod"]],
])("%s loads no library for tables or YAML, which would slow every start", (name, packages) => {
  expect(packagesOf(name)).toEqual(packages);
});
