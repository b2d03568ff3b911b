// A study's tables as text, for the terminal and the report to lay out.
import { sum } from "../../market/schedule.js";
import { groupBy } from "../../base/group-by.js";
import { PLUGIN_KEYS } from "../../scenario/settings.js";
import { differenceEntry, entry, type Entry, type TextTable } from "../report/table.js";
import { HALF_CENT, percent, rangeText, type MoneyWriter } from "../report/wording.js";
import { caseName, figureWriter, shortName } from "./labels.js";
import { MEASURES, REPORTED, type Compared, type Reported } from "./measures.js";
import { sweptText } from "./study.js";
import { cellKey, type Cell } from "./summary.js";

/** A measure, or its difference from the baseline. With "?" it is left out where it is zero throughout. */
type Column = Reported | `${Reported}?` | `${Compared}-`;

/** A bill says little without the costs that it leaves out. */
const BESIDE_BILL = ["unrecoveredCost", "unservedCost?"] as const;

// prettier-ignore
const DETAILS: Readonly<Record<string, readonly Column[]>> = {
  "What consumers pay": ["consumerPayment", "energyPaid", "reservePaid?", "transferPaid?", "upliftPaid", "amendmentPaid", "balancingPaid?", "chargesCollected?", "paidToBids?", "deficit?", ...BESIDE_BILL],
  "Who has reason to leave the dispatch": ["makeWhole", "lostOpportunity", "gapCost", "localLostOpportunity", "incentiveLeft", "largestIncentive", "unitsWithIncentive", "topThreeShare", "searched?"],
  "What really happened": ["productionCost", "systemCost", "bidValue?", "deviations", "misses?", "deviatedMwh", "regulationMwh?", "unservedMwh", "spilledMwh?", "shortReserveMwh?", "overloadMwh?"],
  "Real time, mitigation and the network": ["deviationGainHoped?", "deviationGain?", "realTimeUplift?", "realTimeShortReserveMwh?", "forcedLosses?", "mitigated?", "cappedOffers?", "congestionRent?", "networkLostOpportunity?"],
  "Prices and gaps": ["meanPrice", "priceVolatility", "highestPrice", "widestGap", "gapCost", "balancingGap?", "dualGap?", "limitedDays?"],
};

/** What consumers are credited, so that the parts of the bill add up only with these taken away. */
const CREDITS: readonly Reported[] = ["chargesCollected", "paidToBids", "deficit"];

export function anyOf(cells: readonly Cell[], measure: Reported): boolean {
  const least = MEASURES[measure].kind === "gap" ? Number.MIN_VALUE : HALF_CENT;
  return cells.some(({ figures: { [measure]: figure } }) => figure && Math.max(-figure.low, figure.high) >= least);
}

/** With bids, a design can lower the system cost just by serving fewer of them. */
export function efficiencyMeasure(cells: readonly Cell[]): "welfare" | "systemCost" {
  return anyOf(cells, "bidValue") ? "welfare" : "systemCost";
}

function figureColumn(cells: readonly Cell[], column: Column, money?: MoneyWriter): [string, ...Entry[]][] {
  const measure = column.replace(/[?-]$/, "") as Reported;
  if (column.endsWith("?") && !anyOf(cells, measure)) return [];
  const { heading, kind } = MEASURES[measure];
  const among = cells.map(({ figures }) => figures[kind === "money" ? "systemCost" : measure]?.mean ?? 0);
  const write = figureWriter(kind, among, money);
  if (column.endsWith("-")) {
    if (cells.every(({ differences }) => !differences)) return [];
    const against = ({ differences, baseline, figures }: Cell): Entry => {
      const difference = differences?.[measure as Compared];
      if (!difference) return { text: baseline ? "baseline" : "-" };
      const whole = Math.abs((figures[measure]?.mean ?? 0) - difference.mean);
      const share = money && whole > HALF_CENT ? percent(difference.mean / whole, { signed: true }) : undefined;
      return differenceEntry(difference, write, { share, moreIsBetter: measure === "welfare" });
    };
    return [["vs baseline", ...cells.map(against)]];
  }
  const entries = cells.map(({ figures: { [measure]: figure }, cheapest }) =>
    figure
      ? entry(write(figure.mean), [
          rangeText(figure, (value) => write(value)),
          !!figure.margin && `±${write(figure.margin)}`,
          !!money && cheapest && measure === "consumerPayment" && "cheapest",
        ])
      : { text: "-" },
  );
  return [[CREDITS.includes(measure) ? `Less ${heading.toLowerCase()}` : heading, ...entries]];
}

