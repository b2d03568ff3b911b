// The one table of the dashboard. On a narrow screen each row becomes a block of labelled values.
import type { ComponentChildren, JSX } from "preact";
import { useContext, useState } from "preact/hooks";
import { rounded } from "../format.js";
import { saveCsv, Subject } from "./download.js";
import type { Cell } from "./figure.js";

export interface Column<Row> {
  readonly heading: string;
  /** What the heading means. */
  readonly hint?: string;
  /** Words are set to the left, and sorted from A. Numbers are sorted from the largest. */
  readonly text?: boolean;
  /** For sorting and the CSV, and shown unless there is a `cell`. A column without it is in neither. */
  value?(row: Row): Cell;
  cell?(row: Row): ComponentChildren;
}

interface Order {
  readonly heading: string;
  readonly descending: boolean;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  /** Makes it sortable, and says how it is sorted until the reader chooses. */
  readonly order?: Order;
  readonly tall?: boolean;
  format?(value: number): string;
  keyOf?(row: Row): string;
}

/** The reader's choices by each table's label, which last from one day or view to the next. */
const chosenOrders = new Map<string, Order>();

function sorted<Row>(rows: readonly Row[], column: Column<Row>, descending: boolean): Row[] {
  return rows.toSorted((first, second) => {
    const [a, b] = [column.value!(first), column.value!(second)];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    const rise = typeof a === "number" ? a - Number(b) : a.localeCompare(String(b), "en", { numeric: true });
    return descending ? -rise : rise;
  });
}

export function Table<Row>(props: TableProps<Row>): JSX.Element {
  const { label, columns, rows, tall, format = rounded, keyOf } = props;
  const [, redraw] = useState<Order>();
  const chosen = chosenOrders.get(label);
  const order = props.order && (columns.some(({ heading }) => heading === chosen?.heading) ? chosen : props.order);
  const sortedBy = columns.find(({ heading }) => heading === order?.heading);
  const sortBy = (column: Column<Row>): void => {
    const next = { heading: column.heading, descending: column === sortedBy ? !order!.descending : !column.text };
    chosenOrders.set(label, next);
    redraw(next);
  };
  const cell = (row: Row, column: Column<Row>): JSX.Element => {
    const value = column.value?.(row);
    return (
      <td class={column.text ? "text" : value === 0 ? "zero" : ""} data-label={column.heading}>
        {column.cell ? column.cell(row) : typeof value === "number" ? format(value) : value}
      </td>
    );
  };
  return (
    <div class={tall ? "scroll tall" : "scroll"} tabIndex={0}>
      <table class={`stacks${order ? " sorts" : ""}`} aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th
                class={column.text ? "text" : ""}
                title={column.hint}
                aria-sort={column === sortedBy ? (order!.descending ? "descending" : "ascending") : undefined}
              >
                {order && column.value ? (
                  <button onClick={() => sortBy(column)}>{column.heading}</button>
                ) : (
                  <span>{column.heading}</span>
                )}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {(sortedBy ? sorted(rows, sortedBy, order!.descending) : rows).map((row) => (
            <tr key={keyOf?.(row)}>{columns.map((column) => cell(row, column))}</tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function CsvButton<Row>(props: Pick<TableProps<Row>, "label" | "columns" | "rows">): JSX.Element {
  const subject = useContext(Subject);
  const columns = props.columns.filter(({ value }) => value);
  const save = (): void =>
    saveCsv(`${subject} ${props.label}`, [
      columns.map(({ heading }) => heading),
      ...props.rows.map((row) => columns.map((column) => column.value!(row))),
    ]);
  return <button onClick={save}>CSV</button>;
}
