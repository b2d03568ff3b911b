import { describe, expect, test } from "vitest";
import { load, loadYaml, ONE_UNIT, refusal, starter } from "../files.js";

const semicolons = (text) => text.replaceAll(",", ";");
const header = (change) => (text) => text.replace(/^.*/, change);
const dates = (form) => (text) => text.replace(/(\d{4})-(\d\d)-(\d\d)/g, form);
const cells = (change) => (text) => text.replace(/^.+$/gm, (line) => change(line.split(",")).join(","));

test.each(
  Object.entries({
    semicolons,
    tabs: (text) => text.replaceAll(",", "\t"),
    "a sep= line": (text) => `sep=|\n${text.replaceAll(",", "|")}`,
    "decimal commas": (text) => semicolons(text).replaceAll(".", ","),
    "thousands points": (text) =>
      semicolons(text)
        .replaceAll(".", ",")
        .replace(/;(\d+)(\d{3});/g, ";$1.$2;"),
    "thousands commas": (text) => text.replace(/,(\d+)(\d{3}),/g, ',"$1,$2",'),
    "thousands spaces": (text) => text.replace(/,(\d+)(\d{3}),/g, ",$1\u202F$2,"),
    "a byte-order mark and CRLF": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
    "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    "title rows": (text) => `Demand\nExported by planning, in March\n\n${text}`,
    "empty rows and comments": (text) => text.replaceAll("\n", "\n,,\n# checked\n"),
    "a repeated header": (text) => text + text.split("\n")[0],
    "capitals and spaces in headers": header((line) => line.replace(/([a-z])([A-Z])/g, "$1 $2").toUpperCase()),
    "columns in reverse": cells((row) => row.reverse()),
    "quotes and padding": cells((row) => row.map((cell) => ` "${cell}" `)),
    "no-break spaces": (text) => text.replaceAll(" ", "\u00A0"),
    "rows numbered by pandas": (text) =>
      text
        .trim()
        .split("\n")
        .map((line, i) => `${i > 0 ? i - 1 : ""},${line}`)
        .join("\n"),
    "03.04.2020": (text) => dates("$3.$2.$1")(semicolons(text)),
    "2020/04/03": dates("$1/$2/$3"),
    "03-Apr-20": dates("$3-Mar-25"),
    "ISO 8601": (text) => text.replace(/ (\d\d:\d\d)/g, "T$1:00"),
    "stray quotes in a title and a comment": (text) =>
      `"Planning" case, "draft\n${text.replace("\n", '\n# see, "notes\n')}`,
    "inch marks in quoted notes": (text) =>
      cells((row) => [...row, '12" pipe, 6"'].map((cell) => `"${cell}"`))(text).replace('12" pipe, 6"', "notes"),
    "WAHR and FALSCH": (text) => text.replaceAll(",yes", ",WAHR").replaceAll(",no\n", ",FALSCH\n"),
  }),
)("tables with %s give the same scenario", async (_, change) => {
  const changed = Object.entries(starter).map(([name, text]) => [name, name.endsWith(".csv") ? change(text) : text]);
  expect(await load(Object.fromEntries(changed))).toEqual(await load(starter));
});

