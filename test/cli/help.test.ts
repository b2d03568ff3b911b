import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { uplift } from "../support/cli.js";

const commands = readdirSync("src/cli/commands").map((file) => basename(file, ".ts"));

test("the help lists every command, and no other", () => {
  const { status, stdout } = uplift(["--help"]);
  const listed = [...stdout.split("Commands:")[1].matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name);
  expect(status).toBe(0);
  expect(listed.sort()).toEqual([...commands, "help"].sort());
});

test.each(commands)("uplift %s --help says what it does", async (name) => {
  const command = new Command(name);
  (await import(`../../src/cli/commands/${name}.ts`)).register(command);
  const help = command.helpInformation();
  expect(help).toMatch(new RegExp(`^Usage: ${name} .*\\n\\n(?!Options:|Arguments:)[A-Z][^]*\\nOptions:`));
  if (["run", "compare", "stress", "review", "explain", "verify"].includes(name)) expect(help).toContain("--rulebook");
});
