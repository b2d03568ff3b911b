// The review's one table: a row for each design, or for designs that tie, and a column for each question.
import { groupBy } from "../../base/group-by.js";
import { plural } from "../../base/plural.js";
import type { Range } from "../range.js";
import { designTitle } from "../report/designs.js";
import { differenceEntry, entry, toneOf, type Entry, type TextTable } from "../report/table.js";
import { capitalised, HALF_CENT, moneyWriter, percent, rangeText, withRange } from "../report/wording.js";
import { designsIn, groupTitles, sameDesign } from "./groups.js";
import type { Criterion, Review, ReviewedDesign } from "./record.js";

type Ranged = Exclude<keyof ReviewedDesign["ranges"], `profitBy${string}`>;

/** Shares kept come from five draws, which settle no finer figure. */
export function wholePercent(share: number): string {
  return percent(Math.round(100 * share) / 100);
}

/** The first design of each rule that none of `shown` has. */
export function firstOfOtherRules(
  designs: readonly ReviewedDesign[],
  shown: readonly ReviewedDesign[],
): ReviewedDesign[] {
  const others = designs.filter(({ pricing }) => shown.every((design) => design.pricing !== pricing));
  return [...groupBy(others, ({ pricing }) => pricing).values()].map(([first]) => first);
}

const MISSING: Entry = { text: "no result" };

/** Over designs that share a row, which may differ on a question that does not rank them. */
function rangeOver(row: readonly ReviewedDesign[], field: Ranged): Range | null {
  const ranges = row.flatMap(({ ranges }) => ranges[field] ?? []);
  if (ranges.length === 0) return null;
  return {
    ...ranges[0],
    low: Math.min(...ranges.map(({ low }) => low)),
    high: Math.max(...ranges.map(({ high }) => high)),
  };
}

function designTable(review: Review, title: string, rows: readonly (readonly ReviewedDesign[])[]): TextTable {
  const { designs, baseline, settings, stressedOwners, stressDays } = review;
  const searched = stressDays < settings.days ? `, in ${plural(stressDays, "day")}` : "";
  const full = moneyWriter(review.data.currency);
  const money = (value: number, signed: boolean = false): string => full(value, { short: true, signed });
  const count = (value: number): string => value.toLocaleString("en-US", { maximumFractionDigits: 1 });
  const whole = Math.abs(designsIn(review, [baseline])[0]?.consumerPayment.value ?? 0);
  const figure =
    (field: Ranged, write: (value: number) => string = money, missing: Entry = MISSING) =>
    (row: readonly ReviewedDesign[]): Entry => {
      const range = rangeOver(row, field);
      const tone = toneOf(row[0].differences?.[field as Criterion]);
      return range ? entry(write(range.value), [rangeText(range, write)], tone) : missing;
    };
  const columns: [heading: string, cell: false | ((row: readonly ReviewedDesign[]) => Entry)][] = [
    [
      "Design",
      (row) => {
        const isBaseline = sameDesign(row[0], baseline);
        const others = groupTitles(row.slice(isBaseline ? 1 : 0), designs).map(capitalised);
        const [first, ...rest] = [
          ...(isBaseline ? [`${capitalised(designTitle(baseline))} (baseline)`] : []),
          ...others,
        ];
        return entry(first, rest);
      },
    ],
    [
      "Consumers pay",
      (row) => {
        const [{ consumerPayment }, unserved] = [row[0], rangeOver(row, "unservedCost")!];
        const shed = unserved.high > HALF_CENT && `unserved: ${withRange(unserved, money)}`;
        return entry(money(consumerPayment.value), [rangeText(consumerPayment, money), shed]);
      },
    ],
    [
      "Against the baseline",
      ([{ differences }]) => {
        const bill = differences?.consumerPayment;
        const share = bill && whole > HALF_CENT ? percent(bill.mean / whole, { signed: true }) : undefined;
        return bill ? differenceEntry(bill, money, { share }) : { text: "-" };
      },
    ],
    ["Cost left unrecovered", figure("unrecoveredCost")],
    ["Incentive left to deviate", figure("incentiveLeft")],
    ["Unit-days of deviation", figure("deviations", count)],
    ["Cost of deviations", figure("deviationCost")],
    [`Gain by buying back${searched}`, settings.realTime && !!stressedOwners && figure("buyBackGain")],
    [
      "Honest units keep",
      (row) =>
        row[0].paidToDeviatorsUnderDrift === null
          ? MISSING
          : figure("keptUnderNoise", wholePercent, { text: "none due" })(row),
    ],
    ["Paid to deviators", figure("paidToDeviatorsUnderDrift")],
    [`Gain from gaming${searched}`, !!stressedOwners && figure("gaming")],
  ];
  const shown = columns.flatMap(([heading, cell]) => (cell ? [{ heading, cell }] : []));
  return {
    title,
    head: shown.map(({ heading }) => heading),
    rows: rows.map((row) => shown.map(({ cell }) => cell(row))),
    textColumns: 1,
  };
}

