// The review as one page that a committee can read, offline or on paper.
import { plural } from "../../base/plural.js";
import { definitions, designSentences, designTitle, rulebookSentences, ruleTitle } from "../report/designs.js";
import { html, htmlList, htmlTable, type Content } from "../report/html.js";
import { reportPage } from "../report/page.js";
import { priceCharts } from "../report/price-charts.js";
import { profitTable } from "../report/profits.js";
import { tableMarkup } from "../report/table.js";
import { capitalised, currencyNote, dayText, gapPercent, HALF_CENT, listText } from "../report/wording.js";
import { moneyWriter, spanText, withRange, type MoneyWriter } from "../report/wording.js";
import { isResolved, RESOLVED_MEANING } from "../resolved.js";
import { byBill, designsIn, groupTitle, sameDesign } from "./groups.js";
import { billChart, gainCharts, PART_NAMES, type Pictured } from "./pictures.js";
import { BILL_PARTS, type PriceSetter, type Review } from "./record.js";
import { answerTable, beatenTable, columnMeanings, firstOfOtherRules } from "./tables.js";

const LISTED = 3;

/** The baseline and the unbeaten designs, one for each bill, and one design of each other rule. */
function pictured(review: Review): Pictured[] {
  const [baseline] = designsIn(review, [review.baseline]);
  const best = designsIn(review, [review.baseline, ...review.verdict.designs]);
  const groups = byBill([...best, ...firstOfOtherRules(review.designs, best)]);
  return groups.map((group) => ({
    design: group[0],
    name: group[0] === baseline ? "Baseline" : capitalised(groupTitle(group, review.designs)),
  }));
}

function setterText(setter: PriceSetter | null): string {
  return setter
    ? `${setter.unit}, ${setter.how === "margin" ? "at the margin" : "which just breaks even"}`
    : "no one unit";
}

function whySection({ name, design }: Pictured, { data }: Review, money: MoneyWriter): Content {
  const { why } = design;
  if (!why || !isResolved(design.differences?.consumerPayment)) return false;
  const signed = (value: number): string => money(value, { signed: true, short: true });
  const parts = BILL_PARTS.filter((part) => Math.abs(why.parts[part]) > HALF_CENT);
  const periods = why.periods
    .slice(0, LISTED)
    .map((period) => [
      `${capitalised(dayText(period))}, ${data.periodHours === 1 ? "hour" : "period"} ${period.period}`,
      setterText(period.setter),
      setterText(period.baselineSetter),
      money(period.price),
      money(period.baselinePrice),
      signed(period.amount),
    ]);
  const units = why.units
    .slice(0, LISTED)
    .map(({ unit, owner, amount }) => `${unit}${owner === unit ? "" : ` (${owner})`} ${signed(amount)}`);
  const head = [
    "Periods that move it most",
    "Price set by",
    "Under the baseline, set by",
    "Price",
    "Baseline price",
    "On the bill",
  ];
  return html`<section>
    <h3>${name}: ${signed(why.amount)}</h3>
    <p class="note">
      <b>By part:</b> ${parts.map((part) => `${PART_NAMES[part].toLowerCase()} ${signed(why.parts[part])}`).join("; ")}.
      <b>Units whose receipts move most:</b>
      ${units.join("; ")}.${periods.length === 0 && " The day-ahead prices are the same."}
    </p>
    ${periods.length > 0 && htmlTable(head, periods, 3)}
  </section>`;
}

function gamingTable({ designs, baseline, verdict }: Review, money: MoneyWriter): Content {
  const gamed = designsIn({ designs }, [baseline, ...verdict.designs]).filter(({ gaming }) => gaming?.owner);
  const moves = [...new Set(gamed.map(({ pricing, gaming }) => JSON.stringify([pricing, gaming])))].map((key) =>
    gamed.filter(({ pricing, gaming }) => JSON.stringify([pricing, gaming]) === key),
  );
  const rows = moves.map((group) => {
    const [{ gaming, ranges }] = group;
    const gain = withRange(ranges.gaming!, (value) => money(value, { short: true }));
    return [capitalised(groupTitle(group, designs)), gaming!.owner!, gaming!.description!, gain];
  });
  const table = htmlTable(["Design", "Owner", "Move", "Rise in its side payments"], rows, 3);
  return (
    rows.length > 0 &&
    html`<section>
      <h3>How the side payment can be gamed</h3>
      ${table}
    </section>`
  );
}

