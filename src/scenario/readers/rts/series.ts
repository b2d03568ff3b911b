import { nameRemedy } from "../../../base/names.js";
import { show } from "../../problems.js";
import { Vocabulary } from "../../tables/headers.js";
import { MEASURES } from "../../tables/measures.js";
import type { Tables } from "../../tables/open.js";
import * as series from "../../tables/series.js";
import { horizonOf, rowsFor, type Horizon } from "../../tables/time/horizon.js";
import { readAxis } from "../../tables/time/axis.js";

/** A row of timeseries_pointers.csv. The series are in MW already, so its scaling factor plays no part. */
export interface Pointer {
  readonly use: "demand" | "reserve" | "minMw" | "maxMw";
  /** The header of its column. */
  readonly object: string;
  readonly file: string;
}

/** Reads each file once, load first. Nothing if a series is missing, which is reported. */
export async function readPointedSeries(
  tables: Tables,
  pointers: readonly Pointer[],
  pointerFile: string,
): Promise<{ horizon: Horizon; series: Map<Pointer, number[]> } | undefined> {
  const { problems } = tables.reading;
  const load = pointers.find(({ use }) => use === "demand");
  if (!load) {
    return void problems.add({
      file: pointerFile,
      message: "points to no load",
      remedy: "Add a DAY_AHEAD row for each area's MW Load.",
    });
  }
  let horizon: Horizon | undefined;
  const found = new Map<Pointer, number[]>();
  for (const file of new Set([load, ...pointers].map((pointer) => pointer.file))) {
    const here = pointers.filter((pointer) => pointer.file === file);
    const kinds = new Map(here.map(({ object }) => [object, { measure: MEASURES.mw, ...series.MW_SERIES }]));
    const vocabulary = new Vocabulary<series.SeriesKind>();
    kinds.forEach((kind, object) => vocabulary.add(kind, object));
    const table = await problems.attempt(() => tables.open({ file }, series.recogniseSeries(vocabulary)));
    if (!table) continue;
    const { time, data } = series.splitColumns(table, vocabulary);
    const axis = file === load.file ? readAxis(table, time, 60) : undefined;
    const lead = axis && horizonOf(table, axis, 60);
    horizon ??= lead?.horizon;
    const rows = horizon && (lead?.rows ?? rowsFor(table, time, horizon));
    const values = series.readColumns(table, table.match(vocabulary, data, true), rows ?? table.rows);
    for (const pointer of here) {
      const column = values.get(kinds.get(pointer.object)!);
      if (column && rows) found.set(pointer, column);
      if (column) continue;
      const remedy = nameRemedy(
        pointer.object,
        data.map(({ header }) => show(header)),
      );
      table.report(table.headerRow, undefined, `has no column ${show(pointer.object)}`, remedy);
    }
  }
  return horizon && found.size === pointers.length ? { horizon, series: found } : undefined;
}
