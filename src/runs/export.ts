import { stringify } from "../bundled/csv.js";
import { InputError } from "../base/input-error.js";
import type { StoredRun } from "./open.js";
import { EXPORT_TABLES, type TableName } from "./tables.js";
import type { Cell } from "./tables/table.js";

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. Numbers keep their sign and every digit. */
function csv(rows: Cell[][]): string {
  return stringify(rows, { escape_formulas: true, quoted_match: /[\r\n]/ });
}

/** A table as CSV: the header, then one piece for each day, so that memory does not grow with the run. */
export function* exportCsv(run: StoredRun, name: TableName): Generator<string> {
  const table = EXPORT_TABLES[name];
  if (table.needsNetwork && !run.manifest.network) {
    const remedy = "Export the table periods, or run a scenario that has buses. RTS-GMLC needs --set network=true.";
    throw new InputError({ file: run.dir, message: `this run has no network, so it has no table ${name}`, remedy });
  }
  yield csv([[...table.columns]]);
  for (let day = 1; day <= run.days; day++) yield csv(table.rows(run, day));
}
