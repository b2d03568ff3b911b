import type { JSX } from "preact";
import type { DayMessage, RunMessage } from "../../../src/feed/protocol.js";
import { knownTotal, labelWithUnit, measure, total } from "../feed/measures.js";
import { exact, moneyNote, rounded } from "../format.js";
import { Card } from "./card.js";
import { Facts } from "./facts.js";

const PAID = ["energyPaid", "reservePaid", "transferPaid", "upliftPaid", "amendmentPaid", "balancingPaid"];
const DEDUCTED = ["chargesCollected", "paidToBids", "deficit"];

/** Those that are not zero are shown. */
const BESIDE = [
  ...["unservedCost", "unrecoveredCost", "incentiveLeft", "congestionRent", "networkLostOpportunity", "overloadMwh"],
  ...["forcedLosses", "realTimeUplift", "forecastErrorMwh", "deviationGainHoped", "deviationGain"],
  ...["regulationMwh", "mitigated", "cappedOffers", "limitedDays"],
];

/** The parts that add up to what consumers pay, and the figures that a bill does not show. */
export function Bill({ run, days }: { run: RunMessage; days: readonly DayMessage[] }): JSX.Element {
  const shown = (key: string): boolean => Math.abs(knownTotal(days, key) ?? 0) >= 0.005;
  const fact = (key: string, sign = 1): [string, JSX.Element] => [
    labelWithUnit(key),
    <data value={sign * total(days, key)} title={measure(key).meaning}>
      {(measure(key).unit === "money" ? exact : rounded)(sign * total(days, key))}
    </data>,
  ];
  const parts = [...PAID.filter(shown).map((key) => fact(key)), ...DEDUCTED.filter(shown).map((key) => fact(key, -1))];
  const beside = BESIDE.filter(shown).map((key) => fact(key));
  return (
    <div class={beside.length > 0 ? "grid" : ""}>
      <Card title="The bill" lead={`The parts add up to the last figure.${moneyNote(run)}`}>
        <Facts facts={[...parts, fact("consumerPayment")]} />
      </Card>
      {beside.length > 0 && (
        <Card title="Beside the bill" lead="Point at a figure for its meaning.">
          <Facts facts={beside} />
        </Card>
      )}
    </div>
  );
}
