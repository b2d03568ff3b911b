import { pricesAt, sum, type Schedule } from "../../market/schedule.js";
import { PAYMENT_KINDS } from "../../settlement/account.js";
import type { DayResult, UnitDay } from "../../simulation/events.js";
import type { StoredRun } from "../open.js";
import { date, each, instant, periodTable, table } from "./table.js";

type UnitRow = { readonly day: DayResult; readonly unit: UnitDay };

function unitRows(run: StoredRun, n: number): UnitRow[] {
  const day = run.readDay(n);
  return day.units.map((unit) => ({ day, unit }));
}

const mwh = ({ outputMw }: Schedule, { periodHours }: DayResult): number => sum(outputMw) * periodHours;

export const unitDays = table<UnitRow>(unitRows, {
  day: ({ day }) => day.day,
  unit: ({ unit }) => unit.truth.name,
  ...each(["owner", "technology", "kind"], ({ unit }: UnitRow, field) => unit.truth[field]),
  date,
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
  bus: ({ unit }) => unit.truth.bus,
  ...each(
    ["strategy", "reason", "hopedGain", "rehearsedGain", "realisedGain"],
    ({ unit }: UnitRow, field) => unit[field],
  ),
  // A unit leaves these out where they are 0. They are missing only where the whole day lacks them.
  ...each(["unrecoveredCost", "forfeited", "realTimeUplift"], ({ day, unit }: UnitRow, field) =>
    day.breakdown[field] === undefined ? undefined : (unit[field] ?? 0),
  ),
  forcedLoss: ({ unit }) => unit.account.forcedLoss ?? 0,
  mitigated: ({ unit }) => Number(unit.mitigation?.mitigated ?? false),
  closingMwh: ({ unit }) => unit.levelMwh?.at(-1),
});

export const unitPeriods = periodTable(
  ({ units, pricing, realTime }) =>
    units.map((unit) => ({
      unit,
      prices: pricesAt((unit.revenue ?? pricing).prices, unit.offer),
      realTimePrices: realTime && pricesAt(realTime.prices, unit.offer),
    })),
  {
    unit: ({ unit }) => unit.truth.name,
    on: ({ unit, t }) => unit.dispatch.on[t],
    dispatchedMw: ({ unit, t }) => unit.dispatch.outputMw[t],
    actualMw: ({ unit, t }) => unit.actual.outputMw[t],
    energyPrice: ({ prices, t }) => prices.energy[t],
    actualOn: ({ unit, t }) => unit.actual.on[t],
    dispatchedReserveMw: ({ unit, t }) => unit.dispatch.reserveMw[t],
    actualReserveMw: ({ unit, t }) => unit.actual.reserveMw[t],
    reservePrice: ({ prices, t }) => prices.reserve[t],
    preferredMw: ({ unit, t }) => unit.preferred.outputMw[t],
    date,
    instant,
    realTimePrice: ({ realTimePrices, t }) => realTimePrices?.energy[t],
    levelMwh: ({ unit, t }) => unit.levelMwh?.[t],
  },
);
