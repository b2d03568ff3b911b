// Horizontal bars in panels side by side, with a row for each name.
import type { CustomSeriesOption, EChartsOption, SeriesOption } from "echarts";
import { isResolved, type Difference } from "../resolved.js";
import { chart, compact, PALETTE } from "./chart.js";
import type { Html } from "./html.js";
import { toneOf } from "./table.js";
import type { MoneyWriter } from "./wording.js";

const TONES = { good: PALETTE[0], bad: PALETTE[3], unsure: "#b4bcc6" };

export const BAR_ROW = 24;

export function panels(names: readonly string[], titles: readonly string[], top: number): EChartsOption {
  const left = Math.min(330, 24 + 6.6 * Math.max(...names.map(({ length }) => length)));
  const width = (1100 - left) / titles.length;
  // Titles are bold, and wider than the chart library reckons them without a browser.
  const textStyle = { fontSize: 12, width: 0.85 * (width - 20), overflow: "break" } as const;
  return {
    title: titles.map((text, k) => ({ text, left: left + k * width - 5, top: 0, textStyle })),
    grid: titles.map((_, k) => ({
      left: left + k * width,
      width: width - 64,
      top,
      bottom: 28,
      outerBoundsMode: "none",
    })),
    xAxis: titles.map((_, k) => ({
      gridIndex: k,
      splitNumber: titles.length > 2 ? 2 : 4,
      axisLabel: { formatter: compact, hideOverlap: true },
    })),
    yAxis: titles.map((_, k) => ({
      gridIndex: k,
      type: "category",
      inverse: true,
      data: [...names],
      splitArea: { show: true, interval: 0, areaStyle: { color: ["#f4f6f9", "transparent"] } },
      axisLabel: { show: k === 0, interval: 0, width: left - 12, overflow: "break", color: "#1b2430" },
    })),
  };
}

export interface Span {
  readonly low: number;
  readonly high: number;
  readonly label: string;
}

/** For each row, a whisker over its span if that has any width, and its label to the right of it and of the axis. */
export function spanSeries(panel: number, spans: readonly Span[]): SeriesOption[] {
  const axes = { xAxisIndex: panel, yAxisIndex: panel };
  const whiskers: CustomSeriesOption = {
    type: "custom",
    ...axes,
    z: 5,
    encode: { x: [1, 2], y: 0 },
    data: spans.flatMap(({ low, high }, row) => (high - low > 0.01 ? [[row, low, high]] : [])),
    renderItem(_, api) {
      const [[from, y], [to]] = [1, 2].map((end) => api.coord([api.value(end), api.value(0)]));
      const line = (x1: number, y1: number, x2: number, y2: number) =>
        ({ type: "line", shape: { x1, y1, x2, y2 }, style: { stroke: "#1b2430" } }) as const;
      return { type: "group", children: [line(from, y, to, y), ...[from, to].map((x) => line(x, y - 4, x, y + 4))] };
    },
  };
  const data = spans.map(({ high, label }, row) => ({ value: [Math.max(0, high), row], label: { formatter: label } }));
  const label = { show: true, position: "right", color: "#596573", fontSize: 11 } as const;
  return [whiskers, { type: "scatter", ...axes, symbolSize: 1, color: "transparent", label, data }];
}

export interface DifferencePanel {
  readonly title: string;
  /** One for each row; text stands in place of a bar. */
  readonly differences: readonly (Difference | string)[];
  readonly moreIsBetter?: boolean;
}

/** Differences in money, coloured only where they are resolved. */
export function differenceBars(
  caption: string,
  names: readonly string[],
  shown: readonly DifferencePanel[],
  money: MoneyWriter,
  note: string,
): Html {
  const series = shown.flatMap(({ differences, moreIsBetter }, k): SeriesOption[] => {
    const data = differences.map((found) =>
      typeof found === "string"
        ? { value: 0 }
        : {
            value: found.mean,
            itemStyle: { color: TONES[isResolved(found) ? toneOf(found, moreIsBetter)! : "unsure"] },
          },
    );
    const spans = differences.map((found): Span => {
      if (typeof found === "string") return { low: 0, high: 0, label: found };
      const { mean, low, high, margin } = found;
      const label = money(mean, { signed: true, short: true });
      return { low: Math.min(low, mean - (margin ?? 0)), high: Math.max(high, mean + (margin ?? 0)), label };
    });
    return [{ type: "bar", xAxisIndex: k, yAxisIndex: k, barWidth: 14, data }, ...spanSeries(k, spans)];
  });
  const titles = shown.map(({ title }) => title);
  const top = titles.some(({ length }) => length > 26) ? 50 : 28;
  const key = "Grey is not resolved. Whiskers span the dispatches and gaps tried, and any 95% interval over seeds.";
  return chart(caption, { ...panels(names, titles, top), series }, top + 28 + BAR_ROW * names.length, `${note} ${key}`);
}
