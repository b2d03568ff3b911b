import type { ComparedDesign } from "../../../src/feed/protocol.js";
import { base, categoryAxis, tooltip, valueAxis } from "../charts/echarts.js";
import type { Figure } from "../charts/figure.js";
import { label } from "../feed/measures.js";
import { rounded } from "../format.js";
import { colour } from "../theme.js";

/** The strategy is named only where the designs differ in it. */
export function designNamer(designs: readonly ComparedDesign[]): (design: ComparedDesign) => string {
  const mixed = new Set(designs.map(({ strategy }) => strategy)).size > 1;
  return ({ pricing, payment, strategy }) => [pricing, payment, ...(mixed ? [strategy] : [])].join(" + ");
}

type Bar = readonly [name: string, colour: string, field: keyof ComparedDesign["figures"], stack?: string];

function byDesign(title: string, designs: readonly ComparedDesign[], bars: readonly Bar[]): Figure {
  const names = designs.map(designNamer(designs));
  const value = (design: ComparedDesign, field: Bar[2]): number | null => design.figures[field]?.mean ?? null;
  return {
    title,
    unit: `money, sum of all days${designs.some(({ seeds }) => seeds > 1) ? ", mean of the seeds" : ""}`,
    height: Math.max(180, 40 + 30 * designs.length),
    legend: bars.map(([name, colour]) => ({ name, colour, mark: "box" })),
    rows: () => [
      ["Design", ...bars.map(([name]) => name)],
      ...designs.map((design, k) => [names[k], ...bars.map(([, , field]) => value(design, field))]),
    ],
    option: (width) => ({
      ...base(),
      xAxis: valueAxis(),
      yAxis: {
        ...categoryAxis(names, undefined, { interval: 0, width: 0.4 * width, overflow: "break" }),
        inverse: true,
      },
      tooltip: tooltip("axis", ({ dataIndex }) => ({
        heading: names[dataIndex],
        lines: bars.map(([name, colour, field]) => {
          const figure = value(designs[dataIndex], field);
          return { name, colour, value: figure === null ? "no result" : rounded(figure) };
        }),
      })),
      series: bars.map(([, hue, field, stack]) => ({
        type: "bar",
        stack,
        barMaxWidth: 16,
        barGap: "10%",
        color: colour(hue),
        data: designs.map((design) => value(design, field)),
      })),
    }),
  };
}

export function designFigures(designs: readonly ComparedDesign[]): Figure[] {
  return [
    byDesign("Side payments", designs, [
      [label("upliftPaid"), "uplift", "upliftPaid", "paid"],
      [label("amendmentPaid"), "amendment", "amendmentPaid", "paid"],
    ]),
    byDesign("Reasons to deviate", designs, [
      [label("lostOpportunity"), "lost", "lostOpportunity"],
      [label("incentiveLeft"), "deviation", "incentiveLeft"],
      [label("gapCost"), "text", "gapCost"],
    ]),
  ];
}
