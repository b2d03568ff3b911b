import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { dayMarket } from "../../src/scenario/days.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { importScenario } from "../../src/scenario/import.js";
import { loadScenario } from "../../src/scenario/load.js";
import { readCase } from "../../src/scenario/readers/pglib.js";
import { describeShared, shared } from "../shared.js";
import { folderOf, load, refusal } from "./files.js";

const farthest = (a, b) => Math.max(...a.map((value, t) => Math.abs(value - b[t])));

/** The published folder cut to its first two days, with each file changed by `change`. */
function twoDays(change = (text) => text) {
  const names = readdirSync(shared("data/rts-gmlc"), { recursive: true }).filter((name) => name.endsWith(".csv"));
  const text = (name) => readFileSync(shared(`data/rts-gmlc/${name}`), "utf8");
  const cut = (name) => (name.includes("DAY_AHEAD") ? text(name).split("\n", 49).join("\n") : text(name));
  return Object.fromEntries(names.map((name) => [name, change(cut(name), name)]));
}

describeShared("RTS-GMLC", () => {
  let rts;
  beforeAll(async () => (rts = await loadScenario(shared("data/rts-gmlc"))));

  test("has 366 days of 154 units, and says what it skipped", () => {
    expect(resolveSettings(rts)).toMatchObject({ days: 366, periods: 24, drawOutages: false });
    expect(rts.units.filter(({ kind }) => kind === "thermal")).toHaveLength(73);
    expect(rts.units.filter(({ kind }) => kind === "renewable")).toHaveLength(81);
    expect(rts.units.filter(({ technology }) => technology === "wind")).toHaveLength(4);
    expect(rts.notes.join()).toMatch(/114_SYNC_COND_1.*313_STORAGE_1/);
    const on = rts.units.filter(({ initial }) => initial?.on);
    expect(new Set(on.map(({ technology }) => technology))).toEqual(new Set(["coal", "combined cycle", "nuclear"]));
    expect(on.every(({ initial, minMw }) => initial.outputMw === minMw && initial.periods === 168)).toBe(true);
  });

  test.each(readdirSync(shared("data/pglib-uc/rts_gmlc")))("agrees with pglib-uc's %s", async (file) => {
    const theirs = await readCase(shared(`data/pglib-uc/rts_gmlc/${file}`));
    const ours = dayMarket(rts, resolveSettings(rts, { start: file.slice(0, 10), periods: 48 }), 1);
    expect(farthest(ours.demandMw, theirs.demandMw)).toBeLessThanOrEqual(0.005);
    expect(farthest(ours.reserveMw, theirs.reserveMw)).toBeLessThanOrEqual(0.002);
    expect(ours.units).toHaveLength(theirs.units.length);
    for (const expected of theirs.units) {
      const unit = ours.units.find(({ name }) => name === expected.name);
      const { technology, initial, rampUpMw, rampDownMw } = unit;
      if (unit.kind === "renewable") {
        expect(unit).toEqual(expected);
        continue;
      }
      const flat = expected.costCurve.map(({ mw }) => ({ mw, costPerHour: 3208.99 }));
      const costCurve =
        technology === "nuclear"
          ? flat
          : expected.costCurve.map(({ mw, costPerHour }) => ({ mw, costPerHour: expect.closeTo(costPerHour, 9) }));
      expect(unit).toEqual({ ...expected, technology, initial, rampUpMw, rampDownMw, costCurve });
      expect([rampUpMw / 3, rampDownMw / 3]).toEqual([
        expect.closeTo(expected.rampUpMw, 6),
        expect.closeTo(expected.rampDownMw, 6),
      ]);
    }
  });

  test("each bus's units can be one owner", () => {
    const { units } = dayMarket(rts, resolveSettings(rts, { owners: "bus" }), 1);
    expect(units.filter(({ owner }) => owner === "bus 121").map(({ name }) => name)).toEqual(["121_NUCLEAR_1"]);
    expect(units.filter(({ owner }) => owner === "bus 101")).toHaveLength(8);
  });

  test("saved again with semicolons, decimal commas and UTF-16, it is the same", async () => {
    const german = (text) =>
      Buffer.from(`\uFEFF${text.replaceAll(",", ";").replace(/(\d)\.(\d)/g, "$1,$2")}`, "utf16le");
    // A reserve file's numbers can all be of the form 29,551, which nothing settles.
    const resaved = twoDays((text, name) => (name.includes("Reserves") ? text : german(text)));
    expect(await load(resaved)).toEqual(await load(twoDays()));
  });

  test.each([
    ["gen.csv", "PMax MW", "Peak", /gen.csv: row 1: has no column "PMax MW"/],
    ["gen.csv", ",U20,CT,", ",U20,TC,", /row 2, column "Unit Type": unknown type "TC"/],
    ["gen.csv", ",9456,9476,", ",9456,976,", /row 2: unit "101_CT_1": .* not convex/],
    ["pointers.csv", "DAY_AHEAD,Area,2", "DAY_AHEAD,Aera,2", /unknown series "DAY_AHEAD, Aera, MW Load"/],
    ["wind.csv", /2020,1,1,5,.*\n/, "", /wind.csv: row 6, .* gap of 1 period/],
  ])("names a fault in %s", async (file, from, to, message) => {
    expect(await refusal(load(twoDays((text, name) => (name.endsWith(file) ? text.replace(from, to) : text))))).toMatch(
      message,
    );
  });

  test("imports to a folder that holds the same scenario", async () => {
    const folder = folderOf();
    const { scenario, remarks } = await importScenario(folderOf(twoDays()), folder);
    const copy = await loadScenario(folder);
    for (const key of ["units", "demandMw", "reserveMw", "firstDate", "outageRisks"])
      expect(copy[key]).toEqual(scenario[key]);
    expect(resolveSettings(copy)).toEqual(resolveSettings(scenario));
    expect(remarks.join("\n")).toMatch(/Ramps are scaled[^]*Left out[^]*STORAGE/);
  });
});