/** The baseline, and the designs that nothing beats. */
export function answerTable(review: Review): TextTable {
  const { verdict, baseline } = review;
  const beaten = !verdict.designs.some((design) => sameDesign(design, baseline));
  const rows = [...(beaten ? [[baseline]] : []), ...verdict.ties].map((tie) => designsIn(review, tie));
  const title = beaten ? "The baseline, and the designs that nothing beats" : "The designs that nothing beats";
  return designTable(
    review,
    title,
    rows.filter(({ length }) => length > 0),
  );
}

/** The rest, each with a design that beats it. */
export function beatenTable(review: Review): TextTable {
  const shown = designsIn(review, [review.baseline, ...review.verdict.designs]);
  const beaten = review.designs.filter((design) => !shown.includes(design));
  const cells = (design: ReviewedDesign): string =>
    JSON.stringify([design.pricing, design.beatenBy, designTable(review, "", [[design]]).rows[0].slice(1)]);
  const rows = [...groupBy(beaten, cells).values()];
  const table = designTable(review, "The designs that are beaten", rows);
  const winners = rows.map(([{ beatenBy }]) =>
    beatenBy ? [`Beaten by ${sameDesign(beatenBy, review.baseline) ? "the baseline" : designTitle(beatenBy)}`] : [],
  );
  return {
    ...table,
    rows: table.rows.map(([name, ...rest], k) => [entry(name.text, [...name.asides!, ...winners[k]]), ...rest]),
  };
}

/** What each column means. */
export function columnMeanings({ settings, stressedOwners, spec }: Review): [string, string][] {
  const producers =
    spec.strategy === "rational"
      ? "each producer leaves its dispatch whenever that pays it"
      : `producers play "${spec.strategy}"`;
  const meanings: [string, string | false][] = [
    [
      "Consumers pay",
      "Energy, reserve, side payments and real-time costs, with every producer following its dispatch. Any load that goes unserved is shown beside it, at its scarcity price.",
    ],
    [
      "Cost left unrecovered",
      "What units lose on days when prices and side payments do not cover the offered cost of their dispatch.",
    ],
    [
      "Incentive left to deviate",
      "What units could hope to gain by leaving the dispatch, after side payments, if prices did not move.",
    ],
    [
      "Unit-days and cost of deviations",
      `How often a unit spends a day off its dispatch when ${producers}, and how much that raises the cost of the system. The cost can be negative, as a deviation may leave the fleet better placed for what follows.`,
    ],
    [
      "Gain by buying back",
      settings.realTime &&
        !!stressedOwners &&
        "The most that one owner was found to gain by not delivering, and buying back at the real-time price.",
    ],
    [
      "Honest units keep",
      "Side payments received over those due, when every unit means to follow but misses its output by about 2%. The best is 100%, which a design with none due counts as.",
    ],
    [
      "Paid to deviators",
      "The side payments that units collect on days when they leave the dispatch, after their costs have moved by about 10% since they offered.",
    ],
    [
      "Gain from gaming",
      !!stressedOwners &&
        "The largest confirmed rise in one owner's side payments from a false offer or a planned deviation. Zero means that none was confirmed, which is no proof, and the range also covers gains that were not.",
    ],
  ];
  return meanings.filter((meaning): meaning is [string, string] => meaning[1] !== false);
}
