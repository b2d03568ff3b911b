import { InputError } from "../../base/input-error.js";
import { nameRemedy } from "../../base/names.js";
import { show } from "../problems.js";
import { readText } from "../text.js";
import { parseCsv } from "./csv.js";
import type { Grid, Recognise } from "./grid.js";
import { headerKey } from "./headers.js";
import { renamer, Table, type Reading, type TableSetup } from "./table.js";

export interface TableFile extends TableSetup {
  readonly file: string;
  readonly sheet?: string;
}

export const isWorkbook = (file: string): boolean => /\.xls[xm]$/i.test(file);

/** Opens the tables of one source. A workbook is read once, however many of its sheets are used. */
export class Tables {
  private readonly workbooks = new Map<string, Promise<Grid[]>>();

  constructor(readonly reading: Reading) {}

  /** The sheets that are not empty. */
  async sheets(file: string): Promise<Grid[]> {
    if (!this.workbooks.has(file))
      this.workbooks.set(
        file,
        import("./xlsx.js").then((xlsx) => xlsx.readWorkbook(file)),
      );
    return (await this.workbooks.get(file)!).filter(({ rows }) =>
      rows.some((cells) => cells.some((cell) => cell !== "")),
    );
  }

  private async sheet({ file, sheet, key = "" }: TableFile): Promise<Grid> {
    const grids = await this.sheets(file);
    const named =
      grids.find((grid) => grid.sheet === sheet) ??
      grids.find((grid) => headerKey(grid.sheet!) === headerKey(sheet ?? key));
    if (named ?? (sheet === undefined && grids.length === 1)) return named ?? grids[0];
    const choices = nameRemedy(
      sheet ?? key,
      grids.map((grid) => grid.sheet!),
    );
    if (grids.length === 0) throw new InputError({ file, message: "is empty", remedy: "Add a header row and data." });
    const message = sheet === undefined ? "has several sheets" : `has no sheet ${show(sheet)}`;
    throw new InputError({ file, message, remedy: `In scenario.yaml, set sheet under ${key}. ${choices}` });
  }

  async open(source: TableFile, recognise: Recognise): Promise<Table> {
    const { file } = source;
    if (isWorkbook(file)) return new Table(await this.sheet(source), recognise, source, this.reading);
    if (/\.(xls|xlsb|ods|numbers)$/i.test(file)) {
      throw new InputError({
        file,
        message: "is a kind of workbook that is not read",
        remedy: "Save it as .xlsx or CSV.",
      });
    }
    const rename = renamer(source);
    const grid = parseCsv(await readText(file), file, (header) => recognise(rename(header)));
    return new Table(grid, recognise, source, this.reading);
  }
}
