import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runToEnd } from "../../src/simulation/simulate.js";
import { uplift } from "../support/cli.js";
import { folderOf, load, ONE_UNIT } from "./files.js";

/** A page's fenced blocks: the language, the word after it, and the text. */
const blocks = (page) =>
  [
    ...readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8").matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm),
  ].map((match) => match.slice(1));

test("the tutorial's commands run as written, and print what it shows", async () => {
  const cwd = folderOf();
  let printed = "";
  for (const [language, word, text] of blocks("tutorial.md")) {
    if (language === "text") expect(printed).toContain(text.trim());
    else if (language !== "sh") writeFileSync(join(cwd, word), text);
    for (const line of language === "sh" ? text.trim().split("\n") : []) {
      const [command, file] = line.split(" > ");
      const { status, stdout, stderr } = uplift(command.split(" ").slice(1), { cwd });
      expect(status, `${line}\n${stderr}`).toBe(word === "fails" ? 2 : 0);
      if (file) writeFileSync(join(cwd, file), stdout);
      printed = stdout + stderr;
    }
  }
  expect(readFileSync(join(cwd, "unit-days.csv"), "utf8").trim().split("\n")).toHaveLength(1 + 6 * 2);
  expect(readFileSync(join(cwd, "review/brief.html"), "utf8")).toMatch(/consumers pay \$\d/);
});

test("the scenario files in the manual are valid", async () => {
  const [[, , inline], [, , tables]] = blocks("scenarios.md").filter(([language]) => language === "yaml");
  expect((await runToEnd(await load({ "scenario.yaml": inline }))).totals.unservedMwh).toBe(0);
  const files = { "fleet.csv": ONE_UNIT, "load.csv": "time,North,South,Temperature\n2020-01-01 01:00,1,2,9" };
  expect((await load({ "scenario.yaml": tables.replace("xlsx", "csv"), ...files })).demandMw).toEqual([3]);
});
