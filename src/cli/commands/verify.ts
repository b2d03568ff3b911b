import type { Command } from "commander";
import { fixed } from "../../base/fixed.js";
import { findPlugin } from "../../base/plugin.js";
import { sum } from "../../market/schedule.js";
import type { SystemWide } from "../../paper/system-wide.js";
import { Verification, type ConditionCount } from "../../paper/verification.js";
import { checkDay, loadPayment, type LoadedPayment } from "../../paper/verify.js";
import { pricingRules } from "../../pricing/table.js";
import { payments } from "../../payments/table.js";
import { incompatibility } from "../../simulation/design.js";
import { addDaySource, gapCaveat, openDays, type DaySource } from "../day-source.js";
import { settingsFromFlags } from "../flags.js";
import { plain, printJson, table } from "../print.js";
import { progress } from "../progress.js";

const CONDITIONS = { 2: "(2) nothing earns more than P+", 3: "(3) following earns P+", 4: "(4) never negative" };

async function paymentsToCheck({ settings, namesPayment }: DaySource): Promise<LoadedPayment[]> {
  if (namesPayment) return [await loadPayment(settings.payment, settings.paymentOptions)];
  const rule = await findPlugin(pricingRules, settings.pricing);
  const families = payments.entries.filter((entry) => entry.amendment && !incompatibility(rule, entry));
  return Promise.all(families.map((family) => loadPayment(family)));
}

function verdict({ condition, broken, proved, sampled }: ConditionCount, notes: Verification["notes"]): string {
  if (broken > 0) return `BROKEN on ${broken}`;
  const holds = notes.some(({ canBreak }) => canBreak.includes(condition)) ? "holds at day-ahead prices" : "holds";
  if (sampled === 0) return `${holds}, proved`;
  return proved === 0 ? `${holds}, sampled` : `${holds}, sampled on ${sampled}`;
}

function breach(payment: string, { worst }: ConditionCount): string {
  const { condition, day, unit, margin, schedule, profit, maxProfit } = worst;
  const rows = schedule.on.map((on, t) => [
    String(t + 1),
    on ? "on" : "off",
    fixed(schedule.outputMw[t], 4),
    fixed(schedule.reserveMw[t], 4),
  ]);
  return [
    plain(`${payment} breaks (${condition}) by ${fixed(-margin, 4)} for ${unit} on day ${day}.`),
    `${condition === 3 ? "The dispatch" : "This schedule"} earns ${fixed(profit, 4)} and is paid ${fixed(worst.payment, 4)}, and P+ is ${fixed(maxProfit, 4)}:`,
    table([["Period", "Status", "Output MW", "Reserve MW"], ...rows], 0),
  ].join("\n");
}

function marketTable(results: readonly Verification[], days: number, gapCost: number): string[] {
  if (results.some(({ systemWide }) => systemWide.length < days))
    return [
      "Section IV is left out: it needs a pricing rule that pays no more than prices, and a network whose limits hold and bound its rent.",
    ];
  const rows = results.map(({ payment, systemWide }) => {
    const total = (figure: (day: SystemWide) => number): string => fixed(sum(systemWide.map(figure)));
    return [
      payment,
      total(({ before }) => before.dualityGap),
      total(({ after }) => after.dualityGap),
      total(({ before }) => before.uplift),
      total(({ after }) => after.uplift),
      total(({ paid }) => paid),
      total(({ lumpSums }) => lumpSums),
      total(({ amended }) => amended.dualityGap),
    ];
  });
  const head = [
    "Payment",
    "Gap before",
    "Gap after",
    "Uplift before",
    "Uplift after",
    "Paid instead",
    "As lump sums",
    "Gap of (9)",
  ];
  const caption =
    "The duality gap at these prices, and uplift, as the system-wide constraint's multiplier goes from 0 to 1";
  return [`${caption}\n${table([head, ...rows])}`, ...gapCaveat(gapCost)];
}

function summary({ name, settings }: DaySource, results: readonly Verification[], gapCost: number): string {
  const rows = results.flatMap(({ payment, conditions, notes }) =>
    conditions.map((count, k) => [
      k === 0 ? payment : "",
      CONDITIONS[count.condition],
      verdict(count, notes),
      fixed(count.worst.margin, 4),
    ]),
  );
  const sampled = results.filter(({ conditions }) => conditions.some((count) => count.sampled > 0));
  return [
    plain(
      `${name}: ${fixed(results[0].unitDays, 0)} unit-days, ${settings.pricing} prices, ${settings.rulebook ?? "paper"} rulebook. P+ is a unit's maximum profit before any side payment.`,
    ),
    table([["Payment", "Condition", "Result", "Worst margin"], ...rows], 3),
    ...sampled.map(({ payment, schedulesTried }) =>
      plain(`${payment} was tried at ${fixed(schedulesTried, 0)} schedules. That is no proof: another may break it.`),
    ),
    ...new Set(results.flatMap(({ notes }) => notes.map(({ text }) => text))),
    ...marketTable(results, settings.days, gapCost),
    ...results.flatMap(({ payment, conditions }) =>
      conditions.filter(({ broken }) => broken > 0).map((count) => breach(payment, count)),
    ),
  ].join("\n\n");
}

export function register(command: Command): void {
  addDaySource(command)
    .description(
      "Check the paper's conditions (2)-(4) for every unit and day, and exit with 1 if one is broken. " +
        "Where neither --payment, the scenario nor the stored run names a payment, check every amendment family.",
    )
    .option("--json", "print one JSON document")
    .action(async (path: string, flags: { json?: boolean }) => {
      const source = await openDays(path, settingsFromFlags(flags), "indicator");
      const loaded = await paymentsToCheck(source);
      const results = loaded.map(({ rule }) => new Verification(rule.name));
      const { days } = source.settings;
      const line = progress();
      let gapCost = 0;
      await source
        .visit(1, days, (day) => {
          checkDay(day, loaded).forEach((check, k) => results[k].add(check));
          gapCost += day.breakdown.gapCost;
          line.show(`Day ${day.day} of ${days}`);
        })
        .finally(line.done);
      const holds = results.every((result) => result.holds);
      if (flags.json)
        printJson({ holds, rulebook: source.settings.rulebook ?? "paper", days, gapCost, payments: results });
      else console.log(summary(source, results, gapCost));
      if (!holds) process.exitCode = 1;
    });
}
