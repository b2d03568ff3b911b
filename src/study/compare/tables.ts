// A study's tables as text, for the terminal and the report to lay out.
import { sum } from "../../market/schedule.js";
import { groupBy } from "../../base/group-by.js";
import { PLUGIN_KEYS } from "../../scenario/settings.js";
import { caseName, figureWriter, shortName } from "./labels.js";
import { MEASURES, type Compared, type Reported } from "./measures.js";
import { sweptText } from "./study.js";
import { cellKey, type Cell, type Difference } from "./summary.js";

export interface Entry {
  readonly text: string;
  /** An interval, and what may be concluded. */
  readonly aside?: string;
  /** Set only for a difference that holds. */
  readonly tone?: "good" | "bad";
}

export interface TextTable {
  readonly title: string;
  readonly head: readonly string[];
  readonly rows: readonly (readonly Entry[])[];
  readonly textColumns: number;
}

/** A measure, or its difference from the baseline. With "?" it is left out where it is zero throughout. */
type Column = Reported | `${Reported}?` | `${Compared}-`;

// prettier-ignore
const DETAILS: Readonly<Record<string, readonly Column[]>> = {
  "What consumers pay": ["consumerPayment", "energyPaid", "reservePaid?", "transferPaid?", "upliftPaid", "amendmentPaid", "balancingPaid?", "chargesCollected?", "paidToBids?", "deficit?"],
  "Who has reason to leave the dispatch": ["makeWhole", "lostOpportunity", "gapCost", "localLostOpportunity", "incentiveLeft", "largestIncentive", "unitsWithIncentive", "topThreeShare", "searched?"],
  "What really happened": ["productionCost", "systemCost", "bidValue?", "deviations", "deviatedMwh", "unservedMwh", "spilledMwh?", "shortReserveMwh?"],
  "Prices and gaps": ["meanPrice", "priceVolatility", "highestPrice", "widestGap", "gapCost", "balancingGap?", "dualGap?"],
};

export function anyOf(cells: readonly Cell[], measure: Reported): boolean {
  const least = MEASURES[measure][1] === "gap" ? Number.MIN_VALUE : 0.005;
  return cells.some(({ figures }) => Math.abs(figures[measure]?.mean ?? 0) >= least);
}

/** With bids, a design can lower the system cost just by serving fewer of them. */
export function efficiencyMeasure(cells: readonly Cell[]): "welfare" | "systemCost" {
  return anyOf(cells, "bidValue") ? "welfare" : "systemCost";
}

/** Whether a difference may be ranked: it is outside its interval, and no tighter gap has undone it. */
export function holds({ verdict, resolved }: Difference): boolean {
  return (verdict === "lower" || verdict === "higher") && resolved !== false;
}

function differenceEntry(cell: Cell, measure: Compared, write: ReturnType<typeof figureWriter>): Entry {
  const difference = cell.differences?.[measure];
  if (!difference) return { text: cell.baseline ? "baseline" : "-" };
  const { mean, margin, verdict, resolved } = difference;
  const word = verdict === "unclear" ? "unclear" : resolved !== null && (resolved ? "resolved" : "unresolved");
  return {
    text: verdict === "same" ? "same" : write(mean, true),
    aside: [margin !== null && `±${write(margin)}`, word].filter(Boolean).join(" "),
    ...(holds(difference) && { tone: mean < 0 === (measure !== "welfare") ? "good" : "bad" }),
  };
}

function figureColumn(cells: readonly Cell[], column: Column): [string, ...Entry[]][] {
  const measure = column.replace(/[?-]$/, "") as Reported;
  if (column.endsWith("?") && !anyOf(cells, measure)) return [];
  const [heading, kind] = MEASURES[measure];
  const write = figureWriter(
    kind,
    cells.map(({ figures }) => figures[kind === "money" ? "systemCost" : measure]?.mean ?? 0),
  );
  if (column.endsWith("-")) {
    if (cells.every(({ differences }) => !differences)) return [];
    return [["vs baseline", ...cells.map((cell) => differenceEntry(cell, measure as Compared, write))]];
  }
  const entries = cells.map(({ figures: { [measure]: figure } }) => ({
    text: figure ? write(figure.mean) : "-",
    aside: figure?.margin ? `±${write(figure.margin)}` : undefined,
  }));
  return [[heading, ...entries]];
}

function textTable(title: string, cells: readonly Cell[], columns: readonly Column[]): TextTable {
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
  const figures = columns.flatMap((column) => figureColumn(cells, column));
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

/** These take the cells of one scenario. */
export function headlineTable(cells: readonly Cell[], title: string = "The designs side by side"): TextTable {
  const efficiency = efficiencyMeasure(cells);
  const rest = ["upliftPaid", "amendmentPaid", "incentiveLeft", "deviations", "unservedMwh?"] as const;
  return textTable(title, cells, ["consumerPayment", "consumerPayment-", efficiency, `${efficiency}-`, ...rest]);
}

export function detailTables(cells: readonly Cell[]): TextTable[] {
  return Object.entries(DETAILS).map(([title, columns]) => textTable(title, cells, columns));
}

/** Each design's plain mean over the points of a sweep at which every design has a result. */
export function sweepMeanTable(cells: readonly Cell[]): TextTable {
  const measures = [
    "consumerPayment",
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
    const mean = (measure: Reported): number =>
      sum(points.map(({ figures }) => figures[measure]!.mean)) / points.length;
    const figures = Object.fromEntries(
      [...measures, "systemCost" as const].map((measure) => [
        measure,
        points.length > 0 ? { mean: mean(measure), margin: null } : null,
      ]),
    );
    return { ...own[0], sweep: {}, figures: { ...own[0].figures, ...figures } };
  });
  const part =
    whole.length < all.length ? `the ${whole.length} of ${all.length} points that every design finished` : "the sweep";
  return textTable(`Means over ${part}`, means, measures);
}
