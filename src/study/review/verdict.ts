// The answer, in sentences made from the figures. Only a resolved difference is put into words.
import { plural } from "../../base/plural.js";
import { designTitle } from "../report/designs.js";
import { capitalised, HALF_CENT, listText, moneyWriter, percent, rangeText, withRange } from "../report/wording.js";
import type { MoneyWriter } from "../report/wording.js";
import { isResolved, isSame } from "../resolved.js";
import { amendmentSentence } from "./amendment-advice.js";
import { byBill, groupTitle, groupTitles, sameDesign } from "./groups.js";
import { resolvedOn, type Ranking } from "./ranking.js";
import { firstOfOtherRules } from "./tables.js";
import type { Criterion, Review, ReviewedDesign, ReviewVerdict } from "./record.js";

type Found = Omit<Review, "verdict">;

interface Case {
  readonly review: Found;
  readonly ranking: Ranking;
  readonly money: MoneyWriter;
  /** Undefined if its runs failed. */
  readonly baseline: ReviewedDesign | undefined;
  readonly best: readonly ReviewedDesign[];
  at(design: ReviewedDesign): number;
}

const MOST_SENTENCES = 10;

const NOUNS: Readonly<Record<Criterion, string>> = {
  consumerPayment: "the bill",
  unrecoveredCost: "unrecovered cost",
  deviationCost: "the cost of deviations",
  keptUnderNoise: "what control error does to honest units' payments",
  paidToDeviatorsUnderDrift: "payments to deviators",
  gaming: "the gain from gaming",
};

/** The criteria on which every one of the designs is resolved to differ from the baseline in this way. */
function sharedBy(group: readonly ReviewedDesign[], verdict: "lower" | "higher"): Criterion[] {
  const [first, ...rest] = group.map(({ differences }) => resolvedOn(differences ?? {}, verdict));
  return first.filter((criterion) => rest.every((own) => own.includes(criterion)));
}

function headline({ review: { designs }, ranking, baseline, best, at }: Case): string {
  const count = `${best.length} of the ${designs.length} designs ${best.length === 1 ? "is" : "are"} unbeaten`;
  if (!baseline) return `The baseline could not be run, so nothing is measured against it, and ${count}.`;
  const name = designTitle(baseline);
  if (designs.length === 1) return `Only the baseline, ${name}, has a result, so there is nothing to compare it with.`;
  const all = designs.flatMap((_, a) => designs.flatMap((_, b) => Object.values(ranking.between(a, b))));
  if (all.every(isSame))
    return `Keep the baseline, ${name}: nothing differs between the ${designs.length} designs on any question that ranks them.`;
  if (!all.some(isResolved))
    return `Nothing is resolved between the ${designs.length} designs, so this review gives no reason to leave the baseline, ${name}.`;
  if (!best.includes(baseline)) {
    const winners = designs.filter((design) => ranking.beats(at(design), 0));
    const unbeaten = winners.filter((design) => best.includes(design));
    const [first] = byBill(unbeaten.length > 0 ? unbeaten : winners);
    const better = sharedBy(first, "lower").map((criterion) => NOUNS[criterion]);
    return `The baseline, ${name}, is beaten by ${groupTitle(first, designs)}, which is better on ${listText(better) || "some question"} and resolved worse on nothing; in all, ${count}.`;
  }
  const tied = ranking.unbeaten[0].length - 1;
  if (ranking.unbeaten.length === 1)
    return `Keep the baseline, ${name}: it is among the best, and every other design ${tied > 0 ? "either ties with it or " : ""}is beaten.`;
  return `The baseline, ${name}, is among the best, as no design beats it; but ${count}, so the choice depends on what you value.`;
}

function baselineSentence({ baseline, money, review }: Case): string | false {
  if (!baseline) return false;
  const { consumerPayment, ranges } = baseline;
  const count = (value: number): string => value.toLocaleString("en-US", { maximumFractionDigits: 1 });
  const producers = review.spec.strategy === "rational" ? "self-interested producers" : "producers";
  const parts = [
    `consumers pay ${withRange(consumerPayment, money)}`,
    ranges.unservedCost!.high > HALF_CENT && `load worth ${withRange(ranges.unservedCost!, money)} goes unserved`,
    ranges.unrecoveredCost!.high > HALF_CENT && `${withRange(ranges.unrecoveredCost!, money)} of cost goes unrecovered`,
    ranges.deviations &&
      (ranges.deviations.high === 0
        ? `${producers} always follow the dispatch`
        : `${producers} leave the dispatch on ${withRange(ranges.deviations, count)} unit-day${ranges.deviations.high === 1 ? "" : "s"}`),
  ];
  return `Over ${plural(review.data.days, "day")} under the baseline, ${listText(parts.filter((part) => typeof part === "string"))}.`;
}

