// A measure along a swept setting.
import type { EChartsOption, LineSeriesOption } from "echarts";
import { groupBy } from "../../base/group-by.js";
import { chart, compact, PALETTE } from "../report/chart.js";
import type { Html } from "../report/html.js";
import type { Figure } from "../resolved.js";
import { designNamer, figureWriter } from "./labels.js";
import { MEASURES, type Reported } from "./measures.js";
import { sweptText } from "./study.js";
import { cellKey, type Cell } from "./summary.js";
import { anyOf } from "./tables.js";

/** More lines than this cannot be told apart, so each then gets a panel of its own, all on one scale. */
const MOST_LINES = 5;
const PANEL_HEIGHT = 150;

const SHOWN: readonly (readonly [Reported, string])[] = [
  ["consumerPayment", "What consumers pay"],
  ["unrecoveredCost", "Cost left unrecovered"],
  ["meanPrice", "Mean energy price, per MWh"],
  ["lostOpportunity", "Lost opportunity, before any side payment"],
  ["gapCost", "Gap in money: the lost opportunity at convex hull prices that better clearing could remove"],
  ["upliftPaid", "Uplift paid"],
  ["amendmentPaid", "Amendments paid"],
  ["incentiveLeft", "Incentive left to deviate"],
  ["systemCost", "System cost"],
  ["unservedMwh", "Unserved energy, MWh"],
];

/** The figure itself for side 0, and for -1 and 1 the ends of its range or its interval, whichever lies further out. */
function boundOf({ mean, margin, low, high }: Figure, side: number): number {
  return side === 0 ? mean : side < 0 ? Math.min(low, mean - (margin ?? 0)) : Math.max(high, mean + (margin ?? 0));
}

function sweepChart(cells: readonly Cell[], key: string, measure: Reported, caption: string): Html {
  const nameOf = designNamer(cells);
  const having = cells.filter(({ figures }) => figures[measure]);
  const designs = [...groupBy(having, (cell) => cellKey(cell, [])).values()];
  const numeric = cells.every(({ sweep }) => typeof sweep[key] === "number");
  const pointsOf = (design: readonly Cell[], side: number): (string | number | null)[][] => {
    const points = design.map(({ sweep, figures: { [measure]: figure } }) => [
      numeric ? (sweep[key] as number) : sweptText(sweep[key]),
      figure && Math.round(1e4 * boundOf(figure, side)) / 1e4,
    ]);
    return numeric ? points.sort((a, b) => Number(a[0]) - Number(b[0])) : points;
  };
  const alike =
    having.length === cells.length &&
    designs.length > 1 &&
    new Set(designs.map((design) => JSON.stringify(pointsOf(design, 0)))).size === 1;
  const lines = alike ? designs.slice(0, 1) : designs;
  const apart = lines.length > MOST_LINES;
  const columns = !apart ? 1 : lines.length === 6 ? 3 : lines.length % 4 === 0 ? 4 : 5;
  const panels = apart ? lines : lines.slice(0, 1);
  const place = (k: number): { left: number; top: number } => ({
    left: 56 + (k % columns) * (1044 / columns),
    top: 34 + Math.floor(k / columns) * PANEL_HEIGHT,
  });
  const spread = cells.some(
    ({ figures }) => figures[measure] && boundOf(figures[measure], 1) - boundOf(figures[measure], -1) > 0.01,
  );
  const values = lines.flatMap((design) => [-1, 1].flatMap((side) => pointsOf(design, side).map(([, y]) => Number(y))));
  const series = lines.flatMap((design, k) =>
    (spread ? [0, -1, 1] : [0]).map((side): LineSeriesOption => ({
      type: "line",
      name: side === 0 ? (alike ? "every design" : nameOf(design[0])) : undefined,
      xAxisIndex: apart ? k : 0,
      yAxisIndex: apart ? k : 0,
      color: PALETTE[apart ? 0 : k],
      showSymbol: side === 0 && design.length <= 25,
      symbol: ["circle", "rect", "triangle", "diamond", "emptyCircle"][apart ? 0 : k],
      symbolSize: 7,
      lineStyle: side === 0 ? { width: apart ? 1.3 : 2 } : { width: 1, opacity: 0.3 },
      data: pointsOf(design, side),
    })),
  );
  values.sort((a, b) => a - b);
  // A few spikes would flatten all the rest, so the scale stops short of them, and the note says so.
  const [highest, usual] = [values.at(-1)!, values[Math.floor(0.99 * values.length)]];
  const cut = apart && usual > 0 && highest > 3 * usual;
  const [least, most] = [Math.min(0, values[0]), Math.max(0, cut ? 1.2 * usual : highest)];
  const step = 10 ** Math.floor(Math.log10(most - least || 1)) / 2;
  const option: EChartsOption = {
    legend: { show: !apart, top: 0 },
    title: apart
      ? lines.map(([cell], k) => ({
          text: nameOf(cell),
          left: place(k).left - 5,
          top: place(k).top - 26,
          textStyle: { fontSize: 12 },
        }))
      : [],
    grid: panels.map((_, k) => ({
      ...place(k),
      width: 1044 / columns - 24,
      height: apart ? PANEL_HEIGHT - 56 : 210,
      outerBoundsMode: "none",
    })),
    xAxis: panels.map((_, k) => ({
      gridIndex: k,
      ...(numeric
        ? { type: "value", min: "dataMin", max: "dataMax", splitNumber: apart ? 3 : 8 }
        : { type: "category" }),
      splitLine: { show: false },
      axisLabel: { hideOverlap: true },
      ...(!apart && { name: key, nameLocation: "middle", nameGap: 26 }),
    })),
    yAxis: panels.map((_, k) => ({
      gridIndex: k,
      splitNumber: apart ? 2 : 5,
      scale: true,
      ...(apart && { min: Math.floor(least / step) * step, max: Math.ceil(most / step) * step }),
      axisLabel: { show: k % columns === 0, formatter: compact, hideOverlap: true },
    })),
    series,
  };
  const height = apart ? 10 + PANEL_HEIGHT * Math.ceil(lines.length / columns) : 292;
  const note = `${MEASURES[measure].kind === "money" ? "In money over the whole run, by" : "By"} ${key}.${cut ? ` Spikes of up to ${figureWriter(MEASURES[measure].kind, [highest])(highest)} run off the scale.` : ""}`;
  return chart(
    caption,
    option,
    height,
    spread ? `${note} Faint lines bound the range over dispatches and gaps, and any 95% interval.` : note,
  );
}

/** The cells are of one scenario, and differ in no swept setting but `key`. */
export function sweepCharts(cells: readonly Cell[], key: string): Html[] {
  const paid = anyOf(cells, "upliftPaid") || anyOf(cells, "amendmentPaid");
  const shown = (measure: Reported): boolean => (measure === "upliftPaid" ? paid : anyOf(cells, measure));
  return SHOWN.filter(([measure]) => shown(measure)).map(([measure, caption]) =>
    sweepChart(cells, key, measure, caption),
  );
}
