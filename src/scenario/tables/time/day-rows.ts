import { isBlank } from "../numbers.js";
import type { Column, Row, Table } from "../table.js";
import { timeRole } from "./roles.js";

/** The number in a header such as 7, H7, HE07, Hour 7 or 07:00, and the mark of a second pass, as in 3B. */
function periodOf(column: Column): { column: Column; number: number; repeat: string } {
  const parts = /^(?:h|he|hr|hour|p|period)?[ _]?(\d{1,3})(?:a|([bx]))?(?::00(?::00)?)?$/i.exec(column.name);
  return { column, number: Number(parts?.[1]), repeat: parts?.[2] ?? "" };
}

/** Turns a table with a row for each day and a column for each period into one with a row for each period. */
export function unfoldDays(table: Table, name: string): void {
  const time = table.columns.filter((column) => timeRole(column.name));
  const periods = table.columns.filter((column) => !time.includes(column)).map(periodOf);
  const plain = periods.filter(({ repeat }) => !repeat);
  const first = plain[0]?.number;
  const usual = [24, 48, 96, 288].find((count) => [count, (count * 25) / 24].includes(periods.length));
  if (!usual || !(first <= 1) || !plain.every(({ number }, k) => number === first + k)) return;
  const width = table.headerRow.cells.length;
  const rows = table.rows.flatMap((row, day) =>
    periods.flatMap(({ column, number, repeat }): Row[] => {
      const value = row.cells[column.index] ?? "";
      // The columns for the extra hour are empty on every day but one.
      if ((repeat || number - first >= usual) && isBlank(value)) return [];
      const cells = new Array(width).fill("");
      for (const { index } of time) cells[index] = row.cells[index] ?? "";
      const period = `${number - first + 1}${repeat}`;
      return [{ ...row, cells: [...cells, value, period, day + 1], headers: { [width]: column.header } }];
    }),
  );
  const added = [name, "period", ...(time.length === 0 ? ["day"] : [])];
  table.columns = [...time, ...added.map((header, k) => ({ index: width + k, header, name: header }))];
  table.rows = rows;
}
