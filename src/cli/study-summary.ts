import { studyNotes } from "../study/compare/caveats.js";
import { studyScope } from "../study/compare/labels.js";
import type { StudyResult } from "../study/compare/result.js";
import type { Cell } from "../study/compare/summary.js";
import { detailTables, headlineTable, sweepMeanTable, type TextTable } from "../study/compare/tables.js";
import { groupBy } from "../base/group-by.js";
import { plain, table } from "./print.js";

/** Beyond these numbers of rows, a scenario gets only its first table, and then a sweep only its means. */
const MOST = { detailed: 20, listed: 100 };

function tablesOf(cells: readonly Cell[], all: boolean): TextTable[] {
  const swept = Object.keys(cells[0].sweep).length > 0;
  if (all || cells.length <= MOST.detailed) return [headlineTable(cells), ...detailTables(cells)];
  return [swept && cells.length > MOST.listed ? sweepMeanTable(cells) : headlineTable(cells)];
}

/** A study's tables, for people. */
export function studySummary(result: StudyResult, all: boolean): string {
  const scenarios = [...groupBy(result.summary, ({ scenario }) => scenario)];
  const tables = scenarios.flatMap(([scenario, cells]) =>
    tablesOf(cells, all).map(({ title, head, rows, textColumns }, k) => {
      // A mean's own interval would double the width; the first table gives those of the differences.
      const aside = (column: number): boolean => all || k > 0 || head[column] === "vs baseline";
      const texts = rows.map((row) =>
        row.map((entry, c) => (entry.aside && aside(c) ? `${entry.text} ${entry.aside}` : entry.text)),
      );
      return `${plain(`${scenario}: ${title.toLowerCase()}`)}\n${table([head, ...texts], textColumns)}`;
    }),
  );
  const cut = !all && scenarios.some(([, cells]) => cells.length > MOST.detailed);
  const notes = [...studyNotes(result), ...(cut ? ["Add --full for every figure, or --out for the report."] : [])];
  const heading = [result.study.title ?? [], studyScope(result)].flat();
  return [heading.map(plain).join("\n"), ...tables, notes.map(plain).join("\n")].join("\n\n");
}
