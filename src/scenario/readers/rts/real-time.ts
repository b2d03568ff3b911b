// RTS-GMLC's REAL_TIME files. They have twelve times the rows of the others, so they are read straight from the text.
import { existsSync } from "node:fs";
import { InputError } from "../../../base/input-error.js";
import { zeros } from "../../../market/schedule.js";
import { MINUTES_PER_DAY, timeText } from "../../calendar.js";
import { LIMITS } from "../../limits.js";
import { show } from "../../problems.js";
import type { Horizon } from "../../tables/time/horizon.js";
import { readText } from "../../text.js";
import type { Pointer } from "./series.js";

const TIME = ["Year", "Month", "Day", "Period"];
const ROWS_PER_HOUR = 12;

/** The hourly means of the named columns. */
async function hourlyMeans(file: string, headers: readonly string[], horizon: Horizon): Promise<number[][]> {
  const fail = (row: number | undefined, message: string, remedy: string): never => {
    const place = row === undefined ? undefined : `row ${row + 1}`;
    throw new InputError({ file, place, message, remedy: `${remedy} Or do without it: --set actuals=false.` });
  };
  const text = await readText(file);
  // A spreadsheet may have saved it again, with another delimiter and decimal commas.
  const delimiter = /^[^\n,;\t]*([;\t])/.exec(text)?.[1] ?? ",";
  const lines = (delimiter === "," ? text : text.replaceAll(",", ".")).split("\n");
  const names = lines[0].split(delimiter).map((name) => name.trim().replaceAll('"', ""));
  const indexOf = (header: string): number =>
    names.includes(header) ? names.indexOf(header) : fail(0, `has no column ${show(header)}`, "Add it.");
  const [time, columns] = [TIME.map(indexOf), headers.map(indexOf)];
  const sums = headers.map(() => zeros(horizon.periods));
  const seen = new Uint8Array(horizon.periods * ROWS_PER_HOUR);
  for (let row = 1; row < lines.length; row++) {
    if (lines[row].trim() === "") continue;
    const cells = lines[row].split(delimiter);
    const day = Date.UTC(+cells[time[0]], +cells[time[1]] - 1, +cells[time[2]]) / 60_000;
    const period = +cells[time[3]];
    const slot = (day - (horizon.start ?? NaN)) / 5 + period - 1;
    if (!Number.isInteger(slot) || period < 1 || period > MINUTES_PER_DAY / 5) {
      fail(row, "has no date and five-minute period", "Give Year, Month, Day and a Period from 1 to 288.");
    }
    if (slot < 0 || slot >= seen.length) continue;
    if (seen[slot]++) fail(row, "repeats a period", "Keep one row for each.");
    for (let k = 0; k < columns.length; k++) {
      const cell = cells[columns[k]];
      const mw = cell?.trim() ? +cell : NaN;
      if (!(mw >= 0 && mw <= LIMITS.mw)) fail(row, `${show(cell ?? "")} is not an amount of MW`, "Correct it.");
      sums[k][Math.floor(slot / ROWS_PER_HOUR)] += mw;
    }
  }
  const gap = seen.indexOf(0);
  if (gap >= 0) fail(undefined, `has no row for ${timeText(horizon.start! + 5 * gap)}`, "Give every five minutes.");
  return sums.map((series) => series.map((total) => Math.round((1e6 * total) / ROWS_PER_HOUR) / 1e6));
}

/** The actuals of those pointers whose files are there. `areas` has each area's forecast load. */
export async function readActuals(
  pointers: readonly Pointer[],
  areas: ReadonlyMap<string, readonly number[]>,
  horizon: Horizon,
): Promise<{ actualMw: [string, number[]][]; actualDemandMw?: number[] } | undefined> {
  const present = pointers.filter(({ file }) => existsSync(file));
  if (present.length === 0) return undefined;
  const actualMw: [string, number[]][] = [];
  const loads = new Map<string, readonly number[]>();
  for (const file of new Set(present.map((pointer) => pointer.file))) {
    const here = present.filter((pointer) => pointer.file === file);
    const objects = here.map(({ object }) => object);
    (await hourlyMeans(file, objects, horizon)).forEach((mw, k) => {
      if (here[k].use === "demand") loads.set(objects[k], mw);
      else actualMw.push([objects[k], mw]);
    });
  }
  if (loads.size === 0) return { actualMw };
  const parts = [...areas].map(([area, forecast]) => loads.get(area) ?? forecast);
  return { actualMw, actualDemandMw: zeros(horizon.periods).map((_, t) => parts.reduce((mw, own) => mw + own[t], 0)) };
}
