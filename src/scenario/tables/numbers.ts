// Numbers as spreadsheets in any country write them.
import { show } from "../problems.js";
import type { Cell } from "./grid.js";
import { headerKey, withoutCurrency } from "./headers.js";
import { MEASURES, type Measure } from "./measures.js";
import type { Column, Row, Table } from "./table.js";

type Mark = "point" | "comma";

const FORMS: Record<Mark, RegExp> = {
  point: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  comma: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};

/** Plain digits, with a point that cannot be a thousands separator. */
const PLAIN = /^-?\d+(?:\.(?:\d{1,2}|\d{4,}))?$/;

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || cell === "" || (typeof cell === "string" && /^(n\/?a|n\/e|nan|null|[-–—])$/i.test(cell));
}

/** The digits, and any unit that follows them. */
function strip(cell: string): { digits: string; suffix: string } {
  const text = withoutCurrency(cell.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace(/\s+/g, " ")
    .replaceAll("’", "'")
    .trim();
  const signed = text.replace(/^\((.*)\)$/, "-$1").replace(/^([+-]) /, "$1");
  const [, digits, suffix] = /^(.*?) ?((?!e[+-]?\d+$)[a-z%/][a-z%/ ]*)?$/i.exec(signed)!;
  return { digits, suffix: headerKey(suffix ?? "") };
}

function valueAs(mark: Mark, digits: string): number | undefined {
  if (!FORMS[mark].test(digits)) return undefined;
  return Number(mark === "point" ? digits.replace(/[, ']/g, "") : digits.replace(/[. ']/g, "").replace(",", "."));
}

const scale = (value: number, factor: number): number =>
  factor === 1 ? value : Number((value * factor).toPrecision(15));

/** Reads a table's numbers. 1,234 and 1.234 are read as its other numbers show that they must be, or not at all. */
export class Numbers {
  private marks?: Set<Mark>;
  private ambiguous = false;
  private readonly reaching = new Map<number, boolean>();

  constructor(
    private readonly table: Table,
    private readonly columns: readonly Column[],
  ) {}

  /** The decimal marks that the table's unambiguous numbers use. */
  private marksInUse(): Set<Mark> {
    if (this.marks) return this.marks;
    this.marks = new Set();
    for (const { cells } of this.table.rows) {
      for (const { index } of this.columns) {
        const cell = cells[index];
        if (typeof cell !== "string" || cell.length > 100 || !/[.,]/.test(cell)) continue;
        const digits = /^[\d.]+$/.test(cell) ? cell : strip(cell).digits;
        const [point, comma] = [FORMS.point.test(digits), FORMS.comma.test(digits)];
        if (point !== comma) this.marks.add(point ? "point" : "comma");
      }
    }
    return this.marks;
  }

  private settle(digits: string): Mark | undefined {
    const marks = this.marksInUse();
    if (marks.size === 1) return [...marks][0];
    return marks.size === 0 && this.table.grid.delimiter === "," && digits.includes(".") ? "point" : undefined;
  }

  private reachesOne({ index }: Column): boolean {
    if (!this.reaching.has(index))
      this.reaching.set(
        index,
        this.table.rows.some(({ cells }) => Number(cells[index]) >= 1),
      );
    return this.reaching.get(index)!;
  }

  /** The cell in the measure's own unit. NaN if it is no number, which is reported. */
  read(row: Row, column: Column & { factor?: number; spelling?: string }, measure: Measure = MEASURES.none): number {
    const cell = row.cells[column.index] ?? "";
    const isPlain = typeof cell === "string" && this.table.setup.decimal !== "comma" && PLAIN.test(cell);
    return isPlain ? scale(Number(cell), column.factor ?? 1) : this.readOther(row, column, measure);
  }

  private readOther(row: Row, column: Column & { factor?: number; spelling?: string }, measure: Measure): number {
    const cell = row.cells[column.index] ?? "";
    const { factor = 1 } = column;
    const { decimal } = this.table.setup;
    const fail = (message: string, remedy: string): number => (this.table.report(row, column, message, remedy), NaN);
    if (typeof cell === "number") {
      const { percent } = measure.spellings;
      if (percent && this.table.grid.percents?.has(`${row.number - 1} ${column.index}`))
        return scale(cell, 100 * percent);
      if (cell === 0 || !/^(percent|pct)/.test(column.spelling ?? "") || this.reachesOne(column))
        return scale(cell, factor);
      return fail(`${cell} may be a share or a percentage`, "Take % out of the header, and give shares.");
    }
    if (isBlank(cell)) return fail(cell === "" ? "is empty" : `${show(cell)} is no value`, "Fill it in.");
    const { digits, suffix } = /^[\d.,]*$/.test(cell) || cell.length > 100 ? { digits: cell, suffix: "" } : strip(cell);
    const values = { point: valueAs("point", digits), comma: valueAs("comma", digits) };
    let value = decimal ? values[decimal] : (values.point ?? values.comma);
    if (value === undefined || (suffix !== "" && !Object.hasOwn(measure.spellings, suffix))) {
      const form = decimal ? ` with a decimal ${decimal}` : "";
      return fail(`${show(cell)} is not a number${form}`, `Give a number${measure.label && `, in ${measure.label}`}.`);
    }
    if (!decimal && values.comma !== undefined && values.comma !== value) {
      const mark = this.settle(digits);
      if (mark) value = values[mark]!;
      else if (this.ambiguous) return NaN;
      else {
        this.ambiguous = true;
        return fail(
          `${show(cell)} is ambiguous: it is ${values.point} with a decimal point and ${values.comma} with a decimal comma`,
          this.table.setRemedy(
            "decimal: point or decimal: comma",
            "Save the file with commas between values and decimal points.",
          ),
        );
      }
    }
    return scale(value, suffix === "" ? factor : measure.spellings[suffix]);
  }
}
