// Gathers days and periods into the points of a chart. What a point does with several values depends on what they are.
import type { DayMessage, RunMessage } from "../../../src/feed/protocol.js";
import type { Axis } from "../charts/series-figure.js";
import { capital, periodName, sum } from "../format.js";
import { dayLink } from "../route.js";

export const ZOOMS = ["auto", "period", "day", "week"] as const;
export type Zoom = (typeof ZOOMS)[number];

/** The days that the charts cover, and how much time one point stands for. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly zoom: Zoom;
}

const MOST_PERIOD_POINTS = 1500;
const MOST_DAY_POINTS = 120;

type Days = readonly DayMessage[];

interface Timeline {
  readonly axis: Axis;
  /** Such as "hour" or "week". */
  readonly step: string;
  /** Each point's days, which are none if it has not been run yet. */
  groups(days: Days): Days[];
}

export const dayName = ({ day, date }: Pick<DayMessage, "day" | "date">): string =>
  date ? `Day ${day} (${date})` : `Day ${day}`;

function byDays(run: RunMessage, days: Days, { from, to }: Span, size: number): Timeline {
  const firsts = Array.from({ length: Math.ceil((to - from + 1) / size) }, (_, k) => from + k * size);
  const last = (first: number): number => Math.min(first + size - 1, to);
  // A week that is only partly run is named by the days that it has.
  const lastRun = (first: number): number => (first > days.length ? last(first) : Math.min(last(first), days.length));
  return {
    step: size === 1 ? "day" : "week",
    axis: {
      name: "Day",
      labels: firsts.map((day) =>
        lastRun(day) > day ? `Days ${day}–${lastRun(day)}` : dayName(days[day - 1] ?? { day }),
      ),
      ticks: firsts.map(String),
      links: firsts.filter((day) => day <= days.length).map((day) => dayLink(run.id, day)),
    },
    groups: (of) => firsts.map((first) => of.slice(first - 1, last(first))),
  };
}

/** For figures that a day has one of. */
export function dailyTimeline(run: RunMessage, days: Days, span: Span): Timeline {
  const weekly = span.zoom === "week" || (span.zoom === "auto" && span.to - span.from + 1 > MOST_DAY_POINTS);
  return byDays(run, days, span, weekly ? 7 : 1);
}

/** Money, energy and counts add up. */
export function summed(timeline: Timeline, days: Days, figure: (day: DayMessage) => number): (number | null)[] {
  return timeline.groups(days).map((group) => (group.length > 0 ? sum(group.map(figure)) : null));
}

/** A gap is a bound, so several days have the widest of theirs. */
export function widest(timeline: Timeline, days: Days, figure: (day: DayMessage) => number): (number | null)[] {
  return timeline.groups(days).map((group) => (group.length > 0 ? Math.max(...group.map(figure)) : null));
}

/** The periods of one day. */
export function periodAxis({ periods, periodHours }: RunMessage): Axis {
  const name = capital(periodName(periodHours));
  const ticks = Array.from({ length: periods }, (_, t) => String(t + 1));
  return { name, ticks, labels: ticks.map((t) => `${name} ${t}`) };
}

interface PeriodTimeline {
  readonly axis: Axis;
  /** How the values were gathered, such as "mean of each day". */
  readonly method: string;
  /** Prices and power are averaged over time, never added. */
  averaged(days: Days, series: (day: DayMessage) => readonly number[]): (number | null)[];
}

/** For figures that each period has one of. */
export function periodTimeline(run: RunMessage, days: Days, span: Span): PeriodTimeline {
  const { from, to, zoom } = span;
  const points = (to - from + 1) * run.periods;
  if (zoom === "day" || zoom === "week" || (zoom === "auto" && points > MOST_PERIOD_POINTS)) {
    const { axis, step, groups } = byDays(run, days, span, zoom === "week" ? 7 : 1);
    const mean = (values: readonly number[]): number | null => (values.length > 0 ? sum(values) / values.length : null);
    return {
      axis,
      method: `mean of each ${step}`,
      averaged: (of, series) => groups(of).map((g) => mean(g.flatMap(series))),
    };
  }
  const period = periodName(run.periodHours);
  const places = Array.from({ length: points }, (_, k) => ({
    day: from + Math.floor(k / run.periods),
    t: k % run.periods,
  }));
  const oneDay = from === to;
  return {
    method: `each ${period}`,
    axis: {
      name: oneDay ? capital(period) : "Day",
      labels: places.map(({ day, t }) => `${dayName(days[day - 1] ?? { day })}, ${period} ${t + 1}`),
      ticks: places.map(({ day, t }) => (oneDay ? String(t + 1) : t === 0 ? String(day) : "")),
      links: places.filter(({ day }) => day <= days.length).map(({ day }) => dayLink(run.id, day)),
    },
    averaged: (of, series) => places.map(({ day, t }) => (day <= of.length ? (series(of[day - 1])[t] ?? null) : null)),
  };
}
