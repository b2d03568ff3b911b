import type { DayMessage, RunMessage } from "../../../src/feed/protocol.js";
import type { Figure } from "../charts/figure.js";
import { seriesFigure, type Series } from "../charts/series-figure.js";
import { label, measure, total } from "../feed/measures.js";
import { capital, moneyUnit, priceUnit } from "../format.js";
import { technologyColours } from "./technologies.js";
import { dailyTimeline, periodTimeline, summed, widest, type Span } from "./timeline.js";

type Days = readonly DayMessage[];

type Values = Series["values"];

/** Day-ahead and real-time energy prices have the same look on every chart. */
export function energyPriceSeries(dayAhead: Values, realTime?: Values): Series[] {
  if (!realTime) return [{ name: "Energy", colour: "text", shape: "line", values: dayAhead }];
  return [
    { name: "Day-ahead", colour: "text", shape: "line", values: dayAhead },
    { name: "Real-time", colour: "purple", shape: "line", width: 1.5, values: realTime },
  ];
}

export const hasNetwork = (days: Days): boolean => days[0]?.lines !== undefined;

export function priceFigure(run: RunMessage, days: Days, span: Span): Figure {
  const { axis, method, averaged } = periodTimeline(run, days, span);
  const realTime = run.rules.realTime ? averaged(days, (day) => day.realTimePrices?.energy ?? []) : undefined;
  return seriesFigure(
    "Prices",
    `${priceUnit(run)}, ${method}${hasNetwork(days) ? ", buses weighted by load" : ""}`,
    axis,
    [
      ...energyPriceSeries(
        averaged(days, ({ prices }) => prices.energy),
        realTime,
      ),
      { name: "Reserve", colour: "second", shape: "dashed", values: averaged(days, ({ prices }) => prices.reserve) },
    ],
  );
}

/** One for each technology, and for demand, whose forecast was wrong on any of the days. */
export function forecastFigures(run: RunMessage, days: Days, span: Span): Figure[] {
  const { axis, method, averaged } = periodTimeline(run, days, span);
  const spanned = days.slice(span.from - 1, span.to);
  type Read = (day: DayMessage) => readonly number[];
  const figure = (what: string, forecast: Read, actual: Read, more: Series[] = []): Figure =>
    seriesFigure(`${capital(what)}: forecast and actual`, `MW, ${method}`, axis, [
      ...more,
      { name: "Forecast", colour: "text", shape: "dashed", width: 1.5, values: averaged(days, forecast) },
      { name: "Actual", colour: "purple", shape: "line", values: averaged(days, actual) },
    ]);
  const missed = spanned.flatMap(({ technologies }) => technologies.filter(({ forecastMw }) => forecastMw));
  const figures = [...new Set(missed.map(({ technology }) => technology))].map((name) => {
    const read =
      (field: "forecastMw" | "availableMw" | "actualMw"): Read =>
      (day) =>
        day.technologies.find(({ technology }) => technology === name)?.[field] ?? [];
    const used: Series = { name: "Used", colour: "pale", shape: "area", values: averaged(days, read("actualMw")) };
    return figure(name, read("forecastMw"), read("availableMw"), [used]);
  });
  if (!spanned.some(({ actualDemandMw }) => actualDemandMw)) return figures;
  return [...figures, figure("demand", (day) => day.demandMw, actualDemand)];
}

const actualDemand = (day: DayMessage): readonly number[] => day.actualDemandMw ?? day.demandMw;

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
    { name: "Demand", colour: "text", shape: "line", width: 1.5, values: averaged(days, actualDemand) },
  ]);
}

type Daily = Omit<Series, "name" | "values"> & { readonly key: string };

/** The first measure gives the unit. */
const daily =
  (title: string, series: readonly Daily[]) =>
  (run: RunMessage, days: Days, span: Span): Figure => {
    const timeline = dailyTimeline(run, days, span);
    const { unit } = measure(series[0].key);
    const filled = series
      // Most pricing rules have none.
      .filter(({ key }) => key !== "transferPaid" || days.some(({ breakdown }) => breakdown[key] !== 0))
      .map((one) => ({ ...one, name: label(one.key), values: summed(timeline, days, (day) => total([day], one.key)) }));
    const method = `${unit === "money" ? moneyUnit(run) : unit}, total for each ${timeline.step}`;
    return seriesFigure(title, method, timeline.axis, filled, { whole: unit === "unit-days" });
  };

export const lostOpportunityFigure = daily("Lost opportunity", [
  { key: "lostOpportunity", colour: "lost", shape: "bar" },
  { key: "gapCost", colour: "text", shape: "dashed", width: 1.5 },
]);

export const paymentFigure = daily("Side payments", [
  { key: "upliftPaid", colour: "uplift", shape: "bar", stack: "paid" },
  { key: "amendmentPaid", colour: "amendment", shape: "bar", stack: "paid" },
  { key: "transferPaid", colour: "second", shape: "bar", stack: "paid" },
]);

export const deviationFigure = daily("Deviations", [{ key: "deviations", colour: "deviation", shape: "bar" }]);

export const scarcityFigure = daily("Scarcity", [
  { key: "unservedMwh", colour: "deviation", shape: "bar" },
  { key: "spilledMwh", colour: "second", shape: "bar" },
  { key: "shortReserveMwh", colour: "lost", shape: "bar" },
]);

export function gapFigure(run: RunMessage, days: Days, span: Span): Figure {
  const timeline = dailyTimeline(run, days, span);
  const method = timeline.step === "day" ? "each day" : "widest of each week";
  return seriesFigure("The solver's gap", `% of cost, ${method}`, timeline.axis, [
    { name: "Proven gap", colour: "lost", shape: "bar", values: widest(timeline, days, (day) => day.gap * 100) },
  ]);
}
