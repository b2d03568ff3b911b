// The charts of one scenario at one point of the sweep.
import type { CustomSeriesOption, EChartsOption } from "echarts";
import { chart, compact, PALETTE } from "../report/chart.js";
import type { Html } from "../report/html.js";
import { designNamer } from "./labels.js";
import { MEASURES, type Compared, type Reported } from "./measures.js";
import type { Cell } from "./summary.js";
import { anyOf, efficiencyMeasure, holds } from "./tables.js";

const ROW = 24;
const [GOOD, BAD, UNSURE] = [PALETTE[0], PALETTE[3], "#b4bcc6"];

function rounded(value: number): string {
  return value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3, signDisplay: "exceptZero" });
}

/** Panels side by side, with a row for each design. */
function panels(cells: readonly Cell[], titles: readonly string[], top: number): EChartsOption {
  const names = cells.map(designNamer(cells));
  const left = Math.min(330, 24 + 6.6 * Math.max(...names.map(({ length }) => length)));
  const width = (1100 - left) / titles.length;
  return {
    title: titles.map((text, k) => ({ text, left: left + k * width - 5, top: 0, textStyle: { fontSize: 13 } })),
    grid: titles.map((_, k) => ({
      left: left + k * width,
      width: width - 60,
      top,
      bottom: 28,
      outerBoundsMode: "none",
    })),
    xAxis: titles.map((_, k) => ({
      gridIndex: k,
      splitNumber: 4,
      axisLabel: { formatter: compact, hideOverlap: true },
    })),
    yAxis: titles.map((_, k) => ({
      gridIndex: k,
      type: "category",
      inverse: true,
      data: names,
      splitArea: { show: true, interval: 0, areaStyle: { color: ["#f4f6f9", "transparent"] } },
      axisLabel: { show: k === 0, interval: 0, width: left - 12, overflow: "truncate", color: "#1b2430" },
    })),
  };
}

function whiskers(panel: number, spans: readonly (readonly number[])[]): CustomSeriesOption {
  return {
    type: "custom",
    xAxisIndex: panel,
    yAxisIndex: panel,
    z: 5,
    encode: { x: [1, 2], y: 0 },
    data: spans.map((span) => [...span]),
    renderItem(_, api) {
      const [[from, y], [to]] = [1, 2].map((end) => api.coord([api.value(end), api.value(0)]));
      const line = (x1: number, y1: number, x2: number, y2: number) =>
        ({ type: "line", shape: { x1, y1, x2, y2 }, style: { stroke: "#1b2430" } }) as const;
      return { type: "group", children: [line(from, y, to, y), ...[from, to].map((x) => line(x, y - 4, x, y + 4))] };
    },
  };
}

export function differenceChart(cells: readonly Cell[]): Html | undefined {
  const measures = (["consumerPayment", efficiencyMeasure(cells), "incentiveLeft"] satisfies Compared[]).filter(
    (measure) => cells.some(({ differences }) => differences && differences[measure].verdict !== "same"),
  );
  if (measures.length === 0) return undefined;
  const series = measures.flatMap((measure, k) => {
    const differences = cells.map((cell) => cell.differences?.[measure]);
    const data = differences.map((difference) => ({
      value: difference?.mean ?? 0,
      itemStyle: {
        color:
          !difference || !holds(difference) ? UNSURE : difference.mean < 0 === (measure !== "welfare") ? GOOD : BAD,
      },
    }));
    const spans = differences.flatMap((found, row) =>
      found?.margin ? [[row, found.mean - found.margin, found.mean + found.margin]] : [],
    );
    const axes = { xAxisIndex: k, yAxisIndex: k };
    // Each figure stands to the right of its bar, its whisker and the axis.
    const labels = differences.map((found, row) => ({
      value: [Math.max(0, (found?.mean ?? 0) + (found?.margin ?? 0)), row],
      label: { formatter: cells[row].baseline ? "baseline" : found ? rounded(found.mean) : "" },
    }));
    const label = { show: true, position: "right" as const, color: "#596573", fontSize: 11 };
    return [
      { type: "bar" as const, ...axes, barWidth: 14, data },
      whiskers(k, spans),
      { type: "scatter" as const, ...axes, symbolSize: 1, color: "transparent", label, data: labels },
    ];
  });
  const spread = cells.some(({ differences }) => measures.some((measure) => differences?.[measure].margin));
  return chart(
    "Difference from the baseline",
    {
      ...panels(
        cells,
        measures.map((measure) => MEASURES[measure][0]),
        28,
      ),
      series,
    },
    56 + ROW * cells.length,
    `In money over the whole run. Blue is better and orange worse; grey is unclear or unresolved.${spread ? " Whiskers are 95% intervals." : ""}`,
  );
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
    name: MEASURES[measure][0],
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
      ...panels(cells, ["Paid", "Left to gain by deviating"], 28),
      legend: { top: 2, left: "36%", itemWidth: 12, itemHeight: 12, data: ["Uplift", "Amendments"] },
      series,
    },
    56 + ROW * cells.length,
    "In money over the whole run.",
  );
}
