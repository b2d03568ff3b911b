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
  readonly legend: readonly LegendEntry[];
  /** The least height, in pixels. */
  readonly height?: number;
  /** More for a screen reader to say of the drawing. */
  readonly described?: string;
  /** Written across a chart that would otherwise look unfilled. */
  readonly remark?: string;
  /** Whether a new option is merged into the last, which keeps the reader's zoom. */
  readonly merges?: boolean;
  /** Called again when the theme or the size changes. A figure that has no grid leaves `top` pixels free. */
  option(width: number, height: number, top?: number): EChartsCoreOption;
  /** The first row holds the headings. */
  rows(): Cell[][];
  /** Where a click at these axis values leads. */
  linkAt?(x: number, y: number): string | undefined;
  /** Hears of a click on one of a graph's nodes. */
  onNode?(index: number): void;
}
