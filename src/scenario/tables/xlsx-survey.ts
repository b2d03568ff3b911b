// What the workbook library passes over in silence: it reads a failed or uncalculated formula, and all but the first of
// some merged cells, as empty, and an empty cell would take its column's default.
import { inflateRawSync } from "node:zlib";
import { LIMITS } from "../limits.js";
import type { Cell } from "./grid.js";

export class TooLarge extends Error {}

/** The XML files of a zip archive, by name. */
function unzip(zip: Buffer): Map<string, string> {
  const files = new Map<string, string>();
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  if (end < 0) throw new Error("it is not a zip archive");
  let room = LIMITS.fileBytes;
  for (let at = zip.readUInt32LE(end + 16); at + 46 <= end && zip.readUInt32LE(at) === 0x02014b50;) {
    const name = zip.toString("utf8", at + 46, at + 46 + zip.readUInt16LE(at + 28));
    const header = zip.readUInt32LE(at + 42);
    if (/\.(xml|rels)$/.test(name)) {
      const packed = zip.subarray(header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28));
      const [stored, size] = [zip.readUInt16LE(at + 10) === 0, zip.readUInt32LE(at + 24)];
      if (size > room && size !== 0xffffffff) throw new TooLarge();
      const bytes = stored ? packed.subarray(0, size) : inflateRawSync(packed, { maxOutputLength: Math.max(1, room) });
      room -= bytes.length;
      files.set(name, bytes.toString());
    }
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  return files;
}

function tags(xml: string | undefined, name: string): RegExpExecArray[] {
  return [...(xml ?? "").matchAll(new RegExp(`<(?:\\w+:)?${name}\\s[^<>]*>`, "g"))];
}

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`[\\s:]${name}=["']([^"']*)`).exec(tag)?.[1];
}

/** Such as B3, counted from 0. */
function position(address: string): [row: number, column: number] {
  const [, letters = "A", digits = "1"] = /^([A-Z]{1,3})(\d{1,7})/.exec(address) ?? [];
  return [Number(digits) - 1, [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1];
}

/** Puts back into a sheet's rows what was passed over. */
export type Mend = (rows: Cell[][]) => void;

function surveySheet(xml: string): Mend {
  const faults: [row: number, column: number, text: string][] = [];
  let [height, width] = [0, 0];
  for (const [, tag, body] of xml.matchAll(
    /<(?:\w+:)?c(\s[^<>]*)(?<!\/)>((?:[^<]*<(?!\/?(?:\w+:)?c[\s>])){0,8}[^<]*)/g,
  )) {
    const [row, column] = position(/\sr=["']([^"']*)/.exec(tag)?.[1] ?? "");
    [height, width] = [Math.max(height, row + 1), Math.max(width, column + 1)];
    const value = /<(?:\w+:)?v(?:\s[^<>]*)?>([^<]*)/.exec(body)?.[1];
    if (/\st=["']e["']/.test(tag)) faults.push([row, column, value ?? "#ERROR"]);
    else if (!value && /<(?:\w+:)?f[\s>]/.test(body) && !/\st=["']str["']/.test(tag))
      faults.push([row, column, "#UNCALCULATED"]);
  }
  if (height * width > LIMITS.fileValues) throw new TooLarge();
  const merges = tags(xml, "mergeCell").map(([tag]) => (attribute(tag, "ref") ?? "").split(":").map(position));
  return (rows) => {
    const put = (row: number, column: number, cell: Cell): void => {
      while (rows.length <= row) rows.push([]);
      while (rows[row].length <= column) rows[row].push("");
      rows[row][column] = cell;
    };
    for (const [row, column, text] of faults) put(row, column, text);
    for (const [[top, left], [bottom, right] = [top, left]] of merges) {
      for (let row = top + 1; left === right && row <= Math.min(bottom, rows.length - 1); row++)
        put(row, left, rows[top][left] ?? "");
    }
  };
}

/** One for each sheet, in the workbook's order. */
export function surveyWorkbook(zip: Buffer): Mend[] {
  const files = unzip(zip);
  const links = tags(files.get("xl/_rels/workbook.xml.rels"), "Relationship");
  const targets = new Map(links.map(([tag]) => [attribute(tag, "Id"), attribute(tag, "Target") ?? ""]));
  return tags(files.get("xl/workbook.xml"), "sheet")
    .map(([tag]) => targets.get(attribute(tag, "id")) ?? "")
    .filter((target) => !/chartsheets\//.test(target))
    .map((target) => surveySheet(files.get(target.startsWith("/") ? target.slice(1) : `xl/${target}`) ?? ""));
}
