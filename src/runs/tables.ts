// The tables of `uplift export`. Scripts rely on the columns' order, so a new column goes at the end.
import { days, ledger, periods } from "./tables/market.js";
import { busPeriods, linePeriods } from "./tables/network.js";
import { unitDays, unitPeriods } from "./tables/units.js";

export const EXPORT_TABLES = {
  days,
  periods,
  "unit-days": unitDays,
  "unit-periods": unitPeriods,
  "bus-periods": busPeriods,
  "line-periods": linePeriods,
  ledger,
} as const;

export type TableName = keyof typeof EXPORT_TABLES;
