import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { addDesignFlags } from "../../src/cli/design-flags.js";
import { addSettingsFlags, settingsFromFlags } from "../../src/cli/flags.js";
import { exportCsv } from "../../src/runs/export.js";
import { openRun } from "../../src/runs/open.js";
import { loadScenario } from "../../src/scenario/load.js";
import { runToEnd } from "../../src/simulation/simulate.js";
import { commandJson } from "../cli/in-process.js";
import { contents, copyOf } from "../runs/recorded.js";

const MADE = "test/released/made";
const read = (file) => JSON.parse(readFileSync(file, "utf8"));
const { stored, printed } = read("test/released/commands.json");

/** These say which version did the work, and how it filed it. */
const BOOKKEEPING = ["version", "upliftVersion", "build", "layout", "key"];

const ANY_NUMBER = "any number";

/** Each field that was printed then, and is missing or has another value now. */
function changes(then, now, path = ""): string[] {
  const changed = [`${path}: was ${JSON.stringify(then)}, and is ${JSON.stringify(now)}`];
  if (then === ANY_NUMBER) return Number.isFinite(now) ? [] : changed;
  if (typeof then === "number" && typeof now === "number")
    return Math.abs(now - then) <= 1e-6 + 1e-7 * Math.abs(then) ? [] : changed;
  if (!(then instanceof Object && now instanceof Object)) return then === now ? [] : changed;
  if (Array.isArray(then) && then.length !== now.length) return changed;
  return Object.keys(then)
    .filter((key) => path !== "" || !BOOKKEEPING.includes(key))
    .flatMap((key) => changes(then[key], now[key], `${path}/${key}`));
}

function recordedOutput(name) {
  const then = read(`${MADE}/printed/${name}.json`);
  // The search and its confirmation may improve. What each owner can gain may not change.
  if (name === "stress") return { findings: then.findings.map(({ attack, owner, gain }) => ({ attack, owner, gain })) };
  // Sentences may be reworded. Their figures are fields too.
  delete then.sentences;
  if (!["run-learner", "run-portfolio"].includes(name)) return then;
  // Each learner now tries its plans in an order of its own, so only the fields hold.
  return JSON.parse(JSON.stringify(then), (key, value) =>
    typeof value === "number" && !["days", "demandMwh"].includes(key) ? ANY_NUMBER : value,
  );
}

/** A run's flags, without the cost of starting its thread. The stored runs below go through the whole command. */
async function runJson([source, ...args]: string[]) {
  const flags = addSettingsFlags(addDesignFlags(new Command())).parse(args, { from: "user" }).opts();
  const carry = await runToEnd(await loadScenario(join(MADE, source)), settingsFromFlags(flags));
  return { ...carry, days: carry.day, owners: carry.ownerProfits };
}

test("the comparison allows a new field, and no changed or missing one", () => {
  expect(changes({ a: [1, { b: "x" }] }, { a: [1 + 1e-9, { b: "x", c: 2 }] })).toEqual([]);
  for (const now of [{ a: [1.001] }, { a: [1, 2] }, { a: [null] }, { a: [NaN] }, {}])
    expect(changes({ a: [1] }, now)).toHaveLength(1);
});

test.each(Object.entries<string>(printed))("%s prints what it did", async (name, line) => {
  const args = line.split(" ");
  const now = await (args[0] === "run" ? runJson(args.slice(1)) : commandJson(args, MADE));
  expect(changes(recordedOutput(name), now)).toEqual([]);
});

test.each(Object.entries<string>(stored))("the folder %s resumes to the same result", async (name, line) => {
  const cwd = copyOf(MADE);
  const resumed = await commandJson([...line.split(" "), "--out", name, "--resume"], cwd);
  expect(changes(recordedOutput(name), resumed)).toEqual([]);
  if (name === "finished") expect(contents(join(cwd, name))).toEqual(contents(join(MADE, name)));
  if (name !== "unfinished") return;
  const run = openRun(join(cwd, name));
  expect(run).toMatchObject({ days: 3, settings: { gap: 0.005, regulationShare: 0, rulebook: "paper" } });
  expect(run.settings.targetGap).toBeUndefined();
  expect(Object.values(resumed.breakdown).filter((value) => !Number.isFinite(value))).toEqual([]);
  for (const table of ["days", "periods", "unit-days", "unit-periods"] as const)
    expect([...exportCsv(run, table)].join("")).not.toMatch(/NaN|undefined/);
});
