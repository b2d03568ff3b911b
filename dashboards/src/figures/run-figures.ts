import type { DayMessage, RunMessage } from "../../../src/feed/protocol.js";
import type { Figure } from "../charts/figure.js";
import { seriesFigure, type Series } from "../charts/series-figure.js";
import { MONEY, PRICE } from "../format.js";
import { technologyColours } from "./technologies.js";
import { dailyTimeline, periodTimeline, summed, widest, type Span } from "./timeline.js";

type Days = readonly DayMessage[];

export function priceFigure(run: RunMessage, days: Days, span: Span): Figure {
  const { axis, method, averaged } = periodTimeline(run, days, span);
  return seriesFigure("Prices", `${PRICE}, ${method}`, axis, [
    { name: "Energy", colour: "text", shape: "line", values: averaged(days, ({ prices }) => prices.energy) },
    { name: "Reserve", colour: "second", shape: "dashed", values: averaged(days, ({ prices }) => prices.reserve) },
  ]);
}

export function dispatchFigure(run: RunMessage, days: Days, span: Span): Figure {
  const { axis, method, averaged } = periodTimeline(run, days, span);
  const none = new Array<number>(run.periods).fill(0);
  const areas = [...technologyColours(run.units)].map(([name, colour]): Series => {
    const output = (day: DayMessage): readonly number[] =>
      day.technologies.find(({ technology }) => technology === name)?.actualMw ?? none;
    return { name, colour, shape: "area", values: averaged(days, output) };
  });
  return seriesFigure("Output by technology", `MW, ${method}`, axis, [
    ...areas,
    { name: "Demand", colour: "text", shape: "line", width: 1.5, values: averaged(days, (day) => day.demandMw) },
  ]);
}

type Daily = Omit<Series, "values"> & { readonly figure: (day: DayMessage) => number };

const daily =
  (title: string, unit: string, series: readonly Daily[], whole?: boolean) =>
  (run: RunMessage, days: Days, span: Span): Figure => {
    const timeline = dailyTimeline(run, days, span);
    const filled = series.map((one) => ({ ...one, values: summed(timeline, days, one.figure) }));
    return seriesFigure(title, `${unit}, total for each ${timeline.step}`, timeline.axis, filled, { whole });
  };

export const lostOpportunityFigure = daily("Lost opportunity", MONEY, [
  { name: "Lost opportunity", colour: "lost", shape: "bar", figure: (day) => day.totals.lostOpportunity },
  { name: "Clearing gap", colour: "text", shape: "dashed", width: 1.5, figure: (day) => day.breakdown.gapCost },
]);

export const paymentFigure = daily("Side payments", MONEY, [
  { name: "Uplift paid", colour: "uplift", shape: "bar", stack: "paid", figure: (day) => day.totals.upliftPaid },
  { name: "Amendments paid", colour: "amendment", shape: "bar", stack: "paid", figure: (d) => d.totals.amendmentPaid },
]);

export const deviationFigure = daily(
  "Deviations",
  "unit-days",
  [{ name: "Deviations", colour: "deviation", shape: "bar", figure: (day) => day.totals.deviations }],
  true,
);

export const scarcityFigure = daily("Scarcity", "MWh", [
  { name: "Unserved", colour: "deviation", shape: "bar", figure: (day) => day.totals.unservedMwh },
  { name: "Spilled", colour: "second", shape: "bar", figure: (day) => day.totals.spilledMwh },
  { name: "Reserve short", colour: "lost", shape: "bar", figure: (day) => day.totals.shortReserveMwh },
]);

export function gapFigure(run: RunMessage, days: Days, span: Span): Figure {
  const timeline = dailyTimeline(run, days, span);
  const method = timeline.step === "day" ? "each day" : "widest of each week";
  return seriesFigure("The solver's gap", `% of cost, ${method}`, timeline.axis, [
    { name: "Proven gap", colour: "lost", shape: "bar", values: widest(timeline, days, (day) => day.gap * 100) },
  ]);
}
