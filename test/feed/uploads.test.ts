import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { readBody } from "../../src/feed/transport/http.js";
import { UPLOADS } from "../../src/feed/uploads.js";
import { served } from "./served.js";

const UNITS = "name,capacityMw,costPerMwh\nBase,100,10\n";
const DEMAND = "period,demandMw\n1,80\n";

async function upload(address, files) {
  const body = new FormData();
  for (const [table, name, content] of files) body.append(table, new File([content], name));
  const response = await fetch(`${address}/api/scenarios`, { method: "POST", body });
  return { status: response.status, ...((await response.json()) as object) } as any;
}

test("a file name that is not a table's plain name, too many bytes and another origin are refused, and change nothing", async () => {
  const { address, ask, folder } = await served();
  const demand = ["demand", "load.csv", DEMAND];
  for (const name of [
    "../units.csv",
    "..\\units.csv",
    "a/units.csv",
    "a..csv",
    ".units.csv",
    "scenario.yaml",
    "own.mjs",
  ])
    expect(await upload(address, [["units", name, UNITS], demand]), name).toMatchObject({
      status: 400,
      fields: { units: expect.stringContaining("not the plain name of a table") },
    });
  const whole = [["units", "units.csv", UNITS], demand];
  const multipart = { "content-type": "multipart/form-data; boundary=x" };
  const part = ([table, name, text]) =>
    `--x\r\nContent-Disposition: form-data; name="${table}"; filename="${name}"\r\n\r\n${text}\r\n`;
  const form = `${whole.map(part).join("")}--x--`;
  expect((await ask("/api/scenarios", form, { ...multipart, origin: "http://elsewhere.example" })).status).toBe(403);
  expect((await upload(address, [...whole, ["units", "more.csv", UNITS]])).error).toContain("Two files");
  expect((await upload(address, [demand])).error).toContain("Give a table of units");
  expect((await ask("/api/scenarios", {})).status).toBe(415);
  const declared = { ...multipart, "content-length": UPLOADS.maxBytes + 1 };
  expect((await ask("/api/scenarios", form, declared)).status).toBe(413);
  expect(readdirSync(folder)).toEqual(["two"]);
  expect((await ask("/api/scenarios", form, multipart)).scenario).toBe("./my-data");
});

test("a body that does not say its length is cut off at the limit", async () => {
  const unsized = () => Object.assign(Readable.from([Buffer.alloc(6), Buffer.alloc(6)]), { headers: {} }) as any;
  expect(await readBody(unsized(), 12)).toHaveLength(12);
  await expect(readBody(unsized(), 11)).rejects.toMatchObject({ status: 413 });
});

test("a workbook becomes a scenario, which a server that keeps nothing holds outside the served folder", async () => {
  const { address, ask, folder } = await served({ keep: false });
  const sheet = (name, text) => ({
    sheet: name,
    data: text
      .trim()
      .split("\n")
      .map((row) => row.split(",")),
  });
  const book = await writeWorkbook([sheet("Fleet", UNITS), sheet("Load", DEMAND)]).toBuffer();
  const check = await upload(address, [["workbook", "Our market.xlsx", book]]);
  expect(check).toMatchObject({ scenario: "./my-data", problems: [], rules: { rulebook: "operator" } });
  expect(check.facts).toContainEqual(["Thermal units", "1, with 100 MW"]);
  expect((await ask("/api/catalogue")).scenarios).toContain("./my-data");
  expect([readdirSync(folder), readdirSync(join(folder, "two"))]).toEqual([["two"], ["scenario.json"]]);
});
