import { appendFileSync, existsSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { firstValueFrom } from "rxjs";
import { describe, expect, test } from "vitest";
import { openRun } from "../../src/runs/open.js";
import { recordRun } from "../../src/runs/record.js";
import { days } from "../../src/simulation/simulate.js";
import { scratch } from "../support/cli.js";
import { contents, copyOf, edit, record, recorded, twoUnits } from "./recorded.js";

const resume = (out, scenario = twoUnits(), settings = {}) => record(out, scenario, settings, { resume: true });
const numbers = (emitted) => emitted.map(({ day }) => day);

function strategyModule(body) {
  const file = join(scratch(), "mine.mjs");
  writeFileSync(
    file,
    `export default { name: "mine", decide: (c) => ({ schedules: c.map((x) => x.dispatch), ${body} }) };`,
  );
  return file;
}

describe("resuming", () => {
  test("starts a missing run, extends it by more days, and leaves a finished one alone", async () => {
    const out = join(scratch(), "new", "run");
    expect(numbers(await resume(out, twoUnits(), { days: 2 }))).toEqual([1, 2]);
    expect(numbers(await resume(out))).toEqual([3, 4]);
    expect(await resume(out)).toEqual([]);
    expect(contents(out)).toEqual(contents(await recorded()));
  });

  test("goes on after unsubscribing, which frees the lock", async () => {
    const out = scratch();
    await firstValueFrom(recordRun(twoUnits(), {}, { out }).pipe(days()));
    expect(numbers(await resume(out))).toEqual([2, 3, 4]);
  });

  test("drops a torn end of either file", async () => {
    const whole = await recorded();
    const tears = [
      (text) => text.slice(0, -1),
      (text) => text.slice(0, text.length / 2),
      (text) => `${text}{"day":5,"dem`,
      (text) => `${text.slice(0, -40)}${"\0".repeat(39)}\n`,
      () => "",
    ];
    for (const name of ["days.ndjson", "summaries.ndjson"]) {
      for (const tear of tears) {
        const out = copyOf(whole);
        edit(out, name, tear);
        await resume(out);
        expect(contents(out)).toEqual(contents(whole));
      }
    }
  });

  test("names every changed input, and changes nothing", async () => {
    const out = await recorded(twoUnits(), { days: 3 });
    const before = contents(out);
    const dearer = twoUnits([110, 112, 115, 117]);
    dearer.units[1].startCosts[0].cost = 5;
    const { message, name } = await resume(out, dearer, { days: 2, payment: "hull" }).catch((error) => error);
    expect(name).toBe("InputError");
    expect(message.split("\n")).toEqual([
      "settings, days: was 3, and is now 2",
      'settings, payment: was "make-whole", and is now "hull"',
      "data, demandMw, entry 3: was 114, and is now 115",
      'data, units, "S2", startCosts, entry 1, cost: was 0, and is now 5',
      expect.stringContaining("cannot resume, as the inputs have changed"),
    ]);
    await expect(resume(out, twoUnits(undefined, ["S1", "S3"]))).rejects.toThrow('entry 2: was "S2", and is now "S3"');
    expect(contents(out)).toEqual(before);
    expect(numbers(await resume(out, { ...twoUnits(), name: "renamed", notes: ["new"] }))).toEqual([4]);
  });

  test("knows a user's module by its content, wherever it is", async () => {
    const file = strategyModule("");
    const out = await recorded(twoUnits(), { days: 1, strategy: file });
    const moved = join(scratch(), "moved.mjs");
    renameSync(file, moved);
    expect(numbers(await resume(out, twoUnits(), { days: 2, strategy: moved }))).toEqual([2]);
    renameSync(moved, file);
    appendFileSync(file, "// edited");
    await expect(resume(out, twoUnits(), { strategy: file })).rejects.toThrow(`${file}: this module has changed`);
  });

  test("memory that could not be restored is refused on its first day", async () => {
    const strategy = strategyModule("memory: { seen: new Set() }");
    await expect(recorded(twoUnits(), { strategy })).rejects.toThrow("day 1.carry.memory.seen: it holds a Set");
  });
});

describe("nothing is overwritten unasked", () => {
  test("a run is replaced only with overwrite, and only by one that can start", async () => {
    const out = await recorded();
    writeFileSync(join(out, "notes.txt"), "mine");
    const before = contents(out);
    await expect(record(out)).rejects.toThrow("already holds a run");
    await expect(record(out, twoUnits(), { pricing: "margnal" }, { overwrite: true })).rejects.toThrow("unknown");
    await expect(record(out, twoUnits(), {}, { overwrite: true, resume: true })).rejects.toThrow("both");
    expect(contents(out)).toEqual(before);
    await record(out, twoUnits(), { days: 1 }, { overwrite: true });
    expect(contents(out)).toEqual({ ...contents(await recorded(twoUnits(), { days: 1 })), "notes.txt": "mine" });
    expect(openRun(out).days).toBe(1);
  });

  test.each(["scenario.json", "manifest.json", "thesis.tex"])(
    "a folder with the user's %s is never used",
    async (name) => {
      const out = scratch();
      writeFileSync(join(out, name), "{}");
      for (const options of [{}, { resume: true }, { overwrite: true }])
        await expect(record(out, twoUnits(), {}, options)).rejects.toThrow(`holds other files, such as ${name}`);
      await expect(record(join(out, name))).rejects.toThrow("is a file");
      await expect(record(join(out, name, "run"))).rejects.toThrow("part of its path is a file");
      expect(contents(out)).toEqual({ [name]: "{}" });
    },
  );

  test("bad settings make no folder", async () => {
    const out = join(scratch(), "run");
    await expect(record(out, twoUnits(), { payment: "hul" })).rejects.toThrow('Did you mean "hull"');
    expect(existsSync(out)).toBe(false);
  });
});
