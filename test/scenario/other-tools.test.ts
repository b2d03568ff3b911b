import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readHorizon } from "../../src/scenario/horizon.js";
import { importScenario } from "../../src/scenario/import.js";
import { loadScenario } from "../../src/scenario/load.js";
import { readBytes } from "../../src/scenario/text.js";
import { clearCase } from "../../src/settlement/clear-case.js";
import { describeShared, shared } from "../shared.js";
import { folderOf, refusal } from "./files.js";
import { MATPOWER, PYPSA, ucjl, UCJL_EXTRAS } from "./other-tools.js";

const fileOf = (name, content) => join(folderOf({ [name]: content }), name);
const matpower = (from = "", to = "") => fileOf("two.m", MATPOWER.replace(from, to));
const ucjlFile = (sections, unit) => fileOf("two.json.gz", gzipSync(JSON.stringify(ucjl(sections, unit))));
const pypsa = (files) => folderOf({ ...PYPSA, ...files });

async function clear(source, settings = {}) {
  const { market, notes } = await readHorizon(source, settings);
  const { cost, flows, pricing } = await clearCase(market, { gap: 0 });
  return { cost, flows, notes: notes.join("\n"), prices: Object.values(pricing.marginal.prices.byBus ?? {}).flat() };
}

/** The source's result, once its import has cleared to the same cost. */
async function clearBoth(source, settings = {}) {
  const [result, folder] = [await clear(source, settings), folderOf()];
  await importScenario(source, folder, settings);
  expect((await clear(folder)).cost).toBeCloseTo(result.cost, 5);
  return result;
}

const near = (values, digits = 3) => values.map((value) => expect.closeTo(value, digits));

describe("MATPOWER", () => {
  test("GS is load, and a unit out of service is absent", async () => {
    expect(await clearBoth(matpower())).toMatchObject({ cost: expect.closeTo(1800, 6), prices: near([10, 30]) });
  });

  test("a tap ratio and a phase shift move flow between parallel lines", async () => {
    // 90 MW flow. With angle a, the first carries 1000 a, and the second (100 a - 100 rad(shift)) / 0.2.
    const shift = (0.03 * 180) / Math.PI;
    const { flows } = await clearBoth(
      matpower("0 60 0 0 0 0 1 -360 360;", `0 0 0 0 0 0 1 0 0; 1 2 0 0.1 0 0 0 0 2 ${shift} 1 0 0;`),
    );
    expect([flows.L1[0], flows.L2[0]]).toEqual(near([70, 20]));
  });

  test("a quadratic cost becomes segments, and output below 0 a bid", async () => {
    const curved = await clear(matpower("2 0 0 2 10 0 0 0", "2 0 0 3 0.01 10 7 0"));
    expect([curved.cost, curved.notes]).toEqual([expect.closeTo(1843, 6), expect.stringMatching(/Quadratic/)]);
    const pump = MATPOWER.replace("100 0 200 0 ]", "100 1 0 -8 ]").replace("2 0 0 2 1 0", "2 0 0 2 50 0");
    expect((await loadScenario(fileOf("p.m", pump))).units[2]).toMatchObject({ quantityMw: [8], valuePerMwh: [50] });
  });

  test.each([
    ["mpc.bus_name", "mpc.bus(:, 3) = 0;\nmpc.bus_name", /line 20: code is not run.*unsupported=ignore/],
    ["mpc.bus_name", "mpc.reserves.req = 5;\nmpc.bus_name", /mpc.reserves.req is not modelled/],
    ["1 2 0 0.1", "1 2 0 0", /line 18, mpc.branch: line "L1": its reactance is 0/],
    ["1 2 0 0.1", "1 3 0 0.1", /line "L1": unknown bus "3"/],
    ["95", "190/2", /line 7, mpc.bus: "190\/2" is not a plain number/],
    ["mpc.gencost", "mpc.areas", /has no mpc.gencost/],
  ])("fault %# is named", async (from, to, message) =>
    expect(await refusal(clear(matpower(from, to)))).toMatch(message),
  );
});