function textTable(title: string, cells: readonly Cell[], columns: readonly Column[], money?: MoneyWriter): TextTable {
  const labels: [string, ...string[]][] = [
    ...Object.keys(cells[0].sweep).map((key): [string, ...string[]] => [
      key,
      ...cells.map(({ sweep }) => sweptText(sweep[key])),
    ]),
    ...PLUGIN_KEYS.map((key): [string, ...string[]] => [
      key[0].toUpperCase() + key.slice(1),
      ...cells.map((cell) => shortName(cell, key, cells)),
    ]),
  ];
  const shown = labels.filter(
    ([heading, ...names]) => ["Pricing", "Payment"].includes(heading) || new Set(names).size > 1,
  );
  const figures = columns.flatMap((column) => figureColumn(cells, column, money));
  return {
    title,
    head: [...shown, ...figures].map(([heading]) => heading),
    rows: cells.map((_, k) => [
      ...shown.map((names) => ({ text: names[k + 1] })),
      ...figures.map((entries) => entries[k + 1] as Entry),
    ]),
    textColumns: shown.length,
  };
}

/** These take the cells of one scenario. Money is to three figures with `money`, and in full without. */
export function headlineTable(cells: readonly Cell[], money?: MoneyWriter): TextTable {
  const efficiency = efficiencyMeasure(cells);
  const bill = ["consumerPayment", "consumerPayment-", ...BESIDE_BILL] as const;
  const rest = ["upliftPaid", "amendmentPaid", "incentiveLeft", "deviations", "misses?"] as const;
  return textTable("The designs side by side", cells, [...bill, efficiency, `${efficiency}-`, ...rest], money);
}

export function detailTables(cells: readonly Cell[], money?: MoneyWriter): TextTable[] {
  return Object.entries(DETAILS)
    .map(([title, columns]) => textTable(title, cells, columns, money))
    .filter(({ head, textColumns }) => head.length > textColumns);
}

/** Each design's plain mean over the points of a sweep at which every design has a result. */
export function sweepMeanTable(cells: readonly Cell[], money?: MoneyWriter): TextTable {
  const measures = [
    "consumerPayment",
    ...BESIDE_BILL,
    efficiencyMeasure(cells),
    "makeWhole",
    "lostOpportunity",
    "gapCost",
    "upliftPaid",
    "amendmentPaid",
    "incentiveLeft",
    "deviations",
  ] as const;
  const designs = [...groupBy(cells, (cell) => cellKey(cell, [])).values()];
  const all = [...groupBy(cells, caseName).values()];
  const whole = all.filter((point) => point.length === designs.length);
  const shared = new Set(whole.flat());
  const means = designs.map((own): Cell => {
    const points = own.filter((cell) => shared.has(cell));
    const figures = REPORTED.map((measure) => {
      const all = points.flatMap((cell) => cell.figures[measure] ?? []);
      const mean = (end: "mean" | "low" | "high"): number => sum(all.map((figure) => figure[end])) / all.length;
      return [
        measure,
        all.length > 0 ? { mean: mean("mean"), low: mean("low"), high: mean("high"), margin: null } : null,
      ];
    });
    return { ...own[0], sweep: {}, cheapest: false, figures: Object.fromEntries(figures) };
  });
  const part =
    whole.length < all.length ? `the ${whole.length} of ${all.length} points that every design finished` : "the sweep";
  return textTable(`Means over ${part}`, means, measures, money);
}
