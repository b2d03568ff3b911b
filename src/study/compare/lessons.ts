// What learners learnt in a study.
import { groupBy } from "../../base/group-by.js";
import { plural } from "../../base/plural.js";
import { entry, type TextTable } from "../report/table.js";
import { listText } from "../report/wording.js";
import { designNamer } from "./labels.js";
import type { RunFigures } from "./run-figures.js";
import type { Row } from "./summary.js";

const MOST_NAMES = 6;

function someNames(names: readonly string[]): string {
  const more = names.length - MOST_NAMES;
  return listText(more > 1 ? [...names.slice(0, MOST_NAMES), `${more} more`] : names);
}

/** For each design on its first seed: each plan that paid some learner best, who learnt it, and how many have settled. */
export function lessonTable(rows: readonly Row[]): TextTable | undefined {
  const learnt = rows.filter(({ lessons, seed }) => lessons && seed === rows[0].seed);
  if (learnt.length === 0) return undefined;
  const nameOf = designNamer(rows);
  const lines = learnt.flatMap((row) =>
    [...groupBy(row.lessons!, ({ best }) => best)].map(([best, own]) => [
      entry(nameOf(row), []),
      entry(best, []),
      entry(someNames(own.map(({ owner, units }) => (units.length === 1 ? units[0] : owner))), []),
      entry(`${own.filter(({ settled }) => settled).length} of ${own.length}`, []),
    ]),
  );
  const title = `What the learners learnt${rows.some(({ seed }) => seed !== rows[0].seed) ? ", on the first seed" : ""}`;
  return { title, head: ["Design", "The plan that paid best", "Learnt by", "Settled"], rows: lines, textColumns: 3 };
}

export function learnerWarnings(rows: readonly RunFigures[], burnIn: number = 0): string[] {
  const lessons = rows.flatMap((row) => row.lessons ?? []);
  const unsettled = lessons.filter(({ settled }) => !settled).length;
  return [
    lessons.length > 0 &&
      burnIn === 0 &&
      "The figures include the learners' first days, on which they try every plan, however costly. Add --burn-in N to leave the first N days out.",
    unsettled > 0 &&
      `Over all runs, ${unsettled.toLocaleString("en-US")} of ${plural(lessons.length, "learner")} had not settled on a plan by the last day. Run more days before you quote these figures.`,
  ].filter((warning) => warning !== false);
}
