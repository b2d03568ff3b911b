import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseCase, readCase } from "../../src/scenario/readers/pglib.js";
import { describeShared, shared } from "../shared.js";
import { folderOf, refusal, smallCase, thermalCase } from "./files.js";

const read = (content) => readCase(join(folderOf({ "case.json": content }), "case.json"));
const curve = (...points) => ({ piecewise_production: points.map(([mw, cost]) => ({ mw, cost })) });
const renewable = (low, high) => ({ power_output_minimum: low, power_output_maximum: high });

test("every field lands in its place, and absent reserves and renewables are none", () => {
  expect(parseCase(smallCase(), "case.json")).toEqual({
    periodHours: 1,
    demandMw: [50, 60],
    reserveMw: [0, 0],
    units: [
      {
        ...{ kind: "thermal", name: "G1", owner: "G1", technology: "thermal", periodHours: 1, minMw: 20, maxMw: 100 },
        ...{
          rampUpMw: 50,
          rampDownMw: 40,
          startupLimitMw: 30,
          shutdownLimitMw: 25,
          minUpPeriods: 3,
          minDownPeriods: 2,
        },
        mustRun: false,
        costCurve: [
          { mw: 20, costPerHour: 500 },
          { mw: 100, costPerHour: 2100 },
        ],
        startCosts: [{ offPeriods: 2, cost: 1000 }],
        initial: { on: false, periods: 5, outputMw: 0 },
      },
    ],
  });
});

test("rounding noise is accepted, and the curve ends exactly on the limits", () => {
  const noisy = curve([20, 500], [60, 1300 + 1e-8], [100 + 3e-14, 2100]);
  const [unit] = parseCase(smallCase({}, { ...noisy, time_up_minimum: 0 }), "f").units;
  expect(unit.costCurve.map(({ mw }) => mw)).toEqual([20, 60, 100]);
  expect(unit.minUpPeriods).toBe(1);
});

test.each([
  [{}, { ramp_startup_limit: 10 }, /"G1": ramp_startup_limit 10 is below power_output_minimum 20/],
  [{}, { ramp_shutdown_limit: 10 }, /"G1": ramp_shutdown_limit 10 is below power_output_minimum 20/],
  [{}, { power_output_maximum: 10 }, /power_output_maximum 10 is below power_output_minimum 20/],
  [{}, { ramp_up_limit: undefined }, /f: thermal_generators.G1.ramp_up_limit: is missing/],
  [{}, curve([20, 500], [60, 1700], [100, 2100]), /G1.piecewise_production: .* not convex: at 60 MW .* from 30 to 10/],
  [{}, curve([20, 500], [90, 2100]), /runs from 20 to 90 MW/],
  [{}, curve([20, 500], [20, 500], [100, 2100]), /has 20 MW after 20 MW/],
  [{}, { startup: [2, 4].map((lag) => ({ lag, cost: 10 - lag })) }, /startup has 6 after 4 periods off/],
  [{}, { unit_on_t0: 1, time_up_t0: 1, power_output_t0: 5 }, /power_output_t0 is 5, but it begins on/],
  [{}, { power_output_t0: 30 }, /power_output_t0 is 30, but it begins off/],
  [{}, { time_down_t0: 0 }, /time_down_t0 is 0/],
  [{}, { ramp_up_limit: Infinity }, /ramp_up_limit: Infinity is not a finite number/],
  [{ demand: [50] }, {}, /f: demand: has 1 values, but time_periods is 2/],
  [{ demand: [50, "60"] }, {}, /demand\[1\]: "60" is text/],
  [{ demand: undefined }, {}, /^f: demand: is missing. Add it.$/],
  [{ demand: 50 }, {}, /^f: demand: 50 is not a list/],
  [{ reserves: [1, -1] }, {}, /^f: reserves\[1\]: -1 is too small. It must be at least 0.$/],
  [
    { renewable_generators: { W: { power_output_minimum: [0, 0] } } },
    {},
    /^[^\n]*W.power_output_maximum: is missing. Add it.$/,
  ],
  [{ reserve: [1, 1] }, {}, /unknown key "reserve". Did you mean "reserves"/],
  [{ thermal_generators: {} }, {}, /there are no units/],
  [{ renewable_generators: { G1: renewable([0, 0], [1, 1]) } }, {}, /two units are named "G1"/],
  [{ renewable_generators: { W: renewable([0, 0], [1]) } }, {}, /W.power_output_maximum: .* 1 values for 2 periods/],
  [{ renewable_generators: { W: renewable([0, 2], [1, 1]) } }, {}, /minimum 2 is above .* 1 in period 2/],
])("refuses %j %j", async (fields, unit, message) => {
  expect(await refusal(() => parseCase(smallCase(fields, unit), "f"))).toMatch(message);
});

test.each([
  ['{\n  "time_periods": 2,\n  "demand": [1, x]\n}', /line 3, column 17: malformed JSON/],
  ['{"a": 1,\r\n}', /line 2, column 1: malformed JSON/],
  ['{"a": [1', /found the end of the file/],
  ['{"thermal_generators": {"G": {}, "G": {}}}', /column 34: the key "G" appears twice/],
  ['{"a": [{"G"\n: 1, "\\u0047": 2}]}', /line 2, column 6: the key "G" appears twice/],
  [`{"a": ${"[".repeat(64)}1${"]".repeat(64)}}`, /nested more than 64 deep/],
  ["[".repeat(100_000), /nested more than 64 deep/],
])("names the place in malformed JSON (%#)", async (text, message) => {
  expect(await refusal(read(text))).toMatch(message);
});

test("a unit may be named __proto__", async () => {
  const { units } = await read(JSON.stringify(smallCase()).replace('"G1"', '"__proto__"'));
  expect(units.map(({ name }) => name)).toEqual(["__proto__"]);
});

test("text that looks like a key is no key", async () => {
  expect(await read(JSON.stringify(smallCase({ description: '"a": 1' })))).toEqual(parseCase(smallCase(), "f"));
});

test("any encoding gives the same case", async () => {
  const text = JSON.stringify(smallCase({ thermal_generators: { "Süd €": thermalCase() } }), null, 1);
  const utf16 = Buffer.from(`\uFEFF${text}`, "utf16le");
  const windows = Buffer.from(text.replace("€", "\x80"), "latin1");
  for (const bytes of [
    `\uFEFF${text}`,
    text.normalize("NFD"),
    utf16,
    Buffer.from(utf16).swap16(),
    utf16.subarray(2),
    windows,
  ]) {
    expect(await read(bytes)).toEqual(parseCase(JSON.parse(text), "f"));
  }
});

describeShared("published cases", () => {
  test("all are read, thermal units first, with their wind recognised", async () => {
    const files = ["reference/cases", "data/pglib-uc"].flatMap((folder) =>
      readdirSync(shared(folder), { recursive: true }).map((name) => shared(`${folder}/${name}`)),
    );
    const markets = await Promise.all(files.filter((file) => file.endsWith(".json")).map(readCase));
    expect(markets).toHaveLength(47);
    for (const { units } of markets) {
      expect(units.map(({ kind }) => kind[0]).join("")).toMatch(/^t+r*$/);
      expect(units.filter((unit) => unit.technology === "wind")).toEqual(
        units.filter(({ name }) => /wind/i.test(name)),
      );
    }
  });
});
