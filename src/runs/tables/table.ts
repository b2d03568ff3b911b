import type { DayResult } from "../../simulation/events.js";
import type { StoredRun } from "../open.js";

/** Null and undefined are empty cells. */
export type Cell = string | number | null | undefined;

export interface ExportTable {
  readonly columns: readonly string[];
  readonly needsNetwork?: boolean;
  /** One day's rows. */
  rows(run: StoredRun, day: number): Cell[][];
}

type Columns<Row> = Readonly<Record<string, (row: Row) => Cell>>;

export function table<Row>(
  rowsOf: (run: StoredRun, day: number) => readonly Row[],
  columns: Columns<Row>,
): ExportTable {
  const cells = Object.values(columns);
  return {
    columns: Object.keys(columns),
    rows: (run, day) => rowsOf(run, day).map((row) => cells.map((cell) => cell(row))),
  };
}

export function each<Row, Name extends string>(
  names: readonly Name[],
  cell: (row: Row, name: Name) => Cell,
  suffix: string = "",
): Columns<Row> {
  return Object.fromEntries(names.map((name) => [name + suffix, (row: Row) => cell(row, name)]));
}

export interface PeriodRow {
  readonly day: DayResult;
  readonly t: number;
}

/** A table with a row for each period and item, which begins with `day` and `period`. */
export function periodTable<Item>(
  itemsOf: (day: DayResult) => readonly Item[],
  columns: Columns<PeriodRow & Item>,
): ExportTable {
  const rowsOf = (run: StoredRun, n: number): (PeriodRow & Item)[] => {
    const day = run.readDay(n);
    const items = itemsOf(day);
    return day.demandMw.flatMap((_, t) => items.map((item) => ({ day, t, ...item })));
  };
  return table(rowsOf, { day: ({ day }) => day.day, period: ({ t }) => t + 1, ...columns });
}

export const date = ({ day }: Pick<PeriodRow, "day">): Cell => day.date;
export const instant = ({ day, t }: PeriodRow): Cell => day.instants?.[t];
