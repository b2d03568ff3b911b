// Draws how a payment lifts a profit curve towards the best that the unit can earn.
import type { EChartsCoreOption } from "echarts/core";
import { rounded, signed } from "../format.js";
import { colour } from "../theme.js";
import { axisName, base, tooltip, valueAxis } from "./echarts.js";

export interface Lifted {
  readonly x: number;
  readonly label: string;
  readonly before: number;
  readonly after: number;
}

export interface Lift {
  /** The name of the payment's colour. */
  readonly hue: string;
  readonly best: number;
  /** Schedules with others between them, by rising x. */
  readonly curve: readonly Lifted[];
  /** Schedules that stand alone. */
  readonly lone: readonly Lifted[];
  readonly dispatch: Lifted;
  readonly preferred?: Lifted;
  readonly forbidden: readonly { readonly from: number; readonly to: number }[];
  readonly xAxis: {
    readonly name: string;
    readonly from: number;
    readonly to: number;
    readonly ticks?: ReadonlyMap<number, string>;
  };
}

type Pixel = [x: number, y: number];
interface Canvas {
  at(x: number, y: number): Pixel;
  readonly box: { x: number; y: number; width: number; height: number };
}

const text = (words: string, [x, y]: Pixel, style: object): object => ({
  type: "text",
  z2: 10,
  style: {
    text: words,
    x,
    y,
    fontFamily: getComputedStyle(document.body).fontFamily,
    fontSize: 12,
    fill: colour("muted"),
    stroke: colour("surface"),
    lineWidth: 4,
    ...style,
  },
});

const line = (points: Pixel[], style: object): object => ({
  type: "polyline",
  shape: { points },
  style: { fill: "none", lineJoin: "round", lineCap: "round", ...style },
});

const dot = ([cx, cy]: Pixel, r: number, fill: string): object => ({
  type: "circle",
  z2: 5,
  shape: { cx, cy, r },
  style: { fill: colour(fill), stroke: colour("surface"), lineWidth: 1.5 },
});

function ground({ forbidden, best }: Lift, { at, box }: Canvas): object[] {
  const y = at(0, best)[1];
  return [
    ...forbidden.flatMap(({ from, to }) => {
      const [left, right] = [at(from, 0)[0], at(to, 0)[0]];
      const shape = { x: left, y: box.y, width: right - left, height: box.height };
      const middle: Pixel = [(left + right) / 2, box.y + box.height - 8];
      const label =
        right - left > 76
          ? [text("cannot run", middle, { align: "center", verticalAlign: "bottom", lineWidth: 0 })]
          : [];
      return [{ type: "rect", shape, style: { fill: colour("grid"), opacity: 0.7 } }, ...label];
    }),
    line(
      [
        [box.x, y],
        [box.x + box.width, y],
      ],
      { stroke: colour("text"), lineWidth: 1.2, lineDash: [5, 5] },
    ),
  ];
}

function curves({ curve, lone, hue }: Lift, { at, box }: Canvas): object[] {
  const before = curve.map((point) => at(point.x, point.before));
  const after = curve.map((point) => at(point.x, point.after));
  const width = Math.max(3, Math.min(26, (0.6 * box.width) / (lone.length + 1)));
  const r = Math.min(4.5, width / 2 + 1);
  return [
    {
      type: "polygon",
      shape: { points: [...after, ...before.toReversed()] },
      style: { fill: colour(hue), opacity: 0.2 },
    },
    line(after, { stroke: colour(hue), lineWidth: 4 }),
    line(before, { stroke: colour("muted"), lineWidth: 2 }),
    ...lone.flatMap((point) => {
      const [low, high] = [at(point.x, point.before), at(point.x, point.after)];
      const bar = { stroke: colour(hue), lineWidth: width, lineCap: "butt", opacity: 0.2 };
      return [line([low, high], bar), dot(high, r + 2, hue), dot(low, r - 0.5, "muted")];
    }),
  ];
}

