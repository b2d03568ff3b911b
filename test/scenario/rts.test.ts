import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { busDemandMw } from "../../src/market/network.js";
import { dayMarket } from "../../src/scenario/days.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { importScenario } from "../../src/scenario/import.js";
import { scenarioInUse, sourceNotes } from "../../src/scenario/in-use.js";
import { loadScenario } from "../../src/scenario/load.js";
import { readCase } from "../../src/scenario/readers/pglib.js";
import { describeShared, shared } from "../shared.js";
import { folderOf, load, refusal } from "./files.js";

const farthest = (a, b) => Math.max(...a.map((value, t) => Math.abs(value - b[t])));

/** The published folder cut to its first two days, with each file changed by `change`. */
function twoDays(change = (text) => text) {
  const names = readdirSync(shared("data/rts-gmlc"), { recursive: true }).filter((name) =>
    /^RTS_Data.*csv$/.test(name),
  );
  const text = (name) => readFileSync(shared(`data/rts-gmlc/${name}`), "utf8");
  const cut = (name) =>
    text(name)
      .split("\n", name.includes("DAY_AHEAD") ? 49 : 577)
      .join("\n");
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
    expect(sourceNotes(rts, {}).join()).toMatch(/114_SYNC_COND_1.*network=true.*storage=true.*actuals are not used/);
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

  test("its network, battery and real wind come with their settings", () => {
    const plain = scenarioInUse(rts, resolveSettings(rts));
    expect([plain.network, plain.units]).toEqual([undefined, rts.units]);
    const { network, units, demandMw } = scenarioInUse(rts, { network: true, storage: true, realTime: true });
    expect([network.buses.length, network.lines.length]).toEqual([73, 120]);
    expect(network.links).toEqual([{ name: "DC1", from: "113", to: "316", limitMw: 100 }]);
    expect(busDemandMw(network, demandMw.slice(0, 1))[0][0]).toBeCloseTo((network.loads[0].mw[0] * 108) / 2850, 9);
    expect(units.at(-1)).toMatchObject({
      bus: "313",
      capacityMwh: 150,
      openingMwh: 75,
      chargeEfficiency: Math.sqrt(0.85),
    });
    const file = shared("data/rts-gmlc/RTS_Data/timeseries_data_files/WIND/REAL_TIME_wind.csv");
    const secondHour = readFileSync(file, "utf8").split("\n", 25).slice(13);
    const mean = secondHour.reduce((total, row) => total + Number(row.split(",")[4]) / 12, 0);
    expect(units.find(({ name }) => name === "309_WIND_1").actualMw[1]).toBeCloseTo(mean, 5);
  });

  test("a fault in a part stops only the runs that use it", async () => {
    const broken = await load(
      twoDays((text, name) => (name.endsWith("/branch.csv") ? text.replace(",0.014,", ",0,") : text)),
    );
    expect(resolveSettings(broken).days).toBe(2);
    expect(await refusal(() => resolveSettings(broken, { network: true }))).toMatch(
      /row 2: line "A1": its reactance is 0/,
    );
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
    const { scenario, remarks } = await importScenario(folderOf(twoDays()), folder, { network: true, storage: true });
    const copy = await loadScenario(folder);
    for (const key of ["units", "demandMw", "reserveMw", "firstDate", "outageRisks"])
      expect(copy[key]).toEqual(scenario[key]);
    expect(resolveSettings(copy)).toEqual(resolveSettings(scenario));
    expect(remarks.join("\n")).toMatch(/Ramps are scaled[^]*Left out[^]*SYNC_COND/);
  });
});
