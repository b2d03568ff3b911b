import { sum } from "../../market/schedule.js";
import { BREAKDOWN, LATER_BREAKDOWN, TOTALS, type MeasureKey } from "../../simulation/measures.js";
import { figureOf } from "../../simulation/totals.js";
import type { DaySummary } from "../summary.js";
import { date, each, instant, periodTable, table, type Cell } from "./table.js";

const figures = (measures: object) => each<DaySummary, MeasureKey>(Object.keys(measures) as MeasureKey[], figureOf);

export const days = table<DaySummary>((run, day) => [run.summaries[day - 1]], {
  day: ({ day }) => day,
  ...figures(TOTALS),
  date: ({ date }) => date,
  ...figures(BREAKDOWN),
  gap: ({ gap }) => gap,
  balancingGap: ({ balancingGap }) => balancingGap,
  dualGap: ({ dualGap }) => dualGap,
  warnings: ({ warnings }) => warnings.join(" | "),
  rulebook: ({ rulebook = "paper" }) => rulebook,
  ...figures(LATER_BREAKDOWN),
});

export const periods = periodTable(() => [{}], {
  date,
  periodHours: ({ day }) => day.periodHours,
  energyPrice: ({ day, t }) => day.pricing.prices.energy[t],
  reservePrice: ({ day, t }) => day.pricing.prices.reserve[t],
  demandMw: ({ day, t }) => day.demandMw[t],
  requiredReserveMw: ({ day, t }) => day.reserveMw[t],
  dispatchedMw: ({ day, t }) => sum(day.units.map(({ dispatch }) => dispatch.outputMw[t])),
  actualMw: ({ day, t }) => sum(day.units.map(({ actual }) => actual.outputMw[t])),
  unservedMw: ({ day, t }) => day.scarcity.unservedMw[t],
  spilledMw: ({ day, t }) => day.scarcity.spilledMw[t],
  shortReserveMw: ({ day, t }) => day.clearedScarcity.shortReserveMw[t],
  instant,
  realTimePrice: ({ day, t }) => day.realTime?.prices.energy[t],
  realTimeReservePrice: ({ day, t }) => day.realTime?.prices.reserve[t],
  actualDemandMw: ({ day, t }) => (day.realTime ?? day).demandMw[t],
  regulationMw: ({ day, t }) => day.regulation?.mw[t] ?? 0,
  overloadMw: ({ day, t }) => day.scarcity.overloadMw?.[t] ?? 0,
});

export const ledger = table(
  (run, n) => {
    const { day, date, ledger } = run.readDay(n);
    return ledger.map((line) => ({ day, date, ...line }));
  },
  each(["day", "kind", "payer", "payee", "amount", "date"], (line: Record<string, Cell>, field) => line[field]),
);
