import { definitions, designSentences, designTitle, ruleTitle, rulebookSentences } from "../report/designs.js";
import { figureCell, html, htmlList, htmlTable, type Content, type Html } from "../report/html.js";
import { reportPage } from "../report/page.js";
import { priceCharts } from "../report/price-charts.js";
import { profitTable } from "../report/profits.js";
import { capitalised, currencyNote, gapPercent, moneyWriter, rangeText, type MoneyWriter } from "../report/wording.js";
import { rangeOf } from "../range.js";
import { ATTACKS } from "./attacks.js";
import { findingSections } from "./report-findings.js";
import type { Cell, StressResult, TruthfulRun } from "./result.js";
import { cellTexts, heading, MATRIX_KEY, remedyLines, searchedLines } from "./wording.js";

/** Darker for a larger gain that stands, over the four orders of magnitude below the largest. */
function cellMarkup(cell: Cell, result: StressResult, money: MoneyWriter): Html {
  const largest = Math.max(...result.cells.map(({ gain }) => gain));
  const depth = cell.gain > 0 ? Math.max(0.1, 1 + Math.log10(cell.gain / largest) / 4) : 0;
  const short = (value: number): string => money(value, { short: true });
  const [standing, doubt] = cellTexts(cell, result, short);
  const same = ["pricing", "payment", "attack", "owner", "gain"] as const;
  const range = result.findings.find((finding) => same.every((key) => finding[key] === cell[key]))?.ranges?.gain;
  const asides = [range && rangeText(range, short), cell.owner].filter(Boolean).join(", ");
  return html`<div
    style="padding: 4px 8px; border-radius: 4px; background: rgba(230, 120, 30, ${(0.5 * depth).toFixed(2)})"
  >
    <strong>${standing}</strong><small style="color: inherit">${asides}</small><small>${doubt}</small>
  </div>`;
}

function matrix(result: StressResult, money: MoneyWriter): Html {
  const rows = result.designs.map((design) => [
    capitalised(designTitle(design)),
    ...result.cells
      .filter(({ pricing, payment }) => pricing === design.pricing && payment === design.payment)
      .map((cell) => cellMarkup(cell, result, money)),
  ]);
  return htmlTable(["Design", ...result.attacks], rows);
}

function truthfulSection({ truthful = [], settings }: StressResult, money: MoneyWriter): Content {
  if (truthful.length === 0) return false;
  const title = (run: TruthfulRun): string => capitalised(designTitle(run));
  const figures = ["consumerPayment", "unrecoveredCost", "unservedCost", "systemCost"] as const;
  const bills = truthful.map((run) => [title(run), ...figures.map((key) => figureCell(money(run[key]), []))]);
  const profits = (name: string, key: "profitByOwner" | "profitByTechnology"): Html => {
    const ranges = (run: TruthfulRun) => Object.entries(run[key]).map(([who, profit]) => [who, rangeOf([profit])]);
    const columns = truthful.map((run) => ({ name: title(run), profits: Object.fromEntries(ranges(run)) }));
    return profitTable(name, columns, money);
  };
  const priced = new Map(truthful.map(({ pricing, prices }) => [capitalised(ruleTitle(pricing)), prices]));
  const lines = [...priced].flatMap(([name, profile]) => (profile.duration.some(Boolean) ? { name, profile } : []));
  return html`<h2>The market with no attack</h2>
    <p class="note">
      Everyone offers the truth and follows. These figures are from one dispatch at a gap of
      ${gapPercent(settings.gap)}, and show the scale of the gains. To choose between designs, use "uplift review".
    </p>
    ${htmlTable(["Design", "Consumers pay", "Unrecovered cost", "Unserved load", "System cost"], bills)}
    ${priceCharts(lines, money)}
    <h3>Profit</h3>
    ${profits("Owner", "profitByOwner")} ${profits("Technology", "profitByTechnology")}`;
}

function searchedSection(result: StressResult): Html {
  const summaryOf = (attack: string): string =>
    ATTACKS.find(({ name }) => name === attack)?.summary ?? "Play the owner's best two moves together";
  return html`<h2>What was searched</h2>
    ${definitions(searchedLines(result).map(([attack, text]) => [attack, `${summaryOf(attack)}. ${text}.`]))}
    ${result.skipped.map((reason) => html`<p class="note">Not searched: ${reason}.</p>`)}`;
}

/** The findings, the matrix and the remedies as one page that opens offline. */
export function stressReport(result: StressResult): string {
  const { remedies, failures, settings, search, currency } = result;
  const money = moneyWriter(currency);
  const body = html`${failures.map((failure) => html`<p class="warning">Failed: ${failure}</p>`)}
    <p>
      A gain is the rise in one owner's profit, at its true costs, when it alone misreports or leaves its dispatch. The
      search tries only some moves, so more may be gained than it found. ${currencyNote(currency)}
    </p>
    ${findingSections(result, money)}
    <h2>The largest gain by design and attack</h2>
    <p class="note">${MATRIX_KEY}</p>
    ${matrix(result, money)}
    <h2>Charges and bands that stop deviations</h2>
    ${remedies.map(
      (own) =>
        html`<h3>${capitalised(designTitle(own))}</h3>
          ${htmlList(remedyLines(own, result, money))}`,
    )}
    ${truthfulSection(result, money)} ${searchedSection(result)}
    <h2>What was assumed</h2>
    <p>${rulebookSentences(settings, money).join(" ")}</p>
    ${designSentences(result.designs)}
    <p class="note">
      Replay a finding with "uplift run FILE --json", and its truthful run by adding "--set assignments=[]". Use Uplift
      Lab ${result.build}, as another build may clear the same days differently.
    </p>
    <details>
      <summary>Settings</summary>
      <pre>${JSON.stringify({ ...settings, search }, null, 2)}</pre>
    </details>`;
  return reportPage({ title: "Stress test", lead: heading(result), body });
}
