import { fixed } from "../base/fixed.js";
import type { RunSettings } from "../scenario/settings.js";
import type { RunTotals } from "../runs/run-thread.js";
import { plural } from "../base/plural.js";
import { gapText, plain, table } from "./print.js";

/** A run's totals, for people. */
export function runSummary(
  scenario: string,
  settings: RunSettings,
  { day, totals, breakdown, widestGap }: RunTotals,
): string {
  const money = (label: string, value: number): string[] => [label, fixed(value)];
  const ifAny = (label: string, value: number): string[][] => (Math.abs(value) < 0.005 ? [] : [money(label, value)]);
  const rows = [
    money("Production cost", totals.productionCost),
    money("System cost, with scarcity", totals.systemCost),
    ...(breakdown.bidValue === 0
      ? []
      : [money("Value of bids served", breakdown.bidValue), money("Welfare", breakdown.welfare)]),
    money("Consumers pay", totals.consumerPayment),
    money("  energy", breakdown.energyPaid),
    ...ifAny("  reserve", breakdown.reservePaid),
    ...ifAny("  transfers of the pricing rule", breakdown.transferPaid),
    money("  uplift", totals.upliftPaid),
    money("  amendments", totals.amendmentPaid),
    ...ifAny("  balancing", breakdown.balancingPaid),
    ...ifAny("  less charges", -breakdown.chargesCollected),
    ...ifAny("  less what goes back to bids", -breakdown.paidToBids),
    ...ifAny("  less the operator's deficit", -breakdown.deficit),
    money("Lost opportunity", totals.lostOpportunity),
    ...ifAny("  what better clearing could save, at most", breakdown.gapCost),
    money("Incentive left to deviate", totals.incentiveLeft),
    ["Deviations (unit-days)", fixed(totals.deviations, 0)],
    money("Deviated MWh", totals.deviatedMwh),
    money("Unserved MWh", totals.unservedMwh),
    money("Spilled MWh", totals.spilledMwh),
    money("Short reserve MWh", totals.shortReserveMwh),
    ["Widest clearing gap", gapText(widestGap)],
  ];
  const heading = `${scenario}: ${plural(day, "day")}, ${settings.pricing} prices, payment ${settings.payment}, strategy ${settings.strategy}`;
  const searched =
    breakdown.searched > 0
      ? [`On ${breakdown.searched} unit-days the best response was searched for, not proven: a better one may exist.`]
      : [];
  return [plain(heading), table(rows), ...searched].join("\n\n");
}
