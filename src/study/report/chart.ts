// ECharts takes long to load: import a report's modules only when a report is wanted.
import type { EChartsOption } from "echarts";
import { init } from "../../bundled/echarts.js";
import { html, Html, type Content } from "./html.js";

/** Okabe and Ito's colours, which colour-blind readers can tell apart, and then three of Paul Tol's. */
export const PALETTE = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#d55e00",
  "#56b4e9",
  "#cc79a7",
  "#222222",
  "#999933",
  "#882255",
  "#999999",
];

const WIDTH = 1100;

/** Such as 1.25M, for axes and labels. */
export function compact(value: number): string {
  return value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 4, signDisplay: "negative" });
}

/** A captioned chart as inline SVG, 1,100 wide before it is scaled to the page. */
export function chart(caption: string, option: EChartsOption, height: number = 360, note?: Content): Html {
  const drawing = init(null, null, { renderer: "svg", ssr: true, width: WIDTH, height });
  try {
    drawing.setOption({ animation: false, color: PALETTE, textStyle: { fontFamily: "sans-serif" }, ...option });
    return html`<figure>
      <figcaption>${caption}</figcaption>
      ${note !== undefined && html`<p class="note">${note}</p>`}
      <div class="scroll" role="img" aria-label="${caption}">${new Html(drawing.renderToSVGString())}</div>
    </figure>`;
  } finally {
    drawing.dispose();
  }
}
