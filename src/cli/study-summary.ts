// A comparison and a review, for the terminal.
import { groupBy } from "../base/group-by.js";
import { plural } from "../base/plural.js";
import { studyNotes } from "../study/compare/caveats.js";
import { designNamer, studyScope } from "../study/compare/labels.js";
import { lessonTable } from "../study/compare/lessons.js";
import type { StudyResult } from "../study/compare/result.js";
import type { Cell } from "../study/compare/summary.js";
import { detailTables, headlineTable, sweepMeanTable } from "../study/compare/tables.js";
import type { TextTable } from "../study/report/table.js";
import { currencyNote, listText, spanText } from "../study/report/wording.js";
import type { Review } from "../study/review/record.js";
import { answerTable, beatenTable } from "../study/review/tables.js";
import { plain, table } from "./print.js";

/** Beyond these numbers of rows, a scenario gets only its first table, and then a sweep only its means. */
const MOST = { detailed: 20, listed: 100 };

const WIDTH = 110;

function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S(.{0,${width - 2}}\\S)?(?= |$)|\\S+`, "g")) ?? [""];
}

/** Ranges and other asides go on lines below their figures, and text is wrapped to the given widths. */
function tableText(
  { head, rows, textColumns }: TextTable,
  headWidth: number = WIDTH,
  textWidth: number = WIDTH,
): string {
  const stacked = (cells: readonly (readonly string[])[]): string[][] =>
    Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, k) =>
      cells.map((lines) => lines[k] ?? ""),
    );
  const body = rows.flatMap((row) =>
    stacked(
      row.map(({ text, asides = [] }, c) => {
        if (c < textColumns) return [text, ...asides].flatMap((line) => wrapped(line, textWidth));
        // One word, such as "untested", fits beside its figure.
        return asides.length === 1 && !/[ ±]/.test(asides[0]) ? [`${text} ${asides[0]}`] : [text, ...asides];
      }),
    ),
  );
  return table([...stacked(head.map((heading) => wrapped(heading, headWidth))), ...body], textColumns);
}

function tablesOf(cells: readonly Cell[], all: boolean): TextTable[] {
  const swept = Object.keys(cells[0].sweep).length > 0;
  if (all || cells.length <= MOST.detailed) return [headlineTable(cells), ...detailTables(cells)];
  return [swept && cells.length > MOST.listed ? sweepMeanTable(cells) : headlineTable(cells)];
}

export function studySummary(result: StudyResult, all: boolean): string {
  const scenarios = [...groupBy(result.summary, ({ scenario }) => scenario)];
  const tables = scenarios.flatMap(([scenario, cells]) => {
    const rows = result.rows.filter((row) => row.scenario === scenario);
    const swept = Object.keys(cells[0].sweep).length > 0;
    const lessons = swept ? undefined : lessonTable(rows);
    const texts = [...tablesOf(cells, all), ...(lessons ? [lessons] : [])].map(
      (own) =>
        `${plain(`${scenario}: ${own.title.toLowerCase()}`)}\n${tableText(own, WIDTH, own === lessons ? 45 : WIDTH)}`,
    );
    const cheapest = swept ? [] : cells.filter((cell) => cell.cheapest).map(designNamer(cells));
    const lines = [
      cheapest.length > 0 && `Consumers pay least under ${listText(cheapest)}, and that is resolved.`,
      rows[0].currency !== undefined && `Money is in ${rows[0].currency}.`,
    ].filter((line) => line !== false);
    return texts.with(0, [texts[0], ...lines.map(plain)].join("\n"));
  });
  const cut = !all && scenarios.some(([, cells]) => cells.length > MOST.detailed);
  const notes = [...studyNotes(result), ...(cut ? ["Add --full for every figure, or --out for the report."] : [])];
  const heading = [result.study.title ?? [], studyScope(result)].flat();
  return [heading.map(plain).join("\n"), ...tables, notes.map(plain).join("\n")].join("\n\n");
}

export function reviewSummary(review: Review, all: boolean): string {
  const { data, planned, rulebook, verdict } = review;
  const scope = `${data.name}: ${plural(planned.length, "design")}, ${spanText(data.days, data.firstDate, data.lastDate)}, rulebook ${rulebook}`;
  const tables = [answerTable(review), ...(all ? [beatenTable(review)] : [])].filter(({ rows }) => rows.length > 0);
  return [
    plain(scope),
    ...verdict.sentences.map((sentence) => wrapped(plain(sentence), WIDTH).join("\n")),
    ...tables.map((own) => `${own.title}\n${tableText(own, 12, 30)}`),
    plain(
      `${currencyNote(data.currency)} Below a figure is its range over dispatches. The rows are in no order of merit.`,
    ),
  ].join("\n\n");
}
