// Whatever is done to a sound file, a reader gives a scenario that passes the stored format's checks, or a named error.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isInputError } from "../../src/base/input-error.js";
import { dayMarket } from "../../src/scenario/days.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { readJson } from "../../src/scenario/json.js";
import { loadScenario } from "../../src/scenario/load.js";
import { parseScenarioJson, scenarioJson } from "../../src/scenario/readers/scenario-json.js";
import { scenarioWarnings } from "../../src/scenario/warnings.js";
import { folderOf, gridCase, smallCase, starter } from "./files.js";
import { MATPOWER, PYPSA, ucjl, UCJL_EXTRAS } from "./other-tools.js";
import { tinyRts } from "./tiny-rts.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);

const TOKENS = [
  ...[
    "",
    "0",
    "-1",
    "1",
    "2",
    "0.5",
    "1,234",
    "1.234",
    "1e9",
    "1e12",
    "1e308",
    "1e999",
    "1e-320",
    "99999999",
    "NaN",
    "null",
    "true",
    "yes",
  ],
  ...[
    "__proto__",
    "constructor",
    "ignore",
    "time",
    "period",
    "day",
    "gas",
    "2025-03-04",
    "03/04/2025",
    "9999-12-31",
    "24:00",
    "45000",
  ],
  ...[
    '"',
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    "\0",
    "\x1b[31m",
    "\uFEFF",
    "é",
    "[]",
    "{}",
    "[[",
    "*a",
    "&a",
    "!!binary",
    "<<",
    "#",
    ": ",
    "- ",
    "../",
  ],
];

const edit = fc.record({
  at: fc.noBias(fc.nat(1e6)),
  from: fc.noBias(fc.nat(1e6)),
  token: fc.constantFrom(...TOKENS),
  how: fc.nat(6),
});

