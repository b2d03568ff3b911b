import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { uplift } from "../support/cli.js";

const commands = readdirSync("src/cli/commands").map((file) => basename(file, ".ts"));

test("the help lists every command, and no other", () => {
  const { status, stdout } = uplift(["--help"]);
  const listed = [...stdout.split("Commands:")[1].matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name);
  expect(status).toBe(0);
  expect(listed.sort()).toEqual([...commands, "help"].sort());
});

test.each(commands)("uplift %s --help says what it does", (name) => {
  const { status, stdout, stderr } = uplift([name, "--help"]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(new RegExp(`^Usage: uplift ${name} .*\\n\\n(?!Options:|Arguments:)[A-Z][^]*\\nOptions:`));
});
