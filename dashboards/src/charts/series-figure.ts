import { rounded } from "../format.js";
import { colour } from "../theme.js";
import { base, categoryAxis, tooltip, valueAxis } from "./echarts.js";
import type { Figure, LegendEntry } from "./figure.js";

export interface Series {
  readonly name: string;
  readonly colour: string;
  /** Areas are stacked. So are bars with the same `stack`. */
  readonly shape: "line" | "dashed" | "bar" | "area";
  readonly stack?: string;
  readonly width?: number;
  /** Drawn against a second scale, on the right. */
  readonly right?: boolean;
  readonly values: readonly (number | null)[];
}

/** The places along a chart of time. */
export interface Axis {
  readonly name: string;
  /** For the tooltip and the table. */
  readonly labels: readonly string[];
  /** For the axis. An empty one is skipped. */
  readonly ticks: readonly string[];
  readonly links?: readonly string[];
}

const FEW_POINTS = 62;
const MARKS = { line: "line", dashed: "dashed", bar: "box", area: "box" } as const;

function drawn({ name, shape, stack, width = 2, right, values, ...series }: Series): object {
  const common = {
    name,
    data: values,
    yAxisIndex: right ? 1 : 0,
    color: colour(series.colour),
    silent: true,
    emphasis: { disabled: true },
  };
  if (shape === "bar") return { ...common, type: "bar", stack, barMaxWidth: 26, barGap: "8%" };
  // A value holds for its whole period, so it is drawn as a step for as long as steps can be told apart.
  const few = values.length <= FEW_POINTS;
  if (shape === "area" && few) return { ...common, type: "bar", stack: "areas", barCategoryGap: "6%" };
  const line = {
    ...common,
    type: "line",
    step: few && "middle",
    showSymbol: values.length === 1,
    symbolSize: 4 + 2 * width,
  };
  if (shape === "area") return { ...line, stack: "areas", lineStyle: { width: 0 }, areaStyle: { opacity: 1 } };
  const thin = values.length > 300 ? 0.65 : 1;
  return { ...line, z: 3, lineStyle: { width: width * thin, type: shape === "dashed" ? [5, 4] : "solid" } };
}

/** Which ticks to label: evenly among those that have text, and no more than fit. */
export function tickInterval(ticks: readonly string[], width: number): (index: number) => boolean {
  const named = [...ticks.keys()].filter((k) => ticks[k] !== "");
  const room = 16 + 8 * (ticks[named.at(-1) ?? 0]?.length ?? 0);
  const every = Math.ceil(named.length / Math.max(1, Math.floor((width - 70) / room)));
  const shown = new Set(named.filter((_, k) => k % every === 0));
  return (index) => shown.has(index);
}

export function seriesFigure(
  title: string,
  unit: string,
  axis: Axis,
  series: readonly Series[],
  { height, whole }: { height?: number; whole?: boolean } = {},
): Figure {
  const bars = series.some(({ shape }) => shape === "bar" || (shape === "area" && axis.labels.length <= FEW_POINTS));
  const flat = series.every(({ values }) => values.every((value) => Math.abs(value ?? 0) < 1e-6));
  return {
    title,
    unit,
    height,
    remark: flat ? "Zero throughout" : undefined,
    legend: series.map(({ name, colour, shape }): LegendEntry => ({ name, colour, mark: MARKS[shape] })),
    rows: () => [
      ["Time", ...series.map(({ name }) => name)],
      ...axis.labels.map((label, k) => [label, ...series.map(({ values }) => values[k])]),
    ],
    linkAt: (x) => axis.links?.[x],
    option: (width, drawnHeight) => ({
      ...base(),
      xAxis: {
        ...categoryAxis(axis.labels, axis.name, {
          interval: tickInterval(axis.ticks, width),
          formatter: (_: string, index: number) => axis.ticks[index],
        }),
        boundaryGap: bars || axis.labels.length === 1,
      },
      yAxis: [
        valueAxis({
          splitNumber: drawnHeight < 180 ? 2 : 4,
          minInterval: whole || flat ? 1 : undefined,
          max: flat ? 1 : undefined,
        }),
        ...(series.some(({ right }) => right) ? [valueAxis({ splitLine: { show: false } })] : []),
      ],
      tooltip: tooltip("axis", ({ dataIndex }) => ({
        heading: `${axis.labels[dataIndex]} · ${unit}`,
        lines: series.map(({ name, colour, values }) => {
          const value = values[dataIndex];
          return { name, colour, value: value === null ? "no figure" : rounded(value) };
        }),
      })),
      series: series.map(drawn),
    }),
  };
}
