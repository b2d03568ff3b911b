import type { Command } from "commander";
import { fixed } from "../../base/fixed.js";
import { InputError } from "../../base/input-error.js";
import { explainUnitDay, type ExplainedPeriod, type Explanation } from "../../paper/explain.js";
import { unitIndex } from "../../paper/published.js";
import type { DayResult } from "../../simulation/events.js";
import { addDaySource, gapCaveat, openDays } from "../day-source.js";
import { settingsFromFlags, wholeFlag } from "../flags.js";
import { note, plain, printJson, table } from "../print.js";
import { progress } from "../progress.js";

interface Flags {
  readonly day: number;
  readonly unit?: string;
  readonly json?: boolean;
}

function periodTable({ periods }: Explanation): string {
  const some = (wanted: (row: ExplainedPeriod) => unknown): boolean => periods.some(wanted);
  const hasReserve = some((row) => row.reserveMw > 0 || row.preferredReserveMw > 0);
  const moved = some((row) => row.actualOn !== row.on || row.actualMw !== row.dispatchedMw);
  const congested = some((row) => row.priceSplit?.congestion);
  const stores = some((row) => row.levelMwh !== undefined);
  const mw = (on: number, value: number): string => (on ? fixed(value) : "off");
  const all: [shown: boolean, heading: string, cell: (row: ExplainedPeriod) => string][] = [
    [true, "Period", (row) => String(row.period)],
    [true, "Price", (row) => fixed(row.energyPrice)],
    [congested, "Energy part", (row) => fixed(row.priceSplit!.energy)],
    [congested, "Congestion", (row) => fixed(row.priceSplit!.congestion)],
    [some((row) => row.realTimePrice !== undefined), "Real-time price", (row) => fixed(row.realTimePrice!)],
    [true, "Dispatch MW", (row) => mw(row.on, row.dispatchedMw)],
    [true, "Preferred MW", (row) => mw(row.preferredOn, row.preferredMw)],
    [moved, "Actual MW", (row) => mw(row.actualOn, row.actualMw)],
    [stores, "Level MWh", (row) => fixed(row.levelMwh!)],
    [stores && moved, "Actual level", (row) => fixed(row.actualLevelMwh!)],
    [hasReserve, "Reserve price", (row) => fixed(row.reservePrice)],
    [hasReserve, "Reserve MW", (row) => fixed(row.reserveMw)],
    [hasReserve, "Preferred reserve", (row) => fixed(row.preferredReserveMw)],
  ];
  const columns = all.filter(([shown]) => shown);
  const rows = periods.map((row) => columns.map(([, , cell]) => cell(row)));
  const lines = table([columns.map(([, heading]) => heading), ...rows], 0).split("\n");
  const limits = ["Limits that bind", ...periods.map((row) => row.limits.join(", "))];
  return lines.map((line, k) => `${line}  ${limits[k]}`.trimEnd()).join("\n");
}

function optionTable({ options }: Explanation): string {
  const charged = options.some(({ charge }) => charge > 0);
  return table([
    ["Choice", "Profit", "Side payment", ...(charged ? ["Charges"] : []), "Total", "Against following"],
    ...options.map(({ label, profit, payment, charge, total, verdict }) => [
      label,
      ...[profit, payment, ...(charged ? [charge] : []), total].map((value) => fixed(value)),
      verdict === "follows" ? "" : verdict,
    ]),
  ]);
}

function mostLost({ units }: DayResult): string {
  const { name } = units.reduce((most, unit) => (unit.lostOpportunity > most.lostOpportunity ? unit : most)).offer;
  note(`No unit loses more of an opportunity than ${name}. Choose another with --unit.`);
  return name;
}

export function register(command: Command): void {
  addDaySource(command)
    .description(
      "Tell one unit's day: its dispatch and price, what it would rather do, why it did or did not, and its settlements.",
    )
    .option("--unit <name>", "the unit (default: the one with the largest lost opportunity)")
    .option("--day <n>", "the day", wholeFlag(1), 1)
    .option("--json", "print one JSON document")
    .action(async (path: string, flags: Flags) => {
      const source = await openDays(path, settingsFromFlags(flags));
      const { days, payment, paymentOptions } = source.settings;
      if (flags.day > days)
        throw new InputError({ place: "--day", message: `there is no day ${flags.day}`, remedy: `Give 1 to ${days}.` });
      if (flags.unit !== undefined) unitIndex(source.unitNames, flags.unit);
      const found: DayResult[] = [];
      const line = progress();
      line.show(`Running to day ${flags.day}`);
      await source.visit(flags.day, flags.day, (day) => found.push(day)).finally(line.done);
      const explanation = await explainUnitDay(found[0], flags.unit ?? mostLost(found[0]), payment, paymentOptions);
      const { gapCost } = found[0].breakdown;
      if (flags.json) return printJson({ ...explanation, gapCost });
      console.log(
        [
          explanation.sentences.map(plain).join("\n"),
          ...gapCaveat(gapCost),
          periodTable(explanation),
          optionTable(explanation),
        ].join("\n\n"),
      );
    });
}
