// The tables of a PyPSA folder: one for each kind of component, and one for each attribute that changes with time.
import { join } from "node:path";
import { InputError } from "../../../base/input-error.js";
import { show } from "../../problems.js";
import { parseCsv } from "../../tables/csv.js";
import { readText } from "../../text.js";
import type { Draft, Place } from "../draft.js";

export interface CsvTable {
  readonly file: string;
  readonly headers: readonly string[];
  /** Numbered as in a spreadsheet. */
  readonly rows: readonly { readonly number: number; readonly cells: readonly string[] }[];
}

export async function readCsv(file: string): Promise<CsvTable> {
  const grid = parseCsv(await readText(file), file, (header) => /^(name|snapshot|bus0?)$/.test(header));
  const all = grid.rows.map((cells, i) => ({ number: i + 1, cells: cells.map(String) }));
  const [head, ...rows] = all.filter(({ cells }) => cells.some(Boolean));
  const headers = head?.cells ?? [];
  const ragged = rows.find(({ cells }) => cells.length !== headers.length);
  const twice = new Set(headers).size < headers.length;
  if (!ragged && !twice) return { file, headers, rows };
  const message = ragged ? `has ${ragged.cells.length} values under ${headers.length} headers` : "repeats a header";
  const remedy = "Write the folder again with PyPSA's export_to_csv_folder.";
  throw new InputError({ file, place: `row ${(ragged ?? head).number}`, message, remedy });
}

/** As pandas writes it. Undefined for an empty cell, and NaN for one that is no number. */
export function numberIn(cell = ""): number | undefined {
  if (/^(|nan|n\/a)$/i.test(cell)) return undefined;
  if (/^[+-]?inf$/i.test(cell)) return cell.startsWith("-") ? -Infinity : Infinity;
  return /^[\d.e+-]+$/i.test(cell) ? Number(cell) : NaN;
}

/** An attribute's table, with the column of each component that it has. */
interface Varying extends CsvTable {
  readonly columns: ReadonlyMap<string, number>;
}

export class Component {
  readonly name: string;
  readonly place: Place;

  constructor(
    readonly draft: Draft,
    private readonly table: CsvTable,
    private readonly row: CsvTable["rows"][number],
    private readonly varying: ReadonlyMap<string, Varying>,
  ) {
    this.name = row.cells[Math.max(0, table.headers.indexOf("name"))];
    this.place = { file: table.file, place: `row ${row.number}` };
  }

  text(attribute: string): string {
    return this.row.cells[this.table.headers.indexOf(attribute)] ?? "";
  }

  fail(message: string, remedy: string): void {
    this.draft.problems.add({ ...this.place, message: `${show(this.name)}: ${message}`, remedy }, remedy);
  }

  /** `why` follows the attribute's name. */
  unsupported(attribute: string, why = "is not modelled"): void {
    this.draft.unsupported({ file: this.table.file }, `${attribute} ${why}`, this.name);
  }

  flag(attribute: string, fallback = false): boolean {
    const cell = this.text(attribute);
    if (!/^(|true|false|[01](\.0)?)$/i.test(cell)) this.fail(`${attribute} is ${show(cell)}`, "Write True or False.");
    return cell === "" ? fallback : /^[t1]/i.test(cell);
  }

  /** A faulty value is reported, and gives the `fallback`. */
  number(attribute: string, fallback: number): number {
    const value = numberIn(this.text(attribute));
    if (!Number.isNaN(value)) return value ?? fallback;
    this.fail(`${attribute} ${show(this.text(attribute))} is not a number`, "Give a number with a decimal point.");
    return fallback;
  }

  varies(attribute: string): boolean {
    return this.varying.get(attribute)?.columns.has(this.name) ?? false;
  }

  series(attribute: string, fallback: number): readonly number[] {
    if (!this.varies(attribute)) return this.draft.series(this.number(attribute, fallback));
    const { file, rows, columns } = this.varying.get(attribute)!;
    const column = columns.get(this.name)!;
    return rows.map(({ number, cells }) => {
      const value = numberIn(cells[column]);
      if (!Number.isNaN(value)) return value ?? fallback;
      const place = `row ${number}, column ${show(this.name)}`;
      this.draft.problems.add(
        { file, place, message: `${show(cells[column])} is not a number`, remedy: "Correct it." },
        file,
      );
      return fallback;
    });
  }

