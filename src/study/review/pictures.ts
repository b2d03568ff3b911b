import type { SeriesOption } from "echarts";
import { BAR_ROW, differenceBars, panels, spanSeries } from "../report/bars.js";
import { chart, PALETTE } from "../report/chart.js";
import type { Html } from "../report/html.js";
import { HALF_CENT, type MoneyWriter } from "../report/wording.js";
import { BILL_PARTS, type BillParts, type ReviewedDesign } from "./record.js";

export const PART_NAMES: Readonly<Record<keyof BillParts, string>> = {
  energy: "Energy",
  reserve: "Reserve",
  transfers: "Transfers",
  uplift: "Uplift",
  amendments: "Amendments",
  balancing: "Real time",
  other: "Charges and other",
};

export interface Pictured {
  readonly name: string;
  readonly design: ReviewedDesign;
}

/** The whole bill with its range, and beside it all but energy, which would otherwise hide the rest. */
export function billChart(shown: readonly Pictured[], money: MoneyWriter): Html {
  const parts = BILL_PARTS.filter((part) => shown.some(({ design }) => Math.abs(design.billParts[part]) > HALF_CENT));
  const rest = parts.filter((part) => part !== "energy");
  const bars = [parts, rest].flatMap((own, panel) =>
    own.map((part): SeriesOption => ({
      type: "bar",
      name: PART_NAMES[part],
      stack: `panel ${panel}`,
      xAxisIndex: panel,
      yAxisIndex: panel,
      barWidth: 14,
      color: PALETTE[BILL_PARTS.indexOf(part)],
      data: shown.map(({ design }) => design.billParts[part]),
    })),
  );
  const spans = shown.map(({ design: { consumerPayment } }) => ({
    ...consumerPayment,
    label: money(consumerPayment.value, { short: true }),
  }));
  const names = shown.map(({ name }) => name);
  const option = {
    ...panels(names, ["The whole bill", ...(rest.length > 0 ? ["The same without energy"] : [])], 50),
    legend: { top: 24, left: "center", itemWidth: 12, itemHeight: 12, data: parts.map((part) => PART_NAMES[part]) },
    series: [...bars, ...spanSeries(0, spans)],
  };
  const note = "With everyone following. Whiskers span the dispatches and gaps tried. Uplift is paid as lump sums.";
  return chart("What consumers pay, by part", option, 78 + (BAR_ROW + 8) * shown.length, note);
}

const MOST_ROWS = 10;
const MOST_PANELS = 4;

/** The change in profit against the baseline, for the technologies or owners that it moves most. */
export function gainCharts(shown: readonly Pictured[], by: "owner" | "technology", money: MoneyWriter): Html[] {
  const changes = shown.flatMap(({ name, design }) =>
    design.profitChanges ? [{ name, own: design.profitChanges[by] }] : [],
  );
  const moved = (key: string): number => Math.max(...changes.map(({ own }) => Math.abs(own[key].mean)));
  const all = Object.keys(changes[0]?.own ?? {}).filter((key) => moved(key) > HALF_CENT);
  const most = all.toSorted((a, b) => moved(b) - moved(a)).slice(0, MOST_ROWS);
  const names = all.filter((key) => most.includes(key));
  if (names.length === 0) return [];
  const width = Math.ceil(changes.length / Math.ceil(changes.length / MOST_PANELS));
  const note = `The change in profit against the baseline${all.length > names.length ? `, for the ${names.length} of ${all.length} that move most` : ""}. Each panel has its own scale. Blue gains and orange loses.`;
  return changes.flatMap((_, k) => {
    if (k % width > 0) return [];
    const part = changes
      .slice(k, k + width)
      .map(({ name, own }) => ({ title: name, differences: names.map((key) => own[key]), moreIsBetter: true }));
    return differenceBars(`Who gains and who loses, by ${by}${k > 0 ? ", continued" : ""}`, names, part, money, note);
  });
}
