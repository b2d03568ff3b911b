import { groupBy } from "../../base/group-by.js";
import { plural } from "../../base/plural.js";
import { definitions, designSentences, rulebookSentences, ruleTitle } from "../report/designs.js";
import { html, htmlList, htmlTable, type Content, type Html } from "../report/html.js";
import { reportPage } from "../report/page.js";
import { priceCharts } from "../report/price-charts.js";
import { profitTable } from "../report/profits.js";
import { titledTable } from "../report/table.js";
import { capitalised, currencyNote, moneyWriter, withRange, type MoneyWriter } from "../report/wording.js";
import { studyNotes, studyWarnings } from "./caveats.js";
import { differenceChart, sidePaymentChart } from "./charts.js";
import { caseName, designNamer, studyScope } from "./labels.js";
import { learnerWarnings, lessonTable } from "./lessons.js";
import { MEASURES, type Compared } from "./measures.js";
import type { StudyResult } from "./result.js";
import { studyText } from "./study-file.js";
import { sweepTerms } from "./study.js";
import { cellKey, Pairing, type Cell, type Row } from "./summary.js";
import { sweepCharts } from "./sweep-charts.js";
import { detailTables, efficiencyMeasure, headlineTable, sweepMeanTable } from "./tables.js";

/** A sweep with more points than this has its charts and one table. */
const MOST_POINTS = 12;

const rowsOf = (cell: Cell, pairing: Pairing): Row[] => pairing.cells.get(cellKey(cell))!;

function leaderCards(cells: readonly Cell[], pairing: Pairing, money: MoneyWriter): Content {
  if (cells.length < 2) return false;
  const nameOf = designNamer(cells);
  const efficiency = efficiencyMeasure(cells);
  const card = (title: string, measure: Compared): Html => {
    const keys = pairing.leaders(
      cells.map((cell) => cellKey(cell)),
      measure,
    );
    const found = cells.filter((cell) => keys.includes(cellKey(cell)));
    const text = (own: keyof Cell["figures"]): string | false => {
      const figure = found[0]?.figures[own];
      return !!figure && withRange({ ...figure, value: figure.mean }, (value) => money(value, { short: true }));
    };
    const beside = (["unrecoveredCost", "unservedCost"] as const)
      .filter((own) => measure === "consumerPayment" && (found[0]?.figures[own]?.high ?? 0) > 0)
      .map((own) => html`<small> ${MEASURES[own].heading}: ${text(own)}.</small>`);
    const who =
      found.length === cells.length
        ? "All designs are level."
        : found.length > 4
          ? `${found.length} designs are level.`
          : found.map(nameOf).join("; ");
    return html`<div class="card">
      <span class="note">${title}</span><strong>${text(measure) || "Not resolved"}</strong>
      <div>${who}</div>
      ${beside}
    </div>`;
  };
  return html`<div class="cards">
    ${[
      card(efficiency === "welfare" ? "Highest welfare" : "Lowest system cost", efficiency),
      card("Consumers pay least", "consumerPayment"),
      card("Least incentive left to deviate", "incentiveLeft"),
    ]}
  </div>`;
}

/** A line for each rule, from its first design and seed. */
function pricePlot(cells: readonly Cell[], pairing: Pairing, money: MoneyWriter): Content {
  const lines = [...groupBy(cells, ({ pricing }) => pricing)].flatMap(([pricing, [first]]) => {
    const [{ prices }] = rowsOf(first, pairing);
    return prices ? [{ name: capitalised(ruleTitle(pricing)), profile: prices }] : [];
  });
  return priceCharts(lines, money, "Each rule is shown under its first design and seed.");
}

function profits(cells: readonly Cell[], pairing: Pairing, money: MoneyWriter): Content {
  const nameOf = designNamer(cells);
  return (["Owner", "Technology"] as const).map((by) => {
    const columns = cells.map((cell) => {
      const names = Object.keys(rowsOf(cell, pairing)[0][`profitBy${by}`] ?? {});
      const figures = names.map((name) => pairing.figure(cellKey(cell), (row) => row[`profitBy${by}`]?.[name])!);
      return {
        name: nameOf(cell),
        profits: Object.fromEntries(figures.map((own, k) => [names[k], { ...own, value: own.mean }])),
      };
    });
    const any = columns.some((column) => Object.keys(column.profits).length > 0);
    return any && [html`<h3>Profit by ${by.toLowerCase()}</h3>`, profitTable(by, columns, money)];
  });
}

