import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import fc from "fast-check";
import { isInputError } from "../../../src/base/input-error.js";
import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { loadScenario } from "../../../src/scenario/load.js";
import { folderOf, load, loadYaml, refusal, starter } from "../files.js";

const workbook = (sheets) => writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

function typed(cell) {
  if (/^\d{4}-/.test(cell)) return { value: new Date(`${cell}Z`), type: Date, format: "dd/mm/yyyy hh:mm" };
  return cell === "" ? null : /^[\d.]+$/.test(cell) ? Number(cell) : cell === "yes" || (cell !== "no" && cell);
}

const sheet = (name) => [
  ["Planning case"],
  [],
  ...starter[name]
    .trim()
    .split("\n")
    .map((line) => line.split(",").map(typed)),
];
const loadBook = async (units) => load({ "a.xlsx": await workbook({ Fleet: units, Load: [["load"], [1]] }) });

test("a workbook with a sheet for each table is the same scenario", async () => {
  const names = {
    Fleet: "units",
    Load: "demand",
    Renewables: "renewables",
    "Fuel prices": "fuel-prices",
    Outages: "outages",
  };
  const sheets = Object.fromEntries(Object.entries(names).map(([name, file]) => [name, sheet(`${file}.csv`)]));
  const book = await workbook({ "Read me": [["hello"]], ...sheets });
  const { units, demandMw, reserveMw, fuels, outages, firstDate } = await load(starter);
  const scenario = await loadYaml("workbook: a.xlsx\nreserveShare: 0.05", { "a.xlsx": book });
  expect(scenario).toMatchObject({ units, demandMw, reserveMw, fuels, outages, firstDate });
  expect(scenario.notes).toEqual([expect.stringContaining('the sheet "Read me" is not read')]);
  expect((await loadScenario(join(folderOf({ "a.xlsx": book }), "a.xlsx"))).units).toEqual(units);
});

test("a formula with no result does not become the column's default", async () => {
  const units = [
    ["name", "capacity", "cost", "start cost"],
    ["A", 100, 20, { type: "Formula", value: "B2*3" }],
  ];
  expect(await refusal(loadBook(units))).toMatch(
    /sheet "Fleet", row 2, column "start cost": .* formula with no result/,
  );
});

test("a cell merged down a column holds for each of its rows", async () => {
  const units = [
    ["name", "capacity", "cost", "owner"],
    ["A", 1, 2, { value: "Acme", rowSpan: 2 }],
    ["B", 1, 2, null],
    ["C", 1, 2],
  ];
  expect((await loadBook(units)).units.map(({ owner }) => owner)).toEqual(["Acme", "Acme", "C"]);
});

/** A workbook of one sheet, whose cells are text, numbers or their own XML. Style 1 is a percentage. */
function rawBook(rows, { book = "", after = "" } = {}) {
  const cell = (value) =>
    typeof value === "number"
      ? `<x:c><x:v>${value}</x:v></x:c>`
      : value.startsWith("<")
        ? value
        : `<x:c t="inlineStr"><x:is><x:t>${value}</x:t></x:is></x:c>`;
  const data = rows.map((cells) => `<x:row>${cells.map(cell).join("")}</x:row>`).join("");
  const parts = {
    "xl/workbook.xml": `<workbook>${book}<sheets><sheet name="S" r:id="a"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels":
      '<r><Relationship Id="a" Type="x/worksheet" Target="/xl/s.xml"/><Relationship Type="x/styles" Target="f.xml"/></r>',
    "xl/f.xml": '<s><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/></cellXfs></s>',
    "xl/s.xml": `<x:worksheet><x:sheetData>${data}</x:sheetData>${after}</x:worksheet>`,
  };
  const files = Object.entries(parts).map(([name, text]) => [name, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(files), { level: 0 }));
}

const HEADERS = ["name", "capacity", "cost", "min up", "min down"];
const withFleet = (book) => load({ "units.xlsx": book, "demand.csv": "hour,load\n1,1" });
const formula = (value) => `<c><f>B2</f><v>${value}</v></c>`;

test("a formula's stored 0 counts only where a spreadsheet calculated it", async () => {
  const fleet = (book, cost = 0) => withFleet(rawBook([HEADERS, ["A", 1, formula(cost)]], { book }));
  for (const book of ["", '<calcPr fullCalcOnLoad="true"/>']) expect(await refusal(fleet(book))).toMatch(/formula/);
  expect((await fleet('<calcPr calcId="1"/>')).notes).toEqual([]);
  expect((await fleet('<calcPr fullCalcOnLoad="1"/>', 5)).notes.join()).toMatch(/may be out of date/);
});

test("a block of merged cells fills its rows and columns, but a merged title stays a title", async () => {
  const after = '<mergeCell ref="A1:E1"/><mergeCell ref="D3:E4"/>';
  const { units } = await withFleet(rawBook([["Capacity"], HEADERS, ["A", 1, 2, 3], ["B", 1, 2]], { after }));
  expect(units).toMatchObject(Array(2).fill({ minUpPeriods: 3, minDownPeriods: 3 }));
});

test("a cell that shows 5% is 5%, whatever its header says", async () => {
  for (const [header, cell] of [
    ["outage rate", '<c s="1"><v>0.05</v></c>'],
    ["outage rate (%)", '<c s="1"><v>0.05</v></c>'],
    ["outage rate (%)", 5],
  ]) {
    const { outageRisks } = await withFleet(
      rawBook([
        [...HEADERS, header],
        ["A", 1, 2, 1, 1, cell],
      ]),
    );
    expect(outageRisks[0].rate).toBe(0.05);
  }
});

test("day numbers with no format count from 1904 where the workbook does", async () => {
  const book = rawBook(
    [
      ["date", "hour", "load"],
      [43_837, 1, 5],
    ],
    { book: '<workbookPr date1904="1"/>' },
  );
  expect((await load({ "units.csv": "name,capacity,cost\nA,9,1", "demand.xlsx": book })).firstDate).toBe("2024-01-08");
});

test("a file that is no workbook, or would unpack to too much, is refused", async () => {
  expect(await refusal(load({ "a.xlsx": "name,capacity" }))).toMatch(/cannot be read as a workbook/);
  const book = rawBook([["name"]]);
  book.writeUInt32LE(2 ** 30, book.lastIndexOf("xl/workbook.xml") - 46 + 24);
  for (const large of [book, rawBook([['<c r="XFD1000000"><v>1</v></c>']])])
    expect(await refusal(load({ "a.xlsx": large }))).toMatch(/unpacks to more than the limit/);
});

test("a damaged workbook is read, or refused by name", async () => {
  const sound = rawBook([HEADERS, ["A", 1, formula(2), 3]], { after: '<mergeCell ref="D2:E2"/>' });
  const damaged = fc.asyncProperty(fc.noBias(fc.nat(sound.length - 1)), fc.nat(255), async (at, byte) => {
    const book = Buffer.from(sound).fill(byte, at, at + 1);
    await withFleet(book).catch((error) => expect(isInputError(error)).toBe(true));
  });
  await fc.assert(damaged, { seed: 7, numRuns: 100 });
});
