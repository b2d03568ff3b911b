// Rules, payments and rulebooks in words, for a reader who has never seen the product.
import { basename } from "node:path";
import type { Settings } from "../../scenario/settings.js";
import { html, type Html } from "./html.js";
import { capitalised, percent, type MoneyWriter } from "./wording.js";

type Words = Readonly<Record<string, readonly [title: string, sentence: string]>>;

// prettier-ignore
const RULES: Words = {
  marginal: ["marginal prices", "The price is the cost of one more MWh from the units already running, so it leaves out start-up and no-load costs."],
  "convex-hull": ["convex hull prices", "The prices are those at which producers forgo the least profit by following the dispatch, and they reflect start-up and no-load costs."],
  "fast-start": ["fast-start prices", "Running units with a short minimum run time may set the price with their start-up and no-load costs included, much as under US operators' extended prices."],
  "average-incremental": ["average incremental prices", "The price rises until it covers the avoidable cost of every unit that was told to run."],
  join: ["join prices", "The prices minimise, unit by unit, the larger of its loss and what it could gain by changing its output."],
  ip: ["marginal prices with status prices", "Marginal prices are joined by a payment or charge for being on, set so that no unit prefers another schedule."],
  relaxed: ["relaxed prices", "The price is the cost of one more MWh if any unit could be partly on."],
  "relaxed-online": ["relaxed online prices", "The price is the cost of one more MWh if the running units could be partly on."],
  "min-make-whole": ["least make-whole prices", "Relaxed prices are raised just enough that no producer makes a loss."],
  "average-cost": ["average cost prices", "The price is the highest average cost of any running unit."],
  "zero-sum": ["zero-sum prices", "Marginal prices carry an adder, whose proceeds go to the units that make a loss."],
  "pay-as-bid": ["pay-as-bid", "There is no uniform price, and each unit is paid the cost that it offered."],
};

// prettier-ignore
const PAYMENTS: Words = {
  none: ["no side payment", "Units get the prices and nothing more."],
  "make-whole": ["make-whole", "A unit that follows its dispatch, within the tolerance band, is repaid any loss."],
  "lost-opportunity": ["lost-opportunity payments", "A unit that follows its dispatch, within the tolerance band, is paid what its most profitable schedule would have earned beyond it."],
  indicator: ["the indicator amendment", "A unit is paid its forgone profit only if it follows the dispatch exactly."],
  "capped-band": ["the capped-band amendment", "A unit is paid its forgone profit within the tolerance band, less whatever it gains by moving within the band."],
  "constant-profit": ["the constant-profit amendment", "A unit's profit is topped up to that of its best schedule, whatever it does."],
  hull: ["the hull amendment", "The forgone profit is paid in full at the dispatch, tapers as output moves away, and ends if the unit starts or stops unbidden."],
  "output-hull": ["the output-hull amendment", "The forgone profit is paid in full at the dispatch, and tapers as output moves away, whether or not the unit starts or stops."],
  commitment: ["the commitment amendment", "A unit gets a fixed sum for being on when told to, and the rest of its forgone profit only if it follows exactly."],
  "all-commitments": ["the all-commitments amendment", "Each pattern of starts and stops is paid what it earns less than the best one, and the rest is paid only for following exactly."],
  linear: ["the linear amendment", "A unit is paid a price for the room left in each of its own limits, and the rest of its forgone profit only if it follows exactly."],
};

export interface MarketDesign {
  readonly pricing: string;
  readonly payment: string;
}

function wordsOf(words: Words, name: string, kind: string): Words[string] {
  if (Object.hasOwn(words, name)) return words[name];
  return [`the ${kind} ${basename(name)}`, `This is your own ${kind}, from the module ${name}.`];
}

export function ruleTitle(pricing: string): string {
  return wordsOf(RULES, pricing, "rule")[0];
}

export function paymentTitle(payment: string): string {
  return wordsOf(PAYMENTS, payment, "payment")[0];
}

/** Such as "convex hull prices with make-whole". */
export function designTitle({ pricing, payment }: MarketDesign): string {
  return `${ruleTitle(pricing)} with ${paymentTitle(payment)}`;
}

export function definitions(terms: readonly (readonly [term: string, meaning: string])[]): Html {
  return html`<dl>
    ${terms.map(
      ([term, meaning]) =>
        html`<div>
          <dt>${term}</dt>
          <dd>${meaning}</dd>
        </div>`,
    )}
  </dl>`;
}

/** One sentence for each rule and each payment among the designs. */
export function designSentences(designs: readonly MarketDesign[]): Html {
  const terms = (words: Words, key: keyof MarketDesign, kind: string): [string, string][] =>
    [...new Set(designs.map((design) => design[key]))].map((name) => {
      const [title, sentence] = wordsOf(words, name, kind);
      return [capitalised(title), sentence];
    });
  return definitions([...terms(RULES, "pricing", "rule"), ...terms(PAYMENTS, "payment", "payment")]);
}

/** The rulebook, by the settings that are really in force. */
export function rulebookSentences(settings: Settings, money: MoneyWriter): string[] {
  const { rulebook, realTime, bandMw, bandShare, minGain, makeWholeWindow, offerCapPerMwh, mitigation } = settings;
  const band = [bandMw > 0 && `${bandMw} MW`, bandShare > 0 && `${percent(bandShare)} of the dispatch`].filter(Boolean);
  const window = { day: "the day", run: "each run within the day", period: "each period alone" }[
    makeWholeWindow ?? "day"
  ];
  const sentences = [
    rulebook === "operator"
      ? "The rulebook is the operator's, whose figures are round numbers in the style of US tariffs and copy no market's."
      : "The rulebook is the paper's.",
    realTime
      ? "A unit that leaves its dispatch buys or sells the difference at real-time prices."
      : "There is no real-time market: a unit is paid the day-ahead price for whatever it delivers.",
    band.length > 0
      ? `The tolerance band is ${band.length > 1 ? "the larger of " : ""}${band.join(" and ")}.`
      : "There is no tolerance band.",
    settings.overChargePerMwh + settings.underChargePerMwh > 0 &&
      `Each MWh above the band is charged ${money(settings.overChargePerMwh)}, and each below it ${money(settings.underChargePerMwh)}.`,
    minGain > 0 && `A unit leaves its dispatch only to gain more than ${money(minGain)} in a day.`,
    `Make-whole nets losses over ${window}${settings.selfCommitted === "ineligible" ? ", and is not paid to units offered as must-run" : ""}.`,
    settings.forcedLosses === "paid" &&
      "Lost-opportunity payments and amendments also repay losses that no schedule avoids.",
    typeof offerCapPerMwh === "number" && `Offers are capped at ${money(offerCapPerMwh)} per MWh.`,
    (mitigation ?? "none") === "none"
      ? "Nobody checks offers against true costs."
      : `Offers far above true cost are cut back${mitigation === "conduct" ? "" : " where they would move prices or make-whole"}.`,
  ];
  return sentences.filter((sentence) => sentence !== false);
}
