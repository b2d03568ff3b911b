import { fixed } from "../base/fixed.js";
import { addUpLines, type CongestedLine } from "../runs/congestion.js";
import { table } from "./print.js";

const MOST_LISTED = 5;

/** The lines with the most rent, if any is congested. */
export function lineTable(lines: readonly CongestedLine[], rentHeading: string = "Rent"): string[] {
  const rows = addUpLines(lines)
    .slice(0, MOST_LISTED)
    .map(({ line, hoursAtLimit, rent }) => [
      line,
      fixed(hoursAtLimit, Number.isInteger(hoursAtLimit) ? 0 : 2),
      fixed(rent),
    ]);
  return rows.length === 0 ? [] : [table([["Most congested lines", "Hours at limit", rentHeading], ...rows])];
}
