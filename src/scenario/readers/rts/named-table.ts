import { InputError } from "../../../base/input-error.js";
import { show } from "../../problems.js";
import { Vocabulary } from "../../tables/headers.js";
import { isBlank, Numbers } from "../../tables/numbers.js";
import type { Tables } from "../../tables/open.js";
import type { Column, Row, Table } from "../../tables/table.js";

/** A table of which only the named columns matter. */
export interface NamedTable {
  readonly table: Table;
  readonly columns: ReadonlyMap<string, Column>;
  /** Empty if there is no such column. */
  text(row: Row, header: string): string;
  /** NaN if it is no number, which is reported. An empty cell gives the `fallback`, if there is one. */
  number(row: Row, header: string, fallback?: number): number;
}

export async function openNamed(
  tables: Tables,
  file: string,
  needed: readonly string[],
  optional: readonly string[] = [],
): Promise<NamedTable> {
  const vocabulary = new Vocabulary<string>();
  for (const header of [...needed, ...optional]) vocabulary.add(header, header);
  const table = await tables.open({ file }, (header) => vocabulary.match(header) !== undefined);
  const columns = new Map<string, Column>(table.match(vocabulary, table.columns, true).map((c) => [c.target, c]));
  const missing = needed.filter((header) => !columns.has(header));
  if (missing.length > 0) {
    const message = `has no column ${missing.map(show).join(", ")}`;
    throw new InputError({ ...table.at(table.headerRow), message, remedy: "Keep RTS-GMLC's own headers." });
  }
  const numbers = new Numbers(table, [...columns.values()]);
  const text = (row: Row, header: string): string => String(row.cells[columns.get(header)?.index ?? -1] ?? "");
  const number = (row: Row, header: string, fallback?: number): number =>
    fallback !== undefined && isBlank(text(row, header)) ? fallback : numbers.read(row, columns.get(header)!);
  return { table, columns, text, number };
}
