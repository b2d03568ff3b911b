// The assignments of a MATPOWER case file. It is MATLAB code, which is parsed and never run.
import { InputError } from "../../../base/input-error.js";
import { LIMITS } from "../../limits.js";
import { show } from "../../problems.js";

/** A line of the file, counted from 1, and its code. */
export interface Piece {
  readonly line: number;
  readonly text: string;
}

export interface CaseFile {
  /** By field of the case, such as `bus`: the pieces of its value, without brackets. */
  readonly fields: Map<string, Piece[]>;
  /** Every other statement. */
  readonly code: Piece[];
}

/** The lines without comments, with continued ones joined. */
function codeLines(text: string): Piece[] {
  const lines: Piece[] = [];
  let [depth, continued] = [0, false];
  text.split("\n").forEach((raw, i) => {
    const trimmed = raw.trim();
    if (trimmed === "%{") depth++;
    if (depth > 0) return void (trimmed === "%}" && depth--);
    // Strings keep their quotes, but lose the marks that would end a comment, a row or a bracket.
    const quiet = trimmed.replace(/'[^']*'|"[^"]*"|[%#].*/g, (found) =>
      /^[%#]/.test(found) ? "" : found.replace(/[[\]{};]|\.\.\./g, " "),
    );
    const [code, rest] = quiet.split("...", 2);
    const before = continued ? lines.pop() : undefined;
    if (before || code.trim()) lines.push({ line: before?.line ?? i + 1, text: `${before?.text ?? ""} ${code}` });
    continued = rest !== undefined && (before !== undefined || code.trim() !== "");
  });
  return lines;
}

export function parseCaseFile(source: string, file: string): CaseFile {
  const parsed: CaseFile = { fields: new Map(), code: [] };
  let struct = "mpc";
  let open: { pieces: Piece[]; close: string } | undefined;
  for (const { line, text: whole } of codeLines(source)) {
    for (let text = whole.trim(); text !== ""; text = text.replace(/^[\s;,]+/, "")) {
      if (open) {
        const end = text.indexOf(open.close);
        open.pieces.push({ line, text: end < 0 ? text : text.slice(0, end) });
        if (end < 0) break;
        [open, text] = [undefined, text.slice(end + 1)];
        continue;
      }
      const [start, owner, field, bracket] = /^(\w+)\.([\w.]+)\s*=\s*([[{]?)/.exec(text) ?? [];
      const statement = /^[^;]*/.exec(text)![0];
      if (owner === struct && start) {
        const pieces: Piece[] = [{ line, text: bracket ? "" : statement.slice(start.length) }];
        parsed.fields.set(field, pieces);
        if (bracket) open = { pieces, close: bracket === "[" ? "]" : "}" };
        text = text.slice(bracket ? start.length : statement.length);
        continue;
      }
      struct = /^function\s+(\w+)\s*=/.exec(text)?.[1] ?? struct;
      if (!/^(function\b|(end|endfunction|return|define_constants)?\s*$)/.test(statement))
        parsed.code.push({ line, text: statement });
      text = text.slice(statement.length);
    }
  }
  if (!open) return parsed;
  const place = `line ${open.pieces[0].line}`;
  throw new InputError({ file, place, message: "a bracket is never closed", remedy: "Check that the file is whole." });
}

export interface MatrixRow {
  readonly line: number;
  readonly values: readonly number[];
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A field's rows of numbers, each with at least `width` of them. */
export function matrixOf(pieces: readonly Piece[], field: string, width: number, file: string): MatrixRow[] {
  const rows: MatrixRow[] = [];
  for (const { line, text } of pieces) {
    const fail = (message: string, remedy: string): never => {
      throw new InputError({ file, place: `line ${line}, mpc.${field}`, message, remedy });
    };
    for (const row of text.split(";").filter((own) => own.trim() !== "")) {
      const values = row
        .split(/[\s,]+/, LIMITS.columns)
        .filter(Boolean)
        .map((word) => {
          if (NUMBER.test(word)) return Number(word);
          if (/^[+-]?inf$/i.test(word)) return word.startsWith("-") ? -Infinity : Infinity;
          return /^nan$/i.test(word)
            ? NaN
            : fail(`${show(word)} is not a plain number`, "Write the case out with MATPOWER's savecase.");
        });
      if (values.length < width) fail(`the row has ${values.length} values`, `Give at least ${width}.`);
      if (rows.push({ line, values }) > LIMITS.lines)
        fail(`has more than the limit of ${LIMITS.lines} rows`, "Reduce the network.");
    }
  }
  return rows;
}