describe("UnitCommitment.jl", () => {
  test("stores, bids and reserve are read, and susceptance wins", async () => {
    const source = ucjlFile(UCJL_EXTRAS, { "Reserve eligibility": ["r"] });
    const { units, network, settings } = await loadScenario(source);
    expect([network.lines[0].reactance, settings.shortReservePerMwh]).toEqual([0.25, 900]);
    expect(units.map(({ maxReserveMw }) => maxReserveMw).slice(0, 2)).toEqual([undefined, 0]);
    expect(units.slice(2)).toMatchObject([{ valuePerMwh: [5, 50] }, { openingMwh: 10, endMinimumMwh: 0 }]);
    await clearBoth(source);
    expect((await clear(ucjlFile())).cost).toBeCloseTo(2200, 6);
  });

  test("costs are for each time step, and with no lines it is one bus", async () => {
    const Parameters = { "Time horizon (h)": 1, "Time step (min)": 30 };
    expect((await clearBoth(ucjlFile({ Parameters, "Transmission lines": null }))).cost).toBeCloseTo(1400, 6);
  });

  test("a unit that cannot reach its shut-down limit stays on", async () => {
    const unit = { "Production cost curve (MW)": [30, 200], "Initial power (MW)": 30, "Shutdown limit (MW)": 20 };
    expect((await loadScenario(ucjlFile({}, unit))).units[0].mustRun).toBe(true);
  });

  test.each([
    [{}, { "Maximum daily starts": 2 }, /Generators: "Maximum daily starts" is not modelled \("Cheap"\)/],
    [{}, { "Production cost curve (MW)": [0, [200, 100]] }, /"Production cost curve \(MW\)" changing/],
    [{}, { "Initial status (h)": -5, "Ramp up limit (MW)": 60 }, /"Startup limit \(MW\)".*first period/],
    [{ Reserves: { f: { Type: "flexiramp", "Amount (MW)": 5 } } }, {}, /"flexiramp" is not modelled/],
  ])("part %# is refused, or left out on request", async (sections, unit, message) => {
    const source = ucjlFile(sections, unit);
    expect(await refusal(clear(source))).toMatch(new RegExp(`${message.source}.*--set unsupported=ignore`));
    expect((await clear(source, { unsupported: "ignore" })).notes).toMatch(new RegExp(`Left out: .*${message.source}`));
  });
});

describe("PyPSA", () => {
  test("a line in ohms and a transformer on its own base share the flow", async () => {
    const { cost, flows } = await clearBoth(pypsa());
    expect(cost).toBeCloseTo(600 + 40 * 30 + 400 - 5, 6);
    expect(flows).toEqual({ 1: near([30, 20]), "transformer 1": near([30, 20]) });
  });

  test("a retyped header keeps its meaning", async () => {
    const retyped = pypsa({ "generators.csv": PYPSA["generators.csv"].replace("p_nom", "P nom") });
    expect((await loadScenario(retyped)).units[0].maxMw).toBe(200);
  });

  test("a weighting is a snapshot's length", async () => {
    const source = pypsa({ "snapshots.csv": "name,weightings\n0,3\n1,3\n" });
    expect((await clear(source)).cost).toBeCloseTo(3 * 2195, 6);
    expect(await refusal(importScenario(source, folderOf()))).toMatch(/periods of 180 minutes/);
  });

  test.each([
    [
      { "links.csv": "name,bus0,bus1,p_nom,p_min_pu,efficiency\nK,A,B,5,-1,0.9\n" },
      /links.csv: efficiency is not modelled \("K"\)/,
    ],
    [{ "links.csv": "name,bus0,bus1,p_nom\nK,A,B,5\n" }, /one-way link/],
    [{ "storage_units.csv": "name,bus,p_nom_extendable\nS,A,True\n" }, /p_nom_extendable/],
    [{ "global_constraints.csv": "name,constant\nco2,5\n" }, /global_constraints are not modelled \("co2"\)/],
    [{ "generators-novel.csv": ",Cheap\n0,1\n1,1\n" }, /generators-novel.csv is not modelled/],
    [
      {
        "generators-ramp_limit_up.csv": ",Cheap\n0,0.1\n1,0.1\n",
        "generators-ramp_limit_down.csv": ",Cheap\n0,0.1\n1,0.1\n",
      },
      /no p_init/,
    ],
    [{ "snapshots.csv": "snapshot,objective\na,1\nb,2\n" }, /weightings other than the first/],
    [{ "loads-p_set.csv": ",Peak\n1,6\n0,61\n" }, /row 2: "1" is not the snapshot that belongs here/],
    [{ "lines.csv": "name,bus0,bus1,type\nL,A,B,Copper\n" }, /row 2: "L": the line type "Copper" is not known/],
  ])("fault %# is named", async (files, message) => expect(await refusal(clear(pypsa(files)))).toMatch(message));
});

