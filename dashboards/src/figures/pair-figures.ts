import type { DayMessage, RunMessage, Totals } from "../../../src/feed/protocol.js";
import type { Figure } from "../charts/figure.js";
import { seriesFigure, type Series } from "../charts/series-figure.js";
import { label } from "../feed/measures.js";
import { moneyUnit, priceUnit } from "../format.js";
import { dailyTimeline, periodTimeline, summed, type Span } from "./timeline.js";

export interface Side {
  readonly name: string;
  readonly run: RunMessage;
  readonly days: readonly DayMessage[];
}

export const SIDE_COLOURS = ["second", "text"];

export function pairFigures(sides: readonly Side[], span: Span): Figure[] {
  const [first, second] = sides;
  const lines = (values: (side: Side) => Series["values"]): Series[] =>
    sides.map((side, k) => ({
      name: side.name,
      colour: SIDE_COLOURS[k],
      shape: k ? "line" : "dashed",
      values: values(side),
    }));
  // Where the runs lie on different dates, a point is named by both.
  const dated = second.days.map((day, k) => {
    const dates = new Set([first.days[k].date ?? "no date", day.date ?? "no date"]);
    return dates.size > 1 ? { ...day, date: [...dates].join(" and ") } : day;
  });
  const timeline = dailyTimeline(second.run, dated, span);
  const sums = (side: Side, field: keyof Totals): Series["values"] =>
    summed(timeline, side.days, (day) => day.totals[field]);
  const daily = (title: string, unit: string, field: keyof Totals, height?: number): Figure =>
    seriesFigure(
      title,
      `${unit}, total for each ${timeline.step}`,
      timeline.axis,
      lines((side) => sums(side, field)),
      { height },
    );
  const extra = (field: keyof Totals): Series["values"] => {
    const base = sums(first, field);
    return sums(second, field).map((value, k) => (value === null ? null : value - base[k]!));
  };
  // Days of different lengths share no periods, only days.
  const zoom = first.run.periods === second.run.periods || span.zoom === "week" ? span.zoom : "day";
  const { axis, method, averaged } = periodTimeline(second.run, dated, { ...span, zoom });
  return [
    seriesFigure(
      "The difference in cost",
      `${moneyUnit(second.run)}, ${second.name} less ${first.name}, total for each ${timeline.step}`,
      timeline.axis,
      [
        { name: label("consumerPayment"), colour: "purple", shape: "bar", values: extra("consumerPayment") },
        { name: label("systemCost"), colour: "lost", shape: "bar", values: extra("systemCost") },
      ],
      { height: 280 },
    ),
    daily(label("deviatedMwh"), "MWh", "deviatedMwh"),
    seriesFigure(
      "Energy price",
      `${priceUnit(second.run)}, ${method}`,
      axis,
      lines(({ days }) => averaged(days, (day) => day.prices.energy)),
    ),
  ];
}
