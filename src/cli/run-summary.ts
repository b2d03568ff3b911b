// A run's result, for people.
import { fixed } from "../base/fixed.js";
import { plural } from "../base/plural.js";
import type { CongestedLine } from "../runs/congestion.js";
import type { RunTotals } from "../runs/run-thread.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings } from "../scenario/settings.js";
import { MEASURES, type MeasureKey } from "../simulation/measures.js";
import { figureOf } from "../simulation/totals.js";
import { workLimitText } from "./gap-caveat.js";
import { lineTable } from "./line-table.js";
import { gapText, plain, table } from "./print.js";

const MOST_LISTED = 5;

function figureRows(run: RunTotals, { realTime }: RunSettings): string[][] {
  const value = (key: MeasureKey): number => figureOf(run, key) ?? 0;
  const row = (key: MeasureKey, label = MEASURES[key].label, amount = value(key)): string[][] => {
    const { unit } = MEASURES[key];
    return [[label, unit === "share" ? gapText(amount) : fixed(amount, unit.endsWith("days") ? 0 : 2)]];
  };
  const ifAny = (key: MeasureKey, label?: string, sign = 1): string[][] =>
    Math.abs(value(key)) < 0.005 ? [] : row(key, label, sign * value(key));
  const namedParts = value("realTimeUplift") + value("regulationCost");
  return [
    row("productionCost"),
    row("systemCost", "System cost, with scarcity"),
    value("bidValue") === 0 ? [] : [...row("bidValue", "Value of bids served"), ...row("welfare")],
    row("consumerPayment"),
    row("energyPaid", "  energy"),
    ifAny("reservePaid", "  reserve"),
    ifAny("transferPaid", "  transfers of the pricing rule"),
    row("upliftPaid", "  uplift"),
    ifAny("forcedLosses", "    of which for forced losses"),
    row("amendmentPaid", "  amendments"),
    ifAny("balancingPaid", realTime ? "  real time" : "  balancing"),
    Math.abs(namedParts) < 0.005
      ? []
      : row("balancingPaid", "    of which units' differences", value("balancingPaid") - namedParts),
    ifAny("realTimeUplift", "    of which real-time uplift"),
    ifAny("regulationCost", "    of which regulation"),
    ifAny("chargesCollected", "  less charges", -1),
    ifAny("paidToBids", "  less what goes back to bids", -1),
    ifAny("deficit", "  less the operator's deficit", -1),
    ifAny("unservedCost", "Cost of unserved load, not in that bill"),
    ifAny("congestionRent", "Congestion rent, returned to consumers"),
    ifAny("unrecoveredCost", "Offered cost not recovered"),
    row("lostOpportunity"),
    ifAny("gapCost", "  what better clearing could save, at most"),
    ifAny("networkLostOpportunity"),
    row("incentiveLeft", "Incentive left to deviate"),
    row("deviations", "Deviations (unit-days)"),
    ifAny("misses", "  of which only control error"),
    ifAny("deviationGainHoped", "  gain that deviators hoped for"),
    ifAny("deviationGain", "  gain that they realised"),
    row("deviatedMwh", "Deviated MWh"),
    ifAny("regulationMwh", "Regulation MWh"),
    ifAny("forecastErrorMwh", "Forecast error MWh"),
    ifAny("mitigated", "Offers mitigated (unit-days)"),
    ifAny("cappedOffers", "Offers capped (unit-days)"),
    row("unservedMwh", "Unserved MWh"),
    row("spilledMwh", "Spilled MWh"),
    ifAny("overloadMwh", "Overload MWh"),
    row("shortReserveMwh", "Short reserve MWh"),
    ifAny("realTimeShortReserveMwh", `  after ${realTime ? "real time" : "balancing"}`),
    row("widestGap", "Widest clearing gap"),
    value("widestBalancingGap") < 1e-9 ? [] : row("widestBalancingGap", realTime ? undefined : "Widest balancing gap"),
    ifAny("balancingGapCost", "  what closing those gaps could save, at most"),
  ].flat();
}

function lessonTable({ lessons }: RunTotals): string[] {
  if (lessons.length === 0) return [];
  const gaming = lessons.filter(({ truthful }) => !truthful).sort((a, b) => b.meanProfit - a.meanProfit);
  const rows = gaming
    .slice(0, MOST_LISTED)
    .map(({ units, best, settled, meanProfit }) => [
      units.join(", "),
      settled ? best : `${best} (still exploring)`,
      fixed(meanProfit),
    ]);
  const heading = `So far ${gaming.length} of ${plural(lessons.length, "learner")} did best with an offer other than the truth.`;
  return [heading, ...(rows.length > 0 ? [table([["Units", "Best so far", "Mean daily profit"], ...rows], 2)] : [])];
}

function caveats(run: RunTotals, settings: RunSettings): string[] {
  const { searched, limitedDays = 0 } = run.breakdown;
  const { realTime } = settings;
  const widest = Math.max(figureOf(run, "widestGap") ?? 0, figureOf(run, "widestBalancingGap") ?? 0);
  return [
    searched > 0 &&
      `On ${plural(searched, "unit-day")} the best response was searched for, not proven${realTime ? ", or was not rehearsed" : ""}: a better one may exist.`,
    limitedDays > 0 &&
      `On ${plural(limitedDays, "day")} ${workLimitText(widest, settings)}. The result is not exact, and the gaps above are proven bounds.`,
  ].filter((caveat) => caveat !== false);
}

export function runSummary(
  { name, currency }: Scenario,
  settings: RunSettings,
  run: RunTotals,
  lines: readonly CongestedLine[],
): string {
  const { pricing, payment, strategy, rulebook } = settings;
  const design = `${pricing} prices, payment ${payment}, strategy ${strategy}, rulebook ${rulebook}`;
  const heading = `${name}: ${plural(run.day, "day")}, ${design}${currency ? `, in ${currency}` : ""}`;
  return [
    plain(heading),
    table(figureRows(run, settings)),
    ...lineTable(lines),
    ...lessonTable(run),
    ...caveats(run, settings),
  ].join("\n\n");
}
