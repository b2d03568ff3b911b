// The tables of `uplift export`. Scripts rely on the columns' order, so a new column goes at the end.
import { sum, type Schedule } from "../market/schedule.js";
import { PAYMENT_KINDS } from "../settlement/account.js";
import type { DayResult, UnitDay } from "../simulation/events.js";
import { TOTALS_FIELDS } from "../simulation/totals.js";
import type { StoredRun } from "./open.js";
import type { DaySummary } from "./summary.js";

/** Null and undefined are empty cells. */
export type Cell = string | number | null | undefined;

export interface ExportTable {
  readonly columns: readonly string[];
  /** One day's rows. */
  rows(run: StoredRun, day: number): Cell[][];
}

type Columns<Row> = Readonly<Record<string, (row: Row) => Cell>>;

function table<Row>(rowsOf: (run: StoredRun, day: number) => readonly Row[], columns: Columns<Row>): ExportTable {
  const cells = Object.values(columns);
  return {
    columns: Object.keys(columns),
    rows: (run, day) => rowsOf(run, day).map((row) => cells.map((cell) => cell(row))),
  };
}

function each<Row, Name extends string>(
  names: readonly Name[],
  cell: (row: Row, name: Name) => Cell,
  suffix = "",
): Columns<Row> {
  return Object.fromEntries(names.map((name) => [name + suffix, (row: Row) => cell(row, name)]));
}

const BREAKDOWN_FIELDS = [
  "energyPaid",
  "reservePaid",
  "transferPaid",
  "balancingPaid",
  "chargesCollected",
  "paidToBids",
  "deficit",
  "bidValue",
  "welfare",
  "makeWhole",
  "localLostOpportunity",
  "demandMwh",
  "gapCost",
  "searched",
] as const;

const days = table<DaySummary>((run, day) => [run.summaries[day - 1]], {
  day: ({ day }) => day,
  ...each(TOTALS_FIELDS, ({ totals }: DaySummary, field) => totals[field]),
  date: ({ date }) => date,
  ...each(BREAKDOWN_FIELDS, ({ breakdown }: DaySummary, field) => breakdown[field]),
  gap: ({ gap }) => gap,
  balancingGap: ({ balancingGap }) => balancingGap,
  dualGap: ({ dualGap }) => dualGap,
  warnings: ({ warnings }) => warnings.join(" | "),
});

const periods = table<{ day: DayResult; t: number }>(
  (run, n) => {
    const day = run.readDay(n);
    return day.demandMw.map((_, t) => ({ day, t }));
  },
  {
    day: ({ day }) => day.day,
    period: ({ t }) => t + 1,
    date: ({ day }) => day.date,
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
  },
);

type UnitRow = { readonly day: DayResult; readonly unit: UnitDay };

function unitRows(run: StoredRun, n: number): UnitRow[] {
  const day = run.readDay(n);
  return day.units.map((unit) => ({ day, unit }));
}

const mwh = ({ outputMw }: Schedule, { periodHours }: DayResult): number => sum(outputMw) * periodHours;

const unitDays = table<UnitRow>(unitRows, {
  day: ({ day }) => day.day,
  unit: ({ unit }) => unit.truth.name,
  ...each(["owner", "technology", "kind"], ({ unit }: UnitRow, field) => unit.truth[field]),
  date: ({ day }) => day.date,
  dispatchedMwh: ({ day, unit }) => mwh(unit.dispatch, day),
  actualMwh: ({ day, unit }) => mwh(unit.actual, day),
  ...each(
    [
      "deviated",
      "deviatedMwh",
      "profit",
      "maxProfit",
      "lostOpportunity",
      "localLostOpportunity",
      "makeWhole",
      "incentiveLeft",
    ],
    ({ unit }: UnitRow, field) => Number(unit[field]),
  ),
  ...each(PAYMENT_KINDS, ({ unit }: UnitRow, kind) => unit.account[kind], "Paid"),
  ...each(["trueCost", "settledProfit", "searched"], ({ unit }: UnitRow, field) => Number(unit[field])),
});

const unitPeriods = table<UnitRow & { t: number }>(
  (run, n) => {
    const day = run.readDay(n);
    return day.demandMw.flatMap((_, t) => day.units.map((unit) => ({ day, unit, t })));
  },
  {
    day: ({ day }) => day.day,
    period: ({ t }) => t + 1,
    unit: ({ unit }) => unit.truth.name,
    on: ({ unit, t }) => unit.dispatch.on[t],
    dispatchedMw: ({ unit, t }) => unit.dispatch.outputMw[t],
    actualMw: ({ unit, t }) => unit.actual.outputMw[t],
    energyPrice: ({ day, t }) => day.pricing.prices.energy[t],
    actualOn: ({ unit, t }) => unit.actual.on[t],
    dispatchedReserveMw: ({ unit, t }) => unit.dispatch.reserveMw[t],
    actualReserveMw: ({ unit, t }) => unit.actual.reserveMw[t],
    reservePrice: ({ day, t }) => day.pricing.prices.reserve[t],
    preferredMw: ({ unit, t }) => unit.preferred.outputMw[t],
    date: ({ day }) => day.date,
  },
);

const ledger = table(
  (run, n) => {
    const { day, date, ledger } = run.readDay(n);
    return ledger.map((line) => ({ day, date, ...line }));
  },
  each(["day", "kind", "payer", "payee", "amount", "date"], (line: Record<string, Cell>, field) => line[field]),
);

export const EXPORT_TABLES = { days, periods, "unit-days": unitDays, "unit-periods": unitPeriods, ledger } as const;

export type TableName = keyof typeof EXPORT_TABLES;