/** What a group of designs with one bill costs against the baseline, and what every one of them buys or gives up. */
function tradeSentence({ review, money, baseline, best }: Case, group: readonly ReviewedDesign[]): string {
  const bill = group[0].differences?.consumerPayment;
  const whole = Math.abs(baseline!.consumerPayment.value);
  let cost = isSame(bill) ? "consumers pay the same" : "the change in the bill is not resolved";
  if (isResolved(bill)) {
    const [low, high] = [bill.low, bill.high].map(Math.abs).sort((a, b) => a - b);
    const asides = [
      whole > HALF_CENT && percent(Math.abs(bill.mean) / whole),
      rangeText({ low, high }, money).replace(/^(?=.* to )/, "range "),
    ];
    const aside = asides.filter(Boolean).join("; ");
    cost = `consumers pay ${money(Math.abs(bill.mean))} ${bill.mean > 0 ? "more" : "less"}${aside && ` (${aside})`}`;
  }
  const shared = (verdict: "lower" | "higher"): Criterion[] =>
    sharedBy(group, verdict).filter((key) => key !== "consumerPayment");
  const change = (criterion: Criterion, lower: boolean): string => {
    if (criterion === "keptUnderNoise")
      return `honest units' payments end ${lower ? "nearer to" : "further from"} what is due`;
    const sizes = group.flatMap(({ differences }) =>
      [differences![criterion]!.low, differences![criterion]!.high].map(Math.abs),
    );
    const [least, most] = [Math.min(...sizes), Math.max(...sizes)].map((size) => money(size));
    const verb = `${lower ? "fall" : "rise"}${criterion === "paidToDeviatorsUnderDrift" ? "" : "s"}`;
    return `${NOUNS[criterion]} ${verb} by ${least === most ? least : `between ${least} and ${most}`}`;
  };
  const [gains, losses] = [
    shared("lower").map((key) => change(key, true)),
    shared("higher").map((key) => change(key, false)),
  ];
  const clauses = [
    cost,
    gains.length > 0 && listText(gains),
    losses.length > 0 &&
      `${gains.length > 0 || (isResolved(bill) && bill.mean < 0) ? "but" : "and"} ${listText(losses)}`,
  ];
  return `Under ${groupTitle(group, review.designs)}, ${best.includes(group[0]) ? "" : "which is beaten, "}${clauses.filter(Boolean).join("; ")}.`;
}

function surenessSentence({ review: { spec, gaps, data, stressedOwners, stressDays, settings } }: Case): string {
  const { dispatches, confirmGap, seeds } = spec;
  const limits = [
    data.random && seeds === 1 && "the market is random and only one seed was drawn",
    !stressedOwners && "gaming was not searched for",
    !!stressedOwners &&
      stressDays < settings.days &&
      `gaming was searched for over only the first ${plural(stressDays, "day")}`,
  ].filter((limit) => limit !== false);
  const but = limits.length > 0 ? `, but ${listText(limits)}` : "";
  const tests = [
    dispatches > 1 && `on ${dispatches} searches for the least-cost dispatch`,
    confirmGap !== undefined && "at two clearing gaps",
    seeds > 1 && `outside its interval over ${seeds} seeds`,
    gaps.widest === 0 && "with every day cleared to a proven optimum",
  ].filter((test) => test !== false);
  if (dispatches === 1 && confirmGap === undefined && gaps.widest > 0)
    return `Only one dispatch was tried, which cannot show whether a difference would hold on another${but && `, and ${listText(limits)}`}.`;
  return `A difference is stated here only if it kept its sign ${listText(tests)}${but}.`;
}

/** `ranking` is of the review's designs, in their order. */
export function verdictOf(review: Found, ranking: Ranking): ReviewVerdict {
  const { designs, failures } = review;
  const ties = ranking.unbeaten.map((tie) =>
    tie.map((k) => ({ pricing: designs[k].pricing, payment: designs[k].payment })),
  );
  const best = designs.filter((_, k) => ranking.unbeaten.some((tie) => tie.includes(k)));
  const listed = { designs: best.map(({ pricing, payment }) => ({ pricing, payment })), ties };
  if (designs.length === 0) return { sentences: ["No design could be run, so the review has no answer."], ...listed };
  const baseline = designs.find((design) => sameDesign(design, review.baseline));
  const money = moneyWriter(review.data.currency);
  const found: Case = { review, ranking, money, baseline, best, at: (design) => designs.indexOf(design) };
  const asBaseline = baseline ? (ranking.unbeaten.find(([k]) => k === 0) ?? []) : [];
  const rivals = best.filter((design) => !asBaseline.includes(found.at(design)));
  const beatsBaseline = (group: ReviewedDesign[]): number =>
    Number(group.some((own) => ranking.beats(found.at(own), 0)));
  const groups = byBill(rivals).sort((a, b) => beatsBaseline(b) - beatsBaseline(a));
  const resolvedAny = designs.some((_, a) =>
    designs.some((_, b) => Object.values(ranking.between(a, b)).some(isResolved)),
  );
  const said = (sentences: (string | false)[]): string[] => sentences.filter((sentence) => sentence !== false);
  const opening = said([headline(found), baselineSentence(found)]);
  const closing = said([
    resolvedAny &&
      amendmentSentence(
        review,
        ranking,
        [...groups.flat(), ...designs].map(({ pricing }) => pricing),
      ),
    surenessSentence(found),
    failures.length > 0 &&
      `${capitalised(plural(failures.length, "part"))} of the review could not be finished, and the answer rests on the rest.`,
  ]);
  const room = MOST_SENTENCES - opening.length - closing.length;
  const told = !baseline || !resolvedAny ? 0 : groups.length <= room ? room : room - 1;
  const rest = resolvedAny ? groups.slice(told).flat() : [];
  const trades = said([
    ...groups.slice(0, told).map((group) => tradeSentence(found, group)),
    rest.length > 0 && `${told > 0 ? "Also unbeaten" : "Unbeaten"} are ${groupTitles(rest, designs).join("; ")}.`,
  ]);
  // With room to spare, say what each other rule would cost.
  const others = told > 0 ? firstOfOtherRules(designs, [baseline!, ...best]).slice(0, room - trades.length) : [];
  const beaten = others.map((design) => tradeSentence(found, [design]));
  return { sentences: [...opening, ...trades, ...beaten, ...closing], ...listed };
}
