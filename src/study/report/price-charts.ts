import type { EChartsOption } from "echarts";
import type { PriceProfile } from "../prices.js";
import { chart, compact } from "./chart.js";
import type { Html } from "./html.js";
import { dayText, type MoneyWriter } from "./wording.js";

export interface NamedPrices {
  readonly name: string;
  readonly profile: PriceProfile;
}

const DASHES = ["solid", "dashed", "dotted"] as const;

/** A price duration curve and a typical day, side by side, with a line for each rule. */
export function priceCharts(lines: readonly NamedPrices[], money: MoneyWriter, note: string = ""): Html | undefined {
  if (lines.length === 0) return undefined;
  const [{ profile: first }] = lines;
  const all = lines.flatMap(({ profile }) => profile.duration).sort((a, b) => b - a);
  // A few spikes would flatten all the rest, so the scale stops short of them, and the note says so.
  const usual = all[Math.floor(0.05 * all.length)];
  const top = usual > 0 && all[0] > 4 * usual ? Number((2 * usual).toPrecision(1)) : undefined;
  const steps = (values: readonly number[], width: number): number[][] =>
    [...values, values.at(-1)!].map((price, k) => [k * width, price]);
  const series = lines.flatMap(({ name, profile: { duration, typicalDay, periodHours } }, k) =>
    [steps(duration, 100 / duration.length), steps(typicalDay.prices, periodHours)].map((data, panel) => ({
      type: "line" as const,
      name,
      data,
      xAxisIndex: panel,
      yAxisIndex: panel,
      step: "end" as const,
      showSymbol: false,
      lineStyle: { width: 1.8, type: DASHES[k % DASHES.length] },
    })),
  );
  const axisNames = ["Per cent of periods at or above the price", "Hours from the start of the day"];
  const legendHeight = 24 * Math.ceil(lines.length / 4);
  const option: EChartsOption = {
    legend: { top: 0, itemStyle: { opacity: 0 }, itemWidth: 34 },
    title: ["Price duration curve", `A typical day: ${dayText(first.typicalDay)}`].map((text, k) => ({
      text,
      left: 50 + 550 * k,
      top: legendHeight + 4,
      textStyle: { fontSize: 13 },
    })),
    grid: [0, 1].map((k) => ({ left: 55 + 550 * k, width: 475, top: legendHeight + 36, bottom: 48 })),
    xAxis: axisNames.map((name, k) => ({ gridIndex: k, name, nameLocation: "middle", nameGap: 28, max: "dataMax" })),
    yAxis: [0, 1].map((k) => ({ gridIndex: k, max: k === 0 ? top : undefined, axisLabel: { formatter: compact } })),
    series,
  };
  const cut = top === undefined ? "" : ` Spikes of up to ${money(all[0])} run off the curve's scale.`;
  const text = `Day-ahead, per MWh. The typical day is the one with the median demand. ${note}${cut}`;
  return chart("Energy prices", option, 300 + legendHeight, text);
}
