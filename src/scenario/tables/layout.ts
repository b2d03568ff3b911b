// The rows and columns that people put around their data.
import type { Cell, Recognise } from "./grid.js";
import { headerKey } from "./headers.js";
import { timeRole } from "./time/roles.js";

export const isRemarks = (header: string): boolean =>
  /^(notes?|comments?|remarks?|description|unnamed\d+)$/.test(headerKey(header));

export const filled = (cells: readonly Cell[]): number => cells.filter((cell) => cell !== "").length;

/** Or the fence around a pasted table; but not a failed formula, such as #N/A or #REF!. */
export const isComment = (cells: readonly Cell[]): boolean =>
  filled(cells) === 1 && /^```|^#(?![A-Z\d/!?]+$)/.test(`${cells[0]}`);

/** A row of values that someone may have meant to comment out. A name such as #2 is only a number. */
export const isMarked = (cells: readonly Cell[]): boolean => /^#(?!\d+$)/.test(`${cells[0]}`);

/** A second row of the header, with units of measure and no number. */
export const isMeasures = (cells: readonly Cell[]): boolean =>
  cells.some((cell) => /^[([]?([kMG]Wh?|%|p\.u\.|-|\p{Sc}|\S*\/(MWh|GJ|MMBtu))[)\]]?$/u.test(`${cell}`)) &&
  !cells.some((cell) => /\d/.test(`${cell}`)) &&
  // Dashes alone, in a table of one column or beside a name, are missing values.
  (cells.some((cell) => /[W%]|p\.u|\p{Sc}|\//u.test(`${cell}`)) || (cells.length > 1 && cells[0] === ""));

/** The header with its measure, which is dropped only where it adds nothing. */
export function withMeasure(header: string, measure: string, recognise: Recognise): string {
  const both = `${header} (${measure})`;
  return headerKey(header).endsWith(headerKey(measure)) || (!recognise(both) && timeRole(header)) ? header : both;
}
