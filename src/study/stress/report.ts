import { html, htmlTable, type Content, type Html } from "../report/html.js";
import { reportPage } from "../report/page.js";
import { ATTACKS } from "./attacks.js";
import type { Cell, Finding, StressResult } from "./result.js";
import { cellTexts, heading, MATRIX_KEY, money, moveText, remedyLines, searchedLines } from "./wording.js";

const SHOWN_FINDINGS = 25;

/** Darker for a larger gain, over the four orders of magnitude below the largest. */
function cellMarkup(cell: Cell, result: StressResult): Html {
  const largest = Math.max(...result.cells.map(({ gain }) => gain));
  const depth = cell.gain > 0 ? Math.max(0.1, 1 + Math.log10(cell.gain / largest) / 4) : 0;
  const [standing, doubt] = cellTexts(cell, result);
  return html`<div
    style="padding: 4px 8px; border-radius: 4px; background: rgba(230, 120, 30, ${(0.5 * depth).toFixed(2)})"
  >
    <strong>${standing}</strong><small style="color: inherit">${cell.owner ?? ""}</small><small>${doubt}</small>
  </div>`;
}

function matrix(result: StressResult): Html {
  const rows = result.designs.map(({ pricing, payment }) => [
    pricing,
    payment,
    ...result.cells
      .filter((cell) => cell.pricing === pricing && cell.payment === payment)
      .map((cell) => cellMarkup(cell, result)),
  ]);
  return htmlTable(["Pricing", "Payment", ...result.attacks], rows, 2);
}

function findingsTable(findings: readonly Finding[]): Html {
  const rows = findings.map((finding): Content[] => [
    finding.attack,
    html`${finding.pricing}<small>${finding.payment}</small>`,
    finding.owner,
    html`${moveText(finding)}${finding.file && html`<small><a href="${finding.file}">${finding.file}</a></small>`}`,
    finding.status,
    money(finding.gain),
    money(finding.consumerCost),
    money(finding.systemCost),
  ]);
  return htmlTable(
    ["Attack", "Design", "Owner", "Move", "Status", "Gain", "Cost to consumers", "System cost"],
    rows,
    5,
  );
}

function findingsSection(title: string, findings: readonly Finding[], explanation: string): Content {
  if (findings.length === 0) return false;
  const rest = findings.slice(SHOWN_FINDINGS);
  return html`<h2>${title}</h2>
    <p class="note">${explanation}</p>
    ${findingsTable(findings.slice(0, SHOWN_FINDINGS))}
    ${
      rest.length > 0 &&
      html`<details>
        <summary>${rest.length} more</summary>
        ${findingsTable(rest)}
      </details>`
    }`;
}

/** The matrix, findings and remedies as one page that opens offline. */
export function stressReport(result: StressResult): string {
  const { findings, remedies, failures, skipped, search } = result;
  const body = html`${failures.map((failure) => html`<p class="warning">Failed: ${failure}</p>`)}
    <h2>The largest gain by design and attack</h2>
    <p class="note">${MATRIX_KEY}</p>
    ${matrix(result)}
    ${findingsSection(
      "Findings",
      findings.filter(({ status }) => status !== "unresolved"),
      `Against the run in which everyone offers the truth and follows. An exact gain involves no clearing gap. A confirmed one was found again at a gap of ${search.confirmGap}, beyond the clearing noise. Replay one with "uplift run FILE --json", and its truthful run by adding "--set assignments=[]". Use Uplift Lab ${result.build}: another build may clear the same days differently.`,
    )}
    ${findingsSection(
      "Unresolved gains",
      findings.filter(({ status }) => status === "unresolved"),
      "These lie within the clearing noise, or were not cleared again. Do not quote them as gains.",
    )}
    <h2>Remedies</h2>
    ${remedies.map(
      (own) =>
        html`<h3>${own.pricing} with ${own.payment}</h3>
          <ul>
            ${remedyLines(own, result).map((line) => html`<li>${line}</li>`)}
          </ul>`,
    )}
    <h2>What was searched</h2>
    <dl>
      ${searchedLines(result).map(
        ([attack, text]) =>
          html`<dt>${attack}</dt>
            <dd>${ATTACKS.find(({ name }) => name === attack)?.summary}. ${text}.</dd>`,
      )}
    </dl>
    ${skipped.map((reason) => html`<p class="note">Not searched: ${reason}.</p>`)}
    <details>
      <summary>Settings</summary>
      <pre>${JSON.stringify({ ...result.settings, search }, null, 2)}</pre>
    </details>`;
  return reportPage({ title: "Stress test", lead: heading(result), body });
}