  /** What PyPSA lets change with time, but the market does not. */
  constant(attribute: string, fallback: number): number {
    if (!this.varies(attribute)) return this.number(attribute, fallback);
    const series = this.series(attribute, fallback);
    if (series.some((value) => !Object.is(value, series[0])))
      this.unsupported(attribute, "changing after the first snapshot is not modelled");
    return series[0];
  }

  /** Each of these attributes is modelled only at its default. */
  expect(defaults: Readonly<Record<string, number | boolean>>): void {
    for (const [attribute, usual] of Object.entries(defaults)) {
      const values = (): readonly number[] =>
        this.varies(attribute) ? this.series(attribute, Number(usual)) : [this.number(attribute, Number(usual))];
      const isOdd =
        typeof usual === "boolean"
          ? this.flag(attribute, usual) !== usual
          : values().some((value) => value !== usual && !Object.is(value, usual));
      if (isOdd) this.unsupported(attribute);
    }
  }
}

/** What a solved network stores, and inputs that only a power flow or a planning study reads. */
const RESULTS =
  /^(p\d*|q\d*|e|p_dispatch|p_store|state_of_charge|spill|status|start_up|shut_down|maintenance(_start)?|marginal_price|v_ang|v_mag_pu|mu_\w+|loss|\w+_opt)$/;
const UNUSED = /^(q_set|v_mag_pu_set)$/;

const attributeOf = (header: string): string => header.replace(/(?<=[a-z])(?=[A-Z])|[ -]+/g, "_").toLowerCase();

export class PypsaFolder {
  constructor(
    readonly draft: Draft,
    private readonly folder: string,
    private readonly files: readonly string[],
    /** For each snapshot, the labels that may stand for it. */
    private readonly labels: readonly (readonly string[])[],
  ) {}

  private async readVarying(name: string): Promise<Varying> {
    const table = await readCsv(join(this.folder, name));
    const { file, rows, headers } = table;
    const stray = rows.find(({ cells }, t) => !this.labels[t]?.includes(cells[0]));
    if (!stray && rows.length === this.labels.length)
      return { ...table, columns: new Map(headers.map((header, k) => [header, k] as const).slice(1)) };
    const message = stray
      ? `${show(stray.cells[0])} is not the snapshot that belongs here`
      : `has ${rows.length} rows for ${this.labels.length} snapshots`;
    throw new InputError({
      file,
      place: stray && `row ${stray.number}`,
      message,
      remedy: "Give a row for each of snapshots.csv's, in its order.",
    });
  }

  /** The active components of a kind. `attributes` are those that its reader takes, or checks, by snapshot. */
  async components(kind: string, attributes: readonly string[] = []): Promise<Component[]> {
    const varying = new Map<string, Varying>();
    for (const name of this.files.filter((own) => own.startsWith(`${kind}-`) && own.endsWith(".csv"))) {
      const attribute = name.slice(kind.length + 1, -4);
      if (attributes.includes(attribute)) varying.set(attribute, await this.readVarying(name));
      else if (RESULTS.test(attribute)) this.draft.note("The results that are stored in the folder are not read");
      else if (!UNUSED.test(attribute))
        this.draft.unsupported({ file: join(this.folder, name) }, `${name} is not modelled`);
    }
    const given = this.files.includes(`${kind}.csv`) ? await readCsv(join(this.folder, `${kind}.csv`)) : undefined;
    // Other columns are the user's own, so one retyped as "P nom" would otherwise leave p_nom at its default.
    const table = given && { ...given, headers: given.headers.map(attributeOf) };
    const all = table?.rows.map((row) => new Component(this.draft, table, row, varying)) ?? [];
    const names = new Set(all.map(({ name }) => name));
    for (const { file, columns } of varying.values()) {
      const stray = [...columns.keys()].find((name) => !names.has(name));
      const message = `column ${show(stray)} is not among the ${kind}`;
      if (stray !== undefined)
        this.draft.problems.add({ file, message, remedy: `Add it to ${kind}.csv, or delete the column.` });
    }
    return all.filter((component) => component.flag("active", true));
  }
}
