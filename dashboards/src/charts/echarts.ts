// Only the parts of ECharts that the dashboard draws with, and the look that its charts share.
import { BarChart, CustomChart, GraphChart, HeatmapChart, LineChart, ScatterChart } from "echarts/charts";
import {
  GridComponent,
  LegendPlainComponent,
  TitleComponent,
  TooltipComponent,
  VisualMapPiecewiseComponent,
} from "echarts/components";
import { init, use } from "echarts/core";
import { CanvasRenderer } from "echarts/renderers";
import { compact } from "../format.js";
import { colour } from "../theme.js";

use([
  BarChart,
  CustomChart,
  GraphChart,
  HeatmapChart,
  LineChart,
  ScatterChart,
  GridComponent,
  LegendPlainComponent,
  TitleComponent,
  TooltipComponent,
  VisualMapPiecewiseComponent,
  CanvasRenderer,
]);

export { init };

export function base(): { animation: boolean; textStyle: object; grid: object } {
  return {
    animation: false,
    textStyle: { fontFamily: getComputedStyle(document.body).fontFamily, color: colour("muted") },
    grid: { left: 4, right: 12, top: 12, bottom: 4, outerBoundsMode: "same", outerBoundsContain: "all" },
  };
}

export function valueAxis(more: object = {}): object {
  return {
    type: "value",
    axisLabel: { color: colour("muted"), formatter: compact, hideOverlap: true },
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: colour("grid") } },
    splitNumber: 4,
    ...more,
  };
}

export function categoryAxis(data: readonly string[], name?: string, label: object = {}): object {
  return {
    type: "category",
    data,
    ...axisName(name),
    axisLabel: { color: colour("muted"), hideOverlap: true, ...label },
    axisLine: { lineStyle: { color: colour("border") } },
    axisTick: { show: false },
  };
}

export function axisName(name: string | undefined): object {
  return { name, nameLocation: "middle", nameGap: 26, nameTextStyle: { color: colour("muted") } };
}

export interface Tip {
  readonly heading: string;
  readonly lines: readonly { readonly name: string; readonly value: string; readonly colour?: string }[];
}

/** Built from elements, never from HTML, so that a user's names stay text. */
function tipElement({ heading, lines }: Tip): HTMLElement {
  const element = (tag: string, className: string, ...children: (string | Node)[]): HTMLElement => {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  };
  const rows = lines.map((line) => {
    const swatch = element("i", "swatch box");
    swatch.style.color = line.colour ? colour(line.colour) : "transparent";
    return element("div", "tip-line", swatch, element("span", "", line.name), element("b", "", line.value));
  });
  return element("div", "tip", element("strong", "", heading), ...rows);
}

interface Pointed {
  readonly dataIndex: number;
  /** In a graph, "node" or "edge". */
  readonly dataType?: string;
}

export function tooltip(trigger: "axis" | "item", tip: (pointed: Pointed) => Tip): object {
  return {
    trigger,
    confine: true,
    transitionDuration: 0,
    backgroundColor: colour("surface"),
    borderColor: colour("border"),
    textStyle: { color: colour("text"), fontSize: 13 },
    axisPointer: { lineStyle: { color: colour("muted") } },
    formatter: (pointed: Pointed | Pointed[]) => tipElement(tip(Array.isArray(pointed) ? pointed[0] : pointed)),
  };
}
