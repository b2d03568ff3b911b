import { join } from "node:path";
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

test("a file that is no workbook, or would unpack to too much, is refused", async () => {
  expect(await refusal(load({ "a.xlsx": "name,capacity" }))).toMatch(/cannot be read as a workbook/);
  const book = await workbook({ Fleet: [["name"]] });
  book.writeUInt32LE(2 ** 30, book.lastIndexOf("xl/workbook.xml") - 46 + 24);
  expect(await refusal(load({ "a.xlsx": book }))).toMatch(/unpacks to more than the limit/);
});