test.each([
  ["grid.raw", "0, 100", /PSS\/E/],
  ["net.nc", "\x89HDF\0", /export_to_csv_folder/],
  ["day.json", '{"elements":{},"system":{}}', /Egret/],
  ["net.json.gz", gzipSync('{"_module":"a","_class":"b"}'), /pandapower/],
  ["cut.json.gz", gzipSync("{}").subarray(0, 12), /damaged gzip/],
])("%s is named for what it is", async (name, content, message) => {
  expect(await refusal(loadScenario(fileOf(name, content)))).toMatch(message);
});

test("a small .gz may not unpack past the limit", async () => {
  const file = fileOf("big.json.gz", gzipSync(Buffer.alloc(2 ** 20 + 1, " ")));
  expect(await refusal(readBytes(file, 2 ** 20))).toMatch(/unpacks to more than the limit of 1 MB/);
  expect((await readBytes(file)).length).toBe(2 ** 20 + 1);
});

describeShared("known answers", () => {
  test.each([
    ["pglib-opf/pglib_opf_case5_pjm.m", 17_479.9, [16.977, 26.384, 30, 39.943, 10]],
    ["pglib-opf/pglib_opf_case14_ieee.m", 2051.53],
    ["pglib-opf/pglib_opf_case30_ieee.m", 7504.44],
    ["pglib-opf/pglib_opf_case300_ieee.m", 517_585.53],
    ["unitcommitment-jl/lmp_simple_test_1.json.gz", 5000, [50, 50]],
    ["unitcommitment-jl/lmp_simple_test_2.json.gz", 5600, [50, 60]],
    ["unitcommitment-jl/lmp_simple_test_3.json.gz", 11_500, [50, 70, 100]],
  ])("%s", async (name, cost, prices) => {
    const result = await clearBoth(shared(`data/${name}`));
    expect(result).toMatchObject({ cost: expect.closeTo(cost, 2), ...(prices && { prices: near(prices) }) });
  });

  test("four-buses", async () => {
    const source = shared("data/pypsa/four-buses");
    expect((await clear(source)).cost).toBeCloseTo(669_207.96, 2);
    await importScenario(source, folderOf());
  });

  test.each(["case14", "case14-profiled", "case14-sub-hourly", "ucjl-0.3", "case89pegase-2017-02-01"])(
    "%s opens and imports",
    (name) => importScenario(shared(`data/unitcommitment-jl/${name}.json.gz`), folderOf()),
  );

  test("case14-storage is refused by the names of what is not modelled", async () => {
    const source = shared("data/unitcommitment-jl/case14-storage.json.gz");
    expect(await refusal(clear(source))).toMatch(/"Charge cost \(\$\/MW\)"[^]*"Loss factor"/);
    await clearBoth(source, { unsupported: "ignore" });
  });
});
