// The charts of one scenario at one point of the sweep.
import { BAR_ROW, differenceBars, panels } from "../report/bars.js";
import { chart, PALETTE } from "../report/chart.js";
import type { Html } from "../report/html.js";
import type { MoneyWriter } from "../report/wording.js";
import { isSame } from "../resolved.js";
import { designNamer } from "./labels.js";
import { MEASURES, type Compared, type Reported } from "./measures.js";
import type { Cell } from "./summary.js";
import { anyOf, efficiencyMeasure } from "./tables.js";

export function differenceChart(cells: readonly Cell[], money: MoneyWriter): Html | undefined {
  const shown = (["consumerPayment", efficiencyMeasure(cells), "incentiveLeft"] satisfies Compared[])
    .filter((measure) => cells.some(({ differences }) => differences && !isSame(differences[measure])))
    .map((measure) => ({
      title: MEASURES[measure].heading,
      differences: cells.map(({ baseline, differences }) => differences?.[measure] ?? (baseline ? "baseline" : "")),
      moreIsBetter: measure === "welfare",
    }));
  if (shown.length === 0) return undefined;
  const note = "Over the whole run. Blue is better and orange worse.";
  return differenceBars("Difference from the baseline", cells.map(designNamer(cells)), shown, money, note);
}

export function sidePaymentChart(cells: readonly Cell[]): Html | undefined {
  const parts: [Reported, number, string][] = [
    ["upliftPaid", 0, PALETTE[1]],
    ["amendmentPaid", 0, PALETTE[2]],
    ["incentiveLeft", 1, PALETTE[5]],
  ];
  if (!parts.some(([measure]) => anyOf(cells, measure))) return undefined;
  const series = parts.map(([measure, panel, color]) => ({
    type: "bar" as const,
    name: MEASURES[measure].heading,
    stack: `panel ${panel}`,
    xAxisIndex: panel,
    yAxisIndex: panel,
    barWidth: 14,
    color,
    data: cells.map(({ figures }) => figures[measure]!.mean),
  }));
  return chart(
    "Side payments, and the incentive that they leave",
    {
      ...panels(cells.map(designNamer(cells)), ["Paid", "Left to gain by deviating"], 28),
      legend: { top: 2, left: "36%", itemWidth: 12, itemHeight: 12, data: ["Uplift", "Amendments"] },
      series,
    },
    56 + BAR_ROW * cells.length,
    "In money over the whole run. The tables below give the ranges.",
  );
}
