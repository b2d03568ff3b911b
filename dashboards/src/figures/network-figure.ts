// The map: each bus coloured by its price, and each line by how near it is to its limit.
import type { NetworkDay, NetworkState, RunMessage } from "../../../src/feed/protocol.js";
import { base, tooltip } from "../charts/echarts.js";
import type { Figure, LegendEntry } from "../charts/figure.js";
import { periodName, priceUnit, rounded } from "../format.js";
import { colour } from "../theme.js";
import type { Place } from "./bus-places.js";

const SHADES = 6;
const FEW_BUSES = 16;

const LOADINGS = [
  { name: "Line", colour: "pale", mark: "line", from: 0, width: 1.2 },
  { name: "Above 90% of its limit", colour: "uplift", mark: "line", from: 0.9, width: 2.2 },
  { name: "At its limit", colour: "deviation", mark: "line", from: 1 - 1e-5, width: 4 },
] as const;

const loadingOf = (flowMw: number, limitMw = Infinity): number =>
  LOADINGS.findLastIndex(({ from }) => from === 0 || Math.abs(flowMw) >= from * limitMw);

export const atLimit = (flowMw: number, limitMw?: number): boolean => loadingOf(flowMw, limitMw) === 2;

/** The prices at which the shade changes. They hold for the whole day, and a few extreme prices do not stretch them. */
export function priceSteps({ prices }: NetworkState): number[] {
  const all = Float64Array.from(prices.flat()).sort();
  const cut = Math.floor(0.02 * all.length);
  const [low, high] = all.at(-1 - cut)! - all[cut] > 0.01 ? [all[cut], all.at(-1 - cut)!] : [all[0], all.at(-1)!];
  if (high - low <= 0.01) return [];
  const digits = Math.max(0, 1 - Math.floor(Math.log10((high - low) / SHADES)));
  return Array.from({ length: SHADES - 1 }, (_, k) => +(low + ((k + 1) * (high - low)) / SHADES).toFixed(digits));
}

function priceLegend(steps: readonly number[]): LegendEntry[] {
  const range = (k: number): string =>
    k === 0
      ? `Under ${rounded(steps[0])}`
      : `${rounded(steps[k - 1])} ${k < steps.length ? `to ${rounded(steps[k])}` : "or more"}`;
  if (steps.length === 0) return [{ name: "One price all day", colour: "price-0", mark: "dot" }];
  return Array.from({ length: SHADES }, (_, k) => ({ name: range(k), colour: `price-${k}`, mark: "dot" }));
}

export interface MapScene {
  readonly run: RunMessage;
  readonly network: NetworkDay;
  readonly state: NetworkState;
  readonly places: readonly Place[];
  readonly steps: readonly number[];
  /** Counted from 0. */
  readonly t: number;
  readonly chosenBus?: string;
  chooseBus(name: string): void;
}

function graphOf({ network: { buses, lines }, state, places, steps, t, chosenBus }: MapScene, width: number): object {
  const shades = Array.from({ length: SHADES }, (_, k) => colour(`price-${k}`));
  const strokes = LOADINGS.map((loading) => ({ color: colour(loading.colour), width: loading.width, opacity: 1 }));
  const [ink, index] = [colour("text"), new Map(buses.map(({ name }, k) => [name, k]))];
  const size = Math.max(5, Math.min(28, Math.min(width, 700) / 6 / Math.sqrt(buses.length)));
  return {
    itemStyle: { borderColor: colour("muted"), borderWidth: 0.6 },
    label: {
      position: "bottom",
      color: ink,
      textBorderColor: colour("surface"),
      textBorderWidth: 3,
      formatter: ({ dataIndex: k }: { dataIndex: number }) => `${buses[k].name}: ${rounded(state.prices[k][t])}`,
    },
    data: buses.map(({ name }, k) => ({
      id: `bus ${k}`,
      x: places[k][0],
      y: places[k][1],
      symbolSize: name === chosenBus ? size + 6 : size,
      label: { show: name === chosenBus || buses.length <= FEW_BUSES },
      itemStyle: {
        color: shades[steps.filter((step) => step <= state.prices[k][t]).length],
        ...(name === chosenBus && { borderColor: ink, borderWidth: 2.5 }),
      },
    })),
    links: lines.map(({ from, to, limitMw }, k) => ({
      source: index.get(from),
      target: index.get(to),
      lineStyle: strokes[loadingOf(state.flowsMw[k][t], limitMw)],
    })),
  };
}

export function networkFigure(scene: MapScene): Figure {
  const { run, network, state, t } = scene;
  const { buses, lines } = network;
  const period = periodName(run.periodHours);
  const tip = tooltip("item", ({ dataType, dataIndex: k }) => {
    if (dataType !== "edge")
      return { heading: buses[k].name, lines: [{ name: "Price", value: rounded(state.prices[k][t]) }] };
    const { name, from, to, limitMw } = lines[k];
    const flow = { name: `MW from ${from} to ${to}`, value: rounded(state.flowsMw[k][t]) };
    return {
      heading: name,
      lines: [flow, { name: "Limit", value: limitMw === undefined ? "none" : rounded(limitMw) }],
    };
  });
  return {
    title: `${state === network.dayAhead ? "Day-ahead" : "Real-time"} prices by bus in ${period} ${t + 1}`,
    unit: priceUnit(run),
    height: 480,
    merges: true,
    legend: [...priceLegend(scene.steps), ...LOADINGS.slice(1)],
    rows: () => [["Bus", "Price"], ...buses.map(({ name }, k) => [name, state.prices[k][t]])],
    onNode: (k) => scene.chooseBus(buses[k].name),
    option: (width, _, top = 0) => ({
      ...base(),
      tooltip: tip,
      series: [
        {
          type: "graph",
          layout: "none",
          ...{ left: 48, right: 48, top: top + 24, bottom: 40, preserveAspect: true },
          ...{ roam: true, roamTrigger: "global", nodeScaleRatio: 0.2, emphasis: { disabled: true } },
          ...graphOf(scene, width),
        },
      ],
    }),
  };
}
