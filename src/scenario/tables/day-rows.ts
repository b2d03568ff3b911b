import type { Column, Row, Table } from "./table.js";
import { timeRole } from "./time-columns.js";

/** The number in a header such as 7, H7, HE07, Hour 7 or 07:00. */
function periodOf({ name }: Column): number {
  return Number(/^(?:h|he|hr|hour|p|period)?[ _]?(\d{1,3})(?::00(?::00)?)?$/i.exec(name)?.[1]);
}

/** Turns a table with a row for each day and a column for each period into one with a row for each period. */
export function unfoldDays(table: Table, name: string): void {
  const time = table.columns.filter((column) => timeRole(column.name));
  const periods = table.columns.filter((column) => !time.includes(column));
  const first = periods.length > 0 ? periodOf(periods[0]) : NaN;
  if (![24, 48, 96, 288].includes(periods.length) || !(first <= 1)) return;
  if (!periods.every((column, k) => periodOf(column) === first + k)) return;
  const width = table.headerRow.cells.length;
  const rows = table.rows.flatMap((row, day) =>
    periods.map((column, k): Row => {
      const cells = new Array(width).fill("");
      for (const { index } of time) cells[index] = row.cells[index] ?? "";
      return {
        ...row,
        cells: [...cells, row.cells[column.index] ?? "", k + 1, day + 1],
        headers: { [width]: column.header },
      };
    }),
  );
  const added = [name, "period", ...(time.length === 0 ? ["day"] : [])];
  table.columns = [...time, ...added.map((header, k) => ({ index: width + k, header, name: header }))];
  table.rows = rows;
}