describe("numbers", () => {
  const demand = async (text, options = "") =>
    (await loadYaml(`units: u.csv\ndemand: { file: d.csv, ${options} }`, { "u.csv": ONE_UNIT, "d.csv": text }))
      .demandMw;

  test.each([
    ["load\n1,234\n2,5", [1.234, 2.5]],
    ["load\n1,234\n2.5", [1234, 2.5]],
    ["period;load\n1;1.234\n2;1.000.000", [1234, 1e6]],
    ["period,load\n1,1.234", [1.234]],
    ["load\n0,123\n1'500\n1.5E+03\n−4\n(5)\n50 MW", [0.123, 1500, 1500, -4, -5, 50]],
    ["Load (GW)\n1.1", [1100]],
    ["hour,load\n,-\n1,15\n2,5", [15, 5]],
    ["hour,load\n,kW\n1,1500\n2,500", [1.5, 0.5]],
  ])("%j is %j", async (text, values) => expect(await demand(text)).toEqual(values));

  test.each(["load\n1,234\n900", 'period,load\n1,"1,234"', "period;load\n1;1.234", "load\n1,234\n1.5\n2,5"])(
    "%j is ambiguous",
    async (text) =>
      expect(await refusal(demand(text))).toMatch(/row 2, column "load": "1.234" is ambiguous.*decimal: comma/),
  );

  test("the setting settles it, and is held to", async () => {
    expect(await demand("load\n1,234", "decimal: comma")).toEqual([1.234]);
    expect(await demand("load\n1,234", "decimal: point")).toEqual([1234]);
    expect(await refusal(demand("load\n2.5", "decimal: comma"))).toMatch(/not a number with a decimal comma/);
  });

  test.each(["1,2,3", "0x10", "12abc", "Infinity", "1e999", "#N/A", "5%", "1 2", "20 MVA", "n/a"])(
    "%j is refused",
    async (cell) => {
      expect(await refusal(demand(`period;load\n1;${cell}`))).toMatch(/d.csv: row 2, column "load"/);
    },
  );

  test("a comma that splits a number is noticed", async () => {
    expect(await refusal(demand("period,load\n1,1,234\n2,900"))).toMatch(/row 2: "234" in column 3 has no header/);
    const units = "name,capacity,cost,min\nA,1,200,20,\nB,100,20,\n";
    expect(await refusal(load({ "units.csv": units, "demand.csv": "load\n1" }))).toMatch(
      /row 2: "20" in column 5|row 2: has 5 values/,
    );
  });

  test("zones that the user renames add up", async () => {
    expect(
      await demand("North,South,Temp\n1,2,9\n3,4,9", "columns: { North: demand, South: demand, Temp: ignore }"),
    ).toEqual([3, 7]);
  });

  test.each(["Total load", "demandMw"])("the zones' total, %j, is not counted twice", async (name) => {
    const text = `North,South,${name}\n1,2,3`;
    const zones = (more) => demand(text, `columns: { North: demandMw, South: demandMw, ${more} }`);
    const yaml =
      "periodMinutes: 60\nunits: u.csv\ndemand: { file: d.csv, columns: { North: demandMw, South: demandMw } }";
    expect(await loadYaml(yaml, { "u.csv": ONE_UNIT, "d.csv": text })).toMatchObject({
      demandMw: [3],
      notes: [expect.stringContaining(`column "${name}" is the total of the renamed columns, and is left out`)],
    });
    expect(await zones(`${name}: ignore`)).toEqual([3]);
    expect(await zones(`${name}: demandMw`)).toEqual([6]);
  });

  test.each([
    ["load,A,B\n90,4,6", 100],
    ["load,A\n50,50", 100],
    ["load,A,B\n0,0,0", 0],
  ])("in %j, load is added to the renamed columns, with a note", async (text, mw) => {
    const files = { "u.csv": ONE_UNIT, "d.csv": text };
    const yaml = "periodMinutes: 60\nunits: u.csv\ndemand: { file: d.csv, columns: { A: demandMw, B: demandMw } }";
    expect(await loadYaml(yaml, files)).toMatchObject({
      demandMw: [mw],
      notes: [expect.stringContaining('column "load" is added to the renamed column "A"')],
    });
  });

  test.each([
    ["North (GW)", "demandMw", 2000],
    ["North (GW)", "demand (MW)", 2],
    ["north_kwh", "demandMw", 0.008],
    ["Draw [MWh] metered", "load", 8],
    ["Draw", "demand (MWh)", 8],
  ])("2 in a quarter of an hour under %j, renamed to %j, is %d MW", async (name, to, mw) => {
    const text = `time,${name}\n2024-01-01 00:00,2\n2024-01-01 00:15,2`;
    expect(await demand(text, `columns: { "${name}": ${to} }`)).toEqual([mw, mw]);
  });

  test("a quote that is really left open is refused", async () => {
    expect(await refusal(demand('period,load,notes\n1,"5,a,b\n2,6,'))).toMatch(/row 2: a double quote is not closed/);
  });
});

describe("headers", () => {
  const unit = async (text) => (await load({ "units.csv": text, "demand.csv": "load\n1" })).units[0];

  test("everyday headers are understood, with their units of measure", async () => {
    const headers =
      "Plant;Cápacity (MW);Marginal cost (€/MWh);Start-up cost [EUR];Ramp rate (MW/min);Min. up time (h);Notes";
    const text = `${headers}\nSüd;100;€ 20;500;0,5;2,5;old`;
    expect(await unit(Buffer.from(text.replaceAll("€", "\x80"), "latin1"))).toMatchObject({
      ...{ name: "Süd", maxMw: 100, rampUpMw: 30, rampDownMw: 30, minUpPeriods: 3, startCosts: [{ cost: 500 }] },
      costCurve: [{ costPerHour: 0 }, { costPerHour: 2000 }],
    });
  });

  test.each(["cost (¢/kWh)\nA,100,5", "cost\nA,100,5 ¢/kWh", "cost ($/kWh)\nA,100,0.05"])(
    "%j is 50 per MWh",
    async (text) => expect((await unit(`name,capacity,${text}`)).costCurve[1]).toEqual({ mw: 100, costPerHour: 5000 }),
  );

  test("a row of values behind a # is pointed out", async () => {
    const notes = async (row) => (await load({ "units.csv": ONE_UNIT + row, "demand.csv": "hour,load\n1,1" })).notes;
    expect(await notes("#B,50,3")).toEqual([expect.stringContaining("row 3 begins with #, but is read as data")]);
    expect(await notes("#2,50,3")).toEqual([]);
  });

  test("an outage that names both a unit and another row's copies is pointed out", async () => {
    const files = {
      "units.csv": "name,capacity,cost,count\nA,100,5,\nA,50,5,2",
      "demand.csv": "hour,load\n1,1",
      "outages.csv": "unit,firstPeriod,lastPeriod\nA_1,1,1\nA,1,1",
    };
    const { outages, notes } = await load(files);
    expect(outages.map(({ unit }) => unit)).toEqual(["A_1", "A_1", "A_2"]);
    expect(notes).toEqual([expect.stringContaining('"A" names two rows of the units')]);
  });

  test.each(["Start cost (¢)", "Start cost ($/MW)", "Start cost (k$)", "Ramp rate", "Min load (%)", "Min up (min)"])(
    "%j is never guessed at",
    async (name) => {
      expect(await refusal(unit(`name,capacity,cost,${name}\nA,100,20,5`))).toContain(
        `column "${name}": unknown column`,
      );
    },
  );

  test("a row of totals is no unit, and G1.1 is not G11", async () => {
    expect(await refusal(unit(`${ONE_UNIT}Total,100,20`))).toMatch(/row 3.*looks like a row of totals/);
    const files = { "units.csv": "name,capacity,cost\nG11,9,0", "demand.csv": "load\n1", "renewables.csv": "G1.1\n5" };
    expect(await refusal(load(files))).toMatch(/column "G1.1": unknown column/);
  });
});
