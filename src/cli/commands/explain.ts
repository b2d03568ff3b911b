import type { Command } from "commander";
import { fixed } from "../../base/fixed.js";
import { InputError } from "../../base/input-error.js";
import { explainUnitDay, type Explanation } from "../../paper/explain.js";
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
  const hasReserve = periods.some((row) => row.reserveMw > 0 || row.preferredReserveMw > 0);
  const moved = periods.some((row) => row.actualOn !== row.on || row.actualMw !== row.dispatchedMw);
  const mw = (on: number, value: number): string => (on ? fixed(value) : "off");
  const only = (wanted: boolean, ...cells: string[]): string[] => (wanted ? cells : []);
  const lines = table(
    [
      [
        "Period",
        "Price",
        "Dispatch MW",
        "Preferred MW",
        ...only(moved, "Actual MW"),
        ...only(hasReserve, "Reserve price", "Reserve MW", "Preferred reserve"),
      ],
      ...periods.map((row) => [
        String(row.period),
        fixed(row.energyPrice),
        mw(row.on, row.dispatchedMw),
        mw(row.preferredOn, row.preferredMw),
        ...only(moved, mw(row.actualOn, row.actualMw)),
        ...only(hasReserve, fixed(row.reservePrice), fixed(row.reserveMw), fixed(row.preferredReserveMw)),
      ]),
    ],
    0,
  ).split("\n");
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
    .description("Tell one unit's day: its dispatch, what it would rather do, what binds, its payment and what ties.")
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
