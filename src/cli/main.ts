#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { Command } from "commander";
import { packageVersion } from "../base/version.js";
import { guardStreams, reportFailure } from "./failure.js";

/** Each has a file in commands/, loaded only when it is used, so that none pays for another's libraries. */
const COMMANDS: Readonly<Record<string, string>> = {
  run: "simulate a market day after day",
  serve: "open the dashboard",
  review: "say which design a market should choose, and how sure that is",
  compare: "compare pricing rules, payments and strategies across scenarios",
  stress: "search for ways to game a design, and for what stops them",
  clear: "clear and price one horizon",
  explain: "tell one unit's day in plain words",
  verify: "check the paper's conditions for every unit and day",
  paper: "recompute the paper's numerical example",
  export: "write a stored run as CSV",
  init: "write a scenario folder to edit",
  import: "convert a pglib-uc file or an RTS-GMLC folder to a scenario folder",
  validate: "list a source's problems",
  worker: "do a study's jobs from a Redis queue",
};

async function main(args: string[]): Promise<void> {
  const program = new Command("uplift")
    .description(
      "Uplift Lab: a power market with start-up costs, its uplift, and the revenue amendments that replace it.",
    )
    .version(packageVersion())
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  const wanted = args[0] === "help" ? args[1] : args[0];
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    if (name === wanted)
      ((await import(`./commands/${name}.js`)) as { register(command: Command): void }).register(command);
  }
  await program.parseAsync(args, { from: "user" });
}

// Node 20 optimises HiGHS's functions so eagerly that in a short command its compiler takes the cores from our own code's.
if (process.versions.node.startsWith("20.")) setFlagsFromString("--wasm-tiering-budget=15000000");

guardStreams();
await main(process.argv.slice(2)).catch(reportFailure);
