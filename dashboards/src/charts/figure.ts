import type { EChartsCoreOption } from "echarts/core";

export type Cell = string | number | null;

export interface LegendEntry {
  readonly name: string;
  /** The name of a colour in the style sheet. */
  readonly colour: string;
  readonly mark: "box" | "line" | "dashed" | "dot";
}

/** A chart, and the numbers behind it. The drawing, the table and both exports come from this one description. */
export interface Figure {
  readonly title: string;
  /** The unit of the values, and how they were gathered. */
  readonly unit: string;
  /** What an exported image says that it is of. By default, what the page is of. */
  readonly subject?: string;
  readonly legend: readonly LegendEntry[];
  /** The least height, in pixels. */
  readonly height?: number;
  /** Written across a chart that would otherwise look unfilled. */
  readonly remark?: string;
  /** Called again when the theme or the size changes. */
  option(width: number, height: number): EChartsCoreOption;
  /** The first row holds the headings. */
  rows(): Cell[][];
  /** Where a click at these axis values leads. */
  linkAt?(x: number, y: number): string | undefined;
}