function damage(text, edits) {
  return edits.reduce((current, { at, from, token, how }) => {
    const parts = current.split(how === 0 ? /(?<=\n)/ : /([^\s,:"[\]{}]+)/);
    const [i, j] = [at, from].map((n) => Math.min(parts.length - 1, (n % parts.length) | (how === 0 ? 0 : 1)));
    if (how === 0) parts.splice(i, from % 3, ...(at % 2 ? [parts[j]] : []));
    else parts[i] = how === 1 ? parts[j] : how === 2 ? parts[i] + token : token;
    return parts.join("");
  }, text);
}

const INLINE = `version: 1
firstDate: 2025-03-03
periodMinutes: 30
units:
  - { name: A, count: 2, capacityMw: 100, minMw: 10, fuel: gas, heatRate: 7, startHeat: 9, outageRate: 0.1, repairHours: 2 }
  - name: B
    capacityMw: 50
    costCurve: [{ mw: 5, costPerHour: 90 }, { mw: 20, costPerHour: 200 }, { mw: 50, costPerHour: 900 }]
    startCosts: [{ offHours: 1, cost: 5 }, { offHours: 4, cost: 8 }]
  - { name: wind, capacityMw: 9, availableMw: [1, 2, 3, 4] }
demand: [10, 20, 30, 40]
reserve: 3
fuelPrices: [{ fuel: gas, price: [3] }]
outages: [{ unit: A, from: 2025-03-03 00:30, lastPeriod: 3, availableMw: 20 }]
bids: [{ name: C, quantityMw: 5, valuePerMwh: [1, 2, 3, 4], divisible: no }]
settings: { periods: 2, windNoise: 0.1 }
`;

const GRID = {
  "units.csv":
    "name,bus,EcoMax,Block 1 MW,Block 1 Price,Block 2 MW,Block 2 Price,Hot Start,Cold Start,Hot to Cold\nA,N,90,40,10,90,20,5,9,4\nW,S,9,,,,,,,\n",
  "stores.csv": "name,bus,power,energy,round trip\nB,S,5,10,0.8\nLake,N,5,50,\n",
  "buses.csv": "name,zone,loadShare\nN,North,1\nM,North,2\nS,South,\n",
  "lines.csv": "name,from,to,x,limit\nL,N,M,0.1,50\nK,M,S,,20\n",
  "demand.csv": "period,North,South,actualDemandMw\n1,30,5,36\n2,40,6,44\n",
  "renewables.csv": "period,W,W actual,W price\n1,3,4,-2\n2,5,1,0\n",
  "unit-series.csv": "period,A capacity,Lake inflow\n1,90,2\n2,60,2\n",
};

const CLOCK_CHANGE = {
  "scenario.yaml":
    "version: 1\ntimeZone: Europe/Berlin\nunits: u.csv\ndemand: d.csv\nrenewables: w.csv\nfuelPrices: f.csv\noutages: o.csv\n",
  "u.csv": "name,capacity,fuel,efficiency,min up,initial on,initial hours\nA,90,gas,0.5,3,yes,0.5\nW,9,,,,,\n",
  "d.csv": "date,HE,Load (MWh),DSTFlag\n2024-10-27,1,5,N\n2024-10-27,2,6,N\n2024-10-27,3,7,N\n2024-10-27,3,8,Y\n",
  "w.csv": "Time (UTC),W (%)\n2024-10-26 22:00,5\n2024-10-26 23:00,6\n2024-10-27 00:00,7\n2024-10-27 01:00,8\n",
  "f.csv": "time,gas ($/GJ)\n2024-10-26T22:00Z,3\n2024-10-27T01:00Z,4\n",
  "o.csv": "unit,from,to\nA,2024-10-27 01:00,2024-10-27T02:00+01:00\n",
};

async function outcome(source) {
  let scenario, settings;
  try {
    scenario = await loadScenario(source);
    settings = resolveSettings(scenario, { unsupported: "ignore" });
  } catch (error) {
    if (!isInputError(error)) throw error;
    expect(error.problems[0].file ?? error.problems[0].place).toBeTruthy();
    expect(error.message).not.toMatch(/\[object |: undefined/);
    return "refused";
  }
  const stored = JSON.parse(JSON.stringify(scenarioJson(scenario)));
  expect(parseScenarioJson(stored, "stored").units).toEqual(stored.units);
  expect(JSON.stringify(dayMarket(scenario, settings, settings.days))).not.toMatch(/[:,[]null/);
  scenarioWarnings(scenario, settings);
  return "read";
}

test.each([
  ["a folder of tables", () => starter, 3],
  ["a scenario file", () => ({ "scenario.yaml": INLINE }), 2],
  ["a pglib-uc file", () => ({ "scenario.json": JSON.stringify(smallCase(), null, 1) }), 2],
  [
    "a stored scenario",
    async () => ({ "scenario.json": JSON.stringify(scenarioJson(await loadScenario("starter")), null, 1) }),
    1,
  ],
  ["an RTS-GMLC folder", () => tinyRts, 2],
  ["tables with a clock change", () => CLOCK_CHANGE, 2],
  ["a network in tables", () => GRID, 2],
  ["a case with a network", () => ({ "scenario.json": JSON.stringify(gridCase(), null, 1) }), 2],
  ["a UnitCommitment.jl file", () => ({ "scenario.json": JSON.stringify(ucjl(UCJL_EXTRAS), null, 1) }), 2],
  ["a MATPOWER file", () => ({ "two.m": MATPOWER }), 2, "two.m"],
  ["a PyPSA folder", () => PYPSA, 2],
])("%s", async (_, sample, weight, entry = "") => {
  const files = await sample();
  const folder = folderOf(files);
  expect(await outcome(join(folder, entry))).toBe("read");
  const seen = new Set();
  const damaged = fc.asyncProperty(
    fc.constantFrom(...Object.keys(files)),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    async (name, edits) => {
      writeFileSync(join(folder, name), damage(files[name], edits));
      seen.add(await outcome(join(folder, entry)).finally(() => writeFileSync(join(folder, name), files[name])));
    },
  );
  await fc.assert(damaged, { seed: 7, numRuns: RUNS * weight });
  expect(seen).toEqual(new Set(["read", "refused"]));
});

test("JSON is refused exactly when JSON.parse refuses it, or it repeats a key", async () => {
  const file = join(folderOf(), "any.json");
  const agrees = fc.asyncProperty(
    fc.json({ stringUnit: "grapheme-ascii" }),
    fc.array(edit, { maxLength: 1 }),
    async (json, edits) => {
      const text = damage(json, edits).replaceAll("\uFEFF", "");
      writeFileSync(file, text);
      const expected = await Promise.resolve(text)
        .then(JSON.parse)
        .catch(() => "refused");
      expect(
        await readJson(file).catch((error) =>
          /appears twice/.test(error.message) ? expected : isInputError(error) && "refused",
        ),
      ).toEqual(expected);
    },
  );
  await fc.assert(agrees, { seed: 7, numRuns: RUNS * 3 });
});
