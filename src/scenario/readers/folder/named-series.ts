// The tables whose columns are named after units, stores or bids.
import { LIMITS } from "../../limits.js";
import { Vocabulary } from "../../tables/headers.js";
import { MEASURES } from "../../tables/measures.js";
import * as series from "../../tables/series.js";
import { rowsFor, type Horizon } from "../../tables/time/horizon.js";
import type { Source } from "./source.js";

/** A column that the table may have. */
export interface NamedSeries extends series.SeriesKind {
  readonly header: string;
  readonly aliases?: readonly string[];
}

/** By header. A column has no values where its periods are not the horizon's, which is reported. */
export type Columns = ReadonlyMap<string, number[] | undefined>;

export const PRICE_SERIES = { measure: MEASURES.perMwh, min: -LIMITS.money, max: LIMITS.money } as const;

/** The values of those `wanted` that the table has. Nothing if the table cannot be read. */
export async function readNamedSeries(
  source: Source,
  key: "renewables" | "unitSeries" | "bidSeries",
  wanted: readonly NamedSeries[],
  horizon?: Horizon,
): Promise<Columns | undefined> {
  if (!source.has(key)) return new Map();
  const vocabulary = new Vocabulary<NamedSeries>();
  for (const kind of wanted) vocabulary.add(kind, kind.header, [kind.header, ...(kind.aliases ?? [])], kind.measure);
  const table = await source.table(key, series.recogniseSeries(vocabulary));
  if (!table) return undefined;
  const { time, data } = series.splitColumns(table, vocabulary);
  const rows = horizon && rowsFor(table, time, horizon);
  const values = series.readColumns(table, table.match(vocabulary, data), rows ?? table.rows, horizon?.periodMinutes);
  return new Map([...values].map(([{ header }, column]) => [header, rows && column]));
}
