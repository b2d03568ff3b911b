import { groupBy } from "../../base/group-by.js";
import { plural } from "../../base/plural.js";
import { html, htmlTable, type Content, type Html } from "../report/html.js";
import { reportPage } from "../report/page.js";
import { studyNotes, studyWarnings } from "./caveats.js";
import { differenceChart, sidePaymentChart } from "./charts.js";
import { caseName, designNamer, figureWriter, studyScope } from "./labels.js";
import { leaders } from "./leaders.js";
import type { Compared } from "./measures.js";
import type { StudyResult } from "./result.js";
import { studyText } from "./study-file.js";
import { sweepTerms } from "./study.js";
import { Pairing, type Cell } from "./summary.js";
import { sweepCharts } from "./sweep-charts.js";
import { detailTables, efficiencyMeasure, headlineTable, sweepMeanTable, type TextTable } from "./tables.js";

/** A sweep with more points than this has its charts and one table. */
const MOST_POINTS = 12;

const TERMS = {
  "System cost":
    "The true cost of what was produced, plus unserved energy, spill and missing reserve at their scarcity prices.",
  Uplift: "Lump sums paid for following the dispatch, outside the prices.",
  Amendments: "Side payments that depend on what a unit does, shaped so that following earns the most.",
  Transfers:
    "What the pricing rule itself pays beyond price times quantity: status prices, zero-sum transfers, or pay-as-bid's whole payment.",
  "Make-whole and lost opportunity":
    "Before any side payment: a unit's loss over the day, and what it could have earned on its best schedule beyond what it earns by following. The local kind keeps its commitment.",
  "Incentive left":
    "What units could still gain by leaving the dispatch once side payments are counted: in all, the largest for one unit on one day, and how many units ever could.",
  Deviations: "Unit-days on which a producer chose another schedule.",
  "Top 3 owners": "The share of uplift and amendments that goes to the three best-paid owners.",
  "Mean price and volatility":
    "The energy price per MWh weighted by dispatched energy, and its standard deviation over periods.",
  Gaps: "How far a day's dispatch may be from the least cost: the widest as a share, and all days' in money.",
};

function tableOf({ title, head, rows, textColumns }: TextTable): Html {
  const cells = rows.map((row) =>
    row.map(
      ({ text, aside, tone }) =>
        html`<span class="whole ${tone}">${text}</span
          >${!!aside && aside.split(" ").map((part) => html`<small>${part}</small>`)}`,
    ),
  );
  return html`<h3>${title}</h3>
    ${htmlTable(head, cells, textColumns)}`;
}

function leaderCards(cells: readonly Cell[], pairing: Pairing): Content {
  if (cells.length < 2) return false;
  const nameOf = designNamer(cells);
  const efficiency = efficiencyMeasure(cells);
  const card = (title: string, measure: Compared): Html => {
    const found = leaders(cells, pairing, measure);
    const write = figureWriter(
      "money",
      cells.map(({ figures }) => figures.systemCost!.mean),
    );
    const values = [
      ...new Set(
        found
          .map(({ figures }) => figures[measure]!.mean)
          .sort((a, b) => a - b)
          .map((mean) => write(mean)),
      ),
    ];
    const names = cells.filter((cell) => found.includes(cell)).map(nameOf);
    const level = values.length === 1 ? "are level" : "cannot be told apart";
    const who =
      found.length === 1
        ? names[0]
        : found.length === cells.length
          ? `All designs ${level}`
          : `${found.length} designs ${level}${found.length <= 4 ? `: ${names.join("; ")}` : ""}`;
    return html`<div class="card">
      <span class="note">${title}</span><strong>${values.length > 1 ? "No clear winner" : values[0]}</strong>${who}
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

function caseSection(cells: readonly Cell[], pairing: Pairing): Content {
  return [
    leaderCards(cells, pairing),
    differenceChart(cells),
    tableOf(headlineTable(cells)),
    sidePaymentChart(cells),
    detailTables(cells).map(tableOf),
  ];
}

function scenarioSection(cells: readonly Cell[], pairing: Pairing): Content {
  const points = [...groupBy(cells, caseName)];
  if (points.length === 1) return [html`<h2>${points[0][0]}</h2>`, caseSection(cells, pairing)];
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
      html`<h2>${name}, by ${along}</h2>`,
      tableOf(sweepMeanTable(slice)),
      sweepCharts(slice, along),
    ]),
    html`<h2>${cells[0].scenario}, point by point</h2>`,
    points.length <= MOST_POINTS
      ? points.map(([name, own]) => folded(name, caseSection(own, pairing)))
      : folded(`All ${plural(cells.length, "row")}`, tableOf(headlineTable(cells))),
  ];
}

/** The whole study as one HTML file that opens offline. */
export function studyReport(result: StudyResult): string {
  const { study, summary, inputs, upliftVersion, build } = result;
  const pairing = new Pairing(result.rows, result.confirmRows);
  const warnings = studyWarnings(result);
  const list = (lines: readonly string[]): Html =>
    html`<ul>
      ${lines.map((line) => html`<li>${line}</li>`)}
    </ul>`;
  const body = [
    study.description !== undefined && html`<p>${study.description}</p>`,
    html`<div class="note">${list(studyNotes(result))}</div>`,
    result.failures.length > 0 &&
      html`<p class="warning">${plural(result.failures.length, "run")} failed, and the figures leave them out.</p>`,
    warnings.length > 0 && html`<p class="note">Some runs gave <a href="#warnings">warnings</a>.</p>`,
    [...groupBy(summary, ({ scenario }) => scenario).values()].map((cells) => scenarioSection(cells, pairing)),
    warnings.length > 0 &&
      html`<h2 id="warnings">Warnings</h2>
        <div class="warning">${list(warnings)}</div>`,
    html`<h2>Terms</h2>
      <dl>
        ${Object.entries(TERMS).map(
          ([term, meaning]) =>
            html`<dt>${term}</dt>
              <dd>${meaning}</dd>`,
        )}
      </dl>`,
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
