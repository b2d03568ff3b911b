import { stringify } from "csv-stringify/sync";
import type { StoredRun } from "./open.js";
import { EXPORT_TABLES, type Cell, type TableName } from "./tables.js";

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. Numbers keep their sign and every digit. */
function csv(rows: Cell[][]): string {
  return stringify(rows, { escape_formulas: true, quoted_match: /[\r\n]/ });
}

/** A table as CSV: the header, then one piece for each day, so that memory does not grow with the run. */
export function* exportCsv(run: StoredRun, name: TableName): Generator<string> {
  const table = EXPORT_TABLES[name];
  yield csv([[...table.columns]]);
  for (let day = 1; day <= run.days; day++) yield csv(table.rows(run, day));
}