function caseSection(cells: readonly Cell[], pairing: Pairing, money: MoneyWriter): Content {
  const lessons = lessonTable(cells.flatMap((cell) => rowsOf(cell, pairing)));
  return [
    leaderCards(cells, pairing, money),
    titledTable(headlineTable(cells, money)),
    differenceChart(cells, money),
    pricePlot(cells, pairing, money),
    sidePaymentChart(cells),
    detailTables(cells, money).map(titledTable),
    profits(cells, pairing, money),
    lessons && titledTable(lessons),
  ];
}

/** Each rulebook that was used, and what the rules, the payments and the figures are. */
function terms({ rows, summary }: StudyResult): Content {
  const rulebooks = [...groupBy(rows, ({ settings }) => settings.rulebook ?? "paper").values()].map(
    ([{ settings, currency }]) => rulebookSentences(settings, moneyWriter(currency)).join(" "),
  );
  const shown = new Set([headlineTable(summary), ...detailTables(summary)].flatMap(({ head }) => head));
  const figures = Object.values(MEASURES).filter(({ heading }) => shown.has(heading));
  return html`<h2>The rules and the payments</h2>
    ${designSentences(summary)} ${rulebooks.map((text) => html`<p>${text}</p>`)}
    ${Object.keys(summary[0].sweep).length > 0 && html`<p class="note">A swept setting is given here at its first value.</p>`}
    <h2>The figures</h2>
    ${definitions(figures.map(({ heading, meaning }) => [heading, meaning]))}`;
}

function scenarioSection(cells: readonly Cell[], pairing: Pairing): Content {
  const points = [...groupBy(cells, caseName)];
  const [{ currency }] = rowsOf(cells[0], pairing);
  const money = moneyWriter(currency);
  const heading = (text: string): Html =>
    html`<h2>${text}</h2>
      <p class="note">${currencyNote(currency)}</p>`;
  if (points.length === 1) return [heading(points[0][0]), caseSection(cells, pairing, money)];
  const count = (key: string): number => groupBy(cells, ({ sweep }) => JSON.stringify(sweep[key])).size;
  const [along] = Object.keys(cells[0].sweep).sort((a, b) => count(b) - count(a));
  const slices = groupBy(cells, ({ scenario, sweep }) =>
    [scenario, ...sweepTerms(sweep).filter((term) => !term.startsWith(`${along}=`))].join(", "),
  );
  const folded = (name: string, body: Content): Html =>
    html`<details>
      <summary>${name}</summary>
      ${body}
    </details>`;
  return [
    [...slices].map(([name, slice]) => [
      heading(`${name}, by ${along}`),
      titledTable(sweepMeanTable(slice, money)),
      sweepCharts(slice, along),
    ]),
    html`<h2>${cells[0].scenario}, point by point</h2>`,
    points.length <= MOST_POINTS
      ? points.map(([name, own]) => folded(name, caseSection(own, pairing, money)))
      : folded(`All ${plural(cells.length, "row")}`, titledTable(headlineTable(cells, money))),
  ];
}

/** The whole study as one HTML file that opens offline. */
export function studyReport(result: StudyResult): string {
  const { study, summary, inputs, upliftVersion, build } = result;
  const pairing = new Pairing(result.rows, result.confirmRows, result.dispatchRows);
  const ofLearners = learnerWarnings(result.rows, study.burnIn);
  const warnings = studyWarnings(result).filter((warning) => !ofLearners.includes(warning));
  const body = [
    study.description !== undefined && html`<p>${study.description}</p>`,
    html`<div class="note">${htmlList(studyNotes(result))}</div>`,
    result.failures.length > 0 &&
      html`<p class="warning">${plural(result.failures.length, "run")} failed, and the figures leave them out.</p>`,
    ofLearners.map((warning) => html`<p class="warning">${warning}</p>`),
    warnings.length > 0 && html`<p class="note">Some runs gave <a href="#warnings">warnings</a>.</p>`,
    [...groupBy(summary, ({ scenario }) => scenario).values()].map((cells) => scenarioSection(cells, pairing)),
    warnings.length > 0 &&
      html`<h2 id="warnings">Warnings</h2>
        <div class="warning">${htmlList(warnings)}</div>`,
    summary.length > 0 && terms(result),
    html`<h2>To run this again</h2>`,
    html`<p>
      Save this as <code>study.yaml</code> and run <code>uplift compare study.yaml</code> with Uplift Lab
      ${build ?? upliftVersion}. Another build may clear the same days differently.
    </p>`,
    html`<pre>${studyText(study)}</pre>`,
    htmlTable(
      ["Input", "Source", "SHA-256"],
      inputs.map(({ kind, source, sha256 }) => [kind, source, html`<code>${sha256}</code>`]),
      3,
    ),
  ];
  return reportPage({ title: study.title ?? "Market designs compared", lead: studyScope(result), body });
}
