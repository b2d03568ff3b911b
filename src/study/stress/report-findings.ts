// The report's tables of findings: gaming first, then market power, then what is unresolved.
import { designTitle } from "../report/designs.js";
import { figureCell, html, htmlTable, type Content, type Html } from "../report/html.js";
import { capitalised, percent, rangeText, type MoneyWriter } from "../report/wording.js";
import { groupFindings, leading } from "./ranking.js";
import type { Finding, StressResult } from "./result.js";
import { RULES_CAVEAT, stoppedText } from "./rule-wording.js";
import { GROUP_TITLES, moveText, statusKey } from "./wording.js";

const HEAD = ["Owner and attack", "Design", "Move", "Status", "Gain", "From side payments", "From the market"];

function findingRow(finding: Finding, { truthful = [] }: StressResult, money: MoneyWriter): Content[] {
  const { gain, ranges, truthfulProfit, consumerCost, unrecoveredCost = 0, unservedCost = 0, file } = finding;
  const short = (value: number): string => money(value, { short: true });
  const signed = (value: number): string => money(value, { short: true, signed: true });
  const shareOf = (value: number, whole = 0): string | false => whole > 0 && percent(value / whole, { signed: true });
  const bill = truthful.find(({ pricing, payment }) => pricing === finding.pricing && payment === finding.payment);
  const [ofProfit, stopped] = [shareOf(gain, truthfulProfit), stoppedText(finding, money)];
  return [
    html`${finding.owner}<small>${finding.attack}</small>`,
    capitalised(designTitle(finding)),
    html`${moveText(finding)}${stopped && html`<p class="note">${stopped}</p>`}${
      file && html`<small><a href="${file}">${file}</a></small>`
    }`,
    finding.status,
    figureCell(short(gain), [ranges && rangeText(ranges.gain, short), ofProfit && `${ofProfit} of profit`]),
    figureCell(short(finding.paymentGain ?? 0), [ranges && rangeText(ranges.paymentGain, short)]),
    short(finding.marketGain ?? 0),
    figureCell(signed(consumerCost), [
      shareOf(consumerCost, bill?.consumerPayment),
      `unrecovered ${signed(unrecoveredCost)}`,
      signed(unservedCost) !== signed(0) && `unserved ${signed(unservedCost)}`,
    ]),
    signed(finding.systemCost),
  ];
}

export function findingSections(result: StressResult, money: MoneyWriter): Html {
  const table = (findings: readonly Finding[]): Html =>
    htmlTable(
      [...HEAD, "Consumers pay", "System cost"],
      findings.map((finding) => findingRow(finding, result, money)),
      4,
    );
  const section = (title: string, findings: readonly Finding[], explanation: string): Html => {
    const first = leading(findings);
    const rest = findings.filter((finding) => !first.includes(finding));
    return html`<h2>${title}</h2>
      <p class="note">${explanation}</p>
      ${findings.length === 0 ? html`<p>No such gain stands among the moves tried.</p>` : table(first)}
      ${
        rest.length > 0 &&
        html`<details>
          <summary>${rest.length} more</summary>
          ${table(rest)}
        </details>`
      }`;
  };
  const { gaming, marketPower, unresolved } = groupFindings(result.findings);
  return html`${section(GROUP_TITLES.gaming, gaming, "Side payments are the larger part of these gains, so the choice of payment matters to them.")}
    ${section(GROUP_TITLES.marketPower, marketPower, "These gains come mostly from prices and quantities. A pivotal owner has such gains under every design.")}
    <p class="note">${statusKey(result)} ${RULES_CAVEAT}</p>
    ${
      unresolved.length > 0 &&
      section(
        GROUP_TITLES.unresolved,
        unresolved,
        "These changed too much with the dispatch, or were not cleared again. Do not quote them as gains.",
      )
    }`;
}