/** The arrow from the dispatch's profit up to what it is paid, and the words around it. */
function marks({ dispatch, preferred, best, hue, curve, xAxis }: Lift, { at, box }: Canvas): object[] {
  const [x, low] = at(dispatch.x, dispatch.before);
  const high = at(dispatch.x, dispatch.after)[1];
  const ceiling = at(0, best)[1];
  // The words go on the curve's wider side, where they are least likely to cross it.
  const middle = ((curve.at(0)?.x ?? xAxis.from) + (curve.at(-1)?.x ?? xAxis.to)) / 2;
  const leftward = x > box.x + box.width - 90 || (dispatch.x > middle && x > box.x + 90);
  const beside = { align: leftward ? "right" : "left", verticalAlign: "middle" };
  const aside = x + (leftward ? -14 : 14);
  const large = { ...beside, fontSize: 15, fontWeight: "bold" };
  const [paid, short] = [dispatch.after - dispatch.before, best - dispatch.after];
  const shapes = [];
  if (short > 1e-4) {
    shapes.push(
      line(
        [
          [x, high],
          [x, ceiling],
        ],
        { stroke: colour("deviation"), lineWidth: 2, lineDash: [2, 5] },
      ),
    );
    if (high - ceiling > 16)
      shapes.push(
        text(`${rounded(short)} short`, [aside, (high + ceiling) / 2], { ...large, fill: colour("deviation") }),
      );
  }
  if (paid > 1e-6 && low - high > 16) {
    const style = { stroke: colour(hue), lineWidth: 2.5 };
    shapes.push(
      line(
        [
          [x, low],
          [x, high + 9],
        ],
        style,
      ),
      line(
        [
          [x - 5, high + 16],
          [x, high + 9],
          [x + 5, high + 16],
        ],
        style,
      ),
    );
    shapes.push(
      text(signed(paid), [aside, low - Math.max(8, 0.3 * (low - high))], {
        ...large,
        fill: colour(hue === "uplift" ? "uplift-text" : "accent"),
      }),
    );
  }
  const strong = { fill: colour("text"), fontWeight: "bold" };
  const edge =
    x < box.x + 50 ? { align: "left" } : x > box.x + box.width - 50 ? { align: "right" } : { align: "center" };
  const nudge = { left: -8, right: 8, center: 0 }[edge.align]!;
  const top = Math.min(high, ceiling);
  return [
    ...shapes,
    dot([x, high], 7.5, paid > 1e-6 ? hue : "muted"),
    dot([x, low], 5, "muted"),
    text("Dispatch", [x + nudge, top - 11], { ...strong, ...edge, verticalAlign: "bottom" }),
    ...(preferred
      ? [
          dot(at(preferred.x, preferred.after), 7.5, hue),
          dot(at(preferred.x, preferred.before), 5, "muted"),
          text("Preferred", [at(preferred.x, 0)[0] + 8, at(0, Math.max(best, preferred.after))[1] - 11], {
            ...strong,
            align: "right",
            verticalAlign: "bottom",
          }),
        ]
      : []),
  ];
}

export function liftOption(lift: Lift): EChartsCoreOption {
  const points = [...lift.curve, ...lift.lone].sort((a, b) => a.x - b.x);
  const values = [lift.best, ...points.flatMap(({ before, after }) => [before, after])];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const height = high - low > 1e-4 ? high - low : Math.max(1, Math.abs(high) / 10);
  const { name, from, to, ticks } = lift.xAxis;
  const margin = 0.05 * (to - from || 1);
  const label = { color: colour("muted"), showMinLabel: false, showMaxLabel: false, hideOverlap: true };
  const xLabel = ticks
    ? { color: colour("muted"), customValues: [...ticks.keys()], formatter: (x: number) => ticks.get(x) }
    : { ...label, formatter: rounded };
  const renderItem = ({ coordSys }: { coordSys: Canvas["box"] }, api: { coord(at: number[]): Pixel }): object => {
    const canvas = { box: coordSys, at: (x: number, y: number) => api.coord([x, y]) };
    return { type: "group", children: [ground, curves, marks].flatMap((layer) => layer(lift, canvas)) };
  };
  return {
    ...base(),
    xAxis: valueAxis({
      ...axisName(name),
      min: from - margin,
      max: to + margin,
      splitNumber: 5,
      splitLine: { show: false },
      axisLabel: xLabel,
    }),
    yAxis: valueAxis({
      min: low - 0.1 * height,
      max: high + 0.17 * height,
      axisLabel: { ...label, formatter: rounded },
    }),
    tooltip: tooltip("axis", ({ dataIndex }) => {
      const { label, before, after } = points[dataIndex];
      return {
        heading: label,
        lines: [
          { name: "Profit before", colour: "muted", value: rounded(before) },
          { name: "Side payment", value: signed(after - before) },
          { name: "Profit after", colour: lift.hue, value: rounded(after) },
          { name: "Against its best", value: signed(after - lift.best) },
        ],
      };
    }),
    series: [
      // Unseen: it gives the tooltip its points.
      { type: "line", data: points.map(({ x, after }) => [x, after]), symbol: "none", lineStyle: { opacity: 0 } },
      { type: "custom", silent: true, tooltip: { show: false }, data: [[from, low]], renderItem },
    ],
  };
}