function assumptions(review: Review, money: MoneyWriter): Content {
  const { data, gaps, spec, settings, stressedOwners } = review;
  const minutes = Math.round(60 * data.periodHours);
  const what = [
    `The data is "${data.name}": ${plural(data.units, "unit")} of ${plural(data.owners, "owner")}${data.buses > 0 ? ` on ${data.buses} buses` : ""}, over ${spanText(data.days, data.firstDate, data.lastDate)}, in periods of ${minutes} minutes. ${data.description ?? ""}`,
    spec.burnIn > 0 && `Before those days came ${plural(spec.burnIn, "day")} of burn-in, which the figures leave out.`,
    data.buses > 0 &&
      "Congestion rent goes back to consumers. Where lines bind, several units set prices, and one is named.",
    currencyNote(data.currency),
    rulebookSentences(settings, money).join(" "),
    gaps.widest === 0
      ? "Every day was cleared to a proven optimum."
      : `With everyone following, each day of the dispatch shown was cleared to within ${gapPercent(gaps.shown)} of the least cost, which leaves at most ${money(gaps.cost)} in all. The widest gap in any run was ${gapPercent(gaps.widest)}. Payments can move by many times the gap, which is why ranges are given.`,
    spec.dispatches > 1 &&
      `The days were cleared ${spec.dispatches} times, with the search steered towards different near-optimal dispatches.`,
    spec.confirmGap !== undefined &&
      `They were cleared again at a tighter gap of ${gapPercent(spec.confirmGap)}, whose figures are shown.`,
    spec.seeds > 1 && `Figures are means over ${spec.seeds} seeds.`,
    stressedOwners &&
      `Gaming was searched for by one owner at a time, ${review.stressDays < settings.days ? `over the first ${plural(review.stressDays, "day")}, ` : ""}among the largest: ${listText(stressedOwners)}.`,
    ...review.skipped.map((reason) => `Left out: ${reason}.`),
  ];
  const limits = [
    `Losses, voltage and the failure of lines are not modelled${data.buses > 0 ? "" : ", nor is any network"}, and nor are contracts, virtual bids, collusion or investment.`,
    "Outside the search for gaming, producers offer their true costs.",
    settings.realTime && "The real-time market sees the whole day at once, which flatters the operator.",
    settings.realTime &&
      "An amendment makes following best only while real-time prices equal day-ahead ones. A unit can still gain by staying off and buying back at a lower price.",
    "Other days, such as those of another season, may give another answer.",
  ];
  const lines = (all: readonly (string | false | null)[]): Content =>
    htmlList(all.filter((line) => typeof line === "string"));
  return html`<h2>What was assumed</h2>
    ${lines(what)}
    <section>
      <h3>The rules and the payments</h3>
      ${designSentences(review.planned)}
    </section>
    <section>
      <h3>What is not modelled</h3>
      ${lines(limits)}
    </section>
    <section>
      <h3>To repeat this review</h3>
      <pre>${review.command}</pre>
      <p class="note">With Uplift Lab ${review.build}, on data whose SHA-256 is <code>${data.sha256}</code>.</p>
    </section>`;
}

export function briefOf(review: Review): string {
  const { data, verdict, failures, warnings, baseline, finished } = review;
  const money = moneyWriter(data.currency);
  const shown = pictured(review);
  const [answer, beaten] = [answerTable(review), beatenTable(review)];
  const rivals = shown.filter(({ design }) => !sameDesign(design, baseline));
  const why = rivals.map((own) => whySection(own, review, money)).filter(Boolean);
  const lines = review.prices.map(({ pricing, profile }) => ({ name: capitalised(ruleTitle(pricing)), profile }));
  const profits = (heading: string, field: "profitByOwner" | "profitByTechnology"): Content =>
    html`<section>
      <h3>Profit by ${heading.toLowerCase()}</h3>
      ${profitTable(
        heading,
        shown.map(({ name, design }) => ({ name, profits: design.ranges[field] })),
        money,
      )}
    </section>`;
  const warning = (title: string, all: readonly string[]): Content =>
    all.length > 0 && html`<div class="warning"><b>${title}</b>${htmlList(all)}</div>`;
  const body = [
    html`<h2>The answer</h2>`,
    finished
      ? html`<div class="answer">${verdict.sentences.map((sentence) => html`<p>${sentence}</p>`)}</div>`
      : html`<p class="warning">This review has not ended, so it has no answer yet.</p>`,
    html`<p class="note">
      A design is a pricing rule with a side payment. One beats another if it is resolved better on the bill,
      unrecovered cost, the cost of deviations, what honest units keep, payments to deviators or gaming, and resolved
      worse on none. ${RESOLVED_MEANING}
    </p>`,
    warning("These parts could not be finished", failures),
    shown.length > 0 && [
      html`<section class="designs">
        <h2>${answer.title}</h2>
        <p class="note">
          Rows are in no order of merit, and designs that tie share one. Small print is the range over the dispatches
          and gaps tried. Blue is resolved better than the baseline, and orange resolved worse.
        </p>
        ${tableMarkup(answer)}
      </section>`,
      html`<section>
        <h3>What the columns mean</h3>
        ${definitions(columnMeanings(review))}
      </section>`,
      gamingTable(review, money),
      html`<h2>Bills, prices and profits</h2>`,
      billChart(shown, money),
      priceCharts(lines, money, data.buses > 0 ? "On a network, it is the load-weighted mean over buses." : ""),
      gainCharts(rivals, "technology", money),
      gainCharts(rivals, "owner", money),
    ],
    why.length > 0 && [
      html`<h2>Why the bills differ</h2>
        <p class="note">
          Each resolved difference from the baseline, traced on the first
          dispatch${review.spec.seeds > 1 ? " and seed" : ""}. On another, the periods and units may be others.
        </p>`,
      why,
    ],
    assumptions(review, money),
    warning("Warnings", warnings),
    shown.length > 0 && html`<h2>Appendix</h2>`,
    beaten.rows.length > 0 &&
      html`<h3>${beaten.title}</h3>
        <div class="designs">${tableMarkup(beaten)}</div>`,
    shown.length > 0 && [profits("Technology", "profitByTechnology"), profits("Owner", "profitByOwner")],
  ];
  const scope = `${plural(review.planned.length, "design")} on ${data.name}, over ${spanText(data.days, data.firstDate, data.lastDate)}`;
  const lead = `${scope}, under the ${review.rulebook} rulebook. The baseline is ${designTitle(baseline)}.`;
  return reportPage({ title: "Which design should this market choose?", lead, body });
}
