// The few figures that say what happened, and the sentences that explain them.
import type { JSX } from "preact";
import type { DayMessage, Totals } from "../../../src/feed/protocol.js";
import { Swatch } from "../charts/chart.js";
import { exact, gapText, plural, rounded, sum } from "../format.js";
import { Notice } from "./notice.js";

type Days = readonly DayMessage[];

export const total = (days: Days, field: keyof Totals): number => sum(days.map(({ totals }) => totals[field]));
export const gapCost = (days: Days): number => sum(days.map(({ breakdown }) => breakdown.gapCost));
const widestGap = (days: Days): number => days.reduce((widest, { gap }) => Math.max(widest, gap), 0);

function Tile(props: { label: string; value: number; note?: string; colour?: string }): JSX.Element {
  const { label, value, note, colour } = props;
  return (
    <div class="tile">
      <dt>
        {colour && <Swatch colour={colour} />}
        {label}
      </dt>
      <dd>
        <data value={value} title={exact(value)} style={{ "--digits": rounded(value).length }}>
          {rounded(value)}
        </data>
        {note && <small>{note}</small>}
      </dd>
    </div>
  );
}

export function Tiles({ days }: { days: Days }): JSX.Element {
  const of = (field: keyof Totals): number => total(days, field);
  const gap = gapCost(days);
  return (
    <dl class="tiles">
      <Tile label="Consumers pay" value={of("consumerPayment")} note={`system cost ${rounded(of("systemCost"))}`} />
      <Tile
        label="Lost opportunity"
        colour="lost"
        value={of("lostOpportunity")}
        note={widestGap(days) === 0 ? "no clearing gap" : `clearing gap ${rounded(gap)}`}
      />
      <Tile label="Uplift paid" colour="uplift" value={of("upliftPaid")} note="as lump sums" />
      <Tile label="Amendments paid" colour="amendment" value={of("amendmentPaid")} note="as part of revenue" />
      <Tile
        label="Deviations"
        colour="deviation"
        value={of("deviations")}
        note={`unit-days, ${rounded(of("deviatedMwh"))} MWh`}
      />
      <Tile label="Unserved MWh" value={of("unservedMwh")} note={`${rounded(of("spilledMwh"))} spilled`} />
    </dl>
  );
}

/** What the clearing gap says about these days' lost opportunity. It is a bound only at convex hull prices. */
function gapCaveat(days: Days, pricing: string): string | undefined {
  const [gap, lost] = [gapCost(days), total(days, "lostOpportunity")];
  if (widestGap(days) === 0 || lost === 0) return undefined;
  if (pricing !== "convex-hull") return `the clearing gap is ${rounded(gap)}, and can move that by more`;
  return `the clearing gap could explain ${gap < lost - 0.005 ? `up to ${rounded(gap)}` : "all"} of that`;
}

/** To stand beside single units' lost opportunity, among which the gap cannot be divided. */
export function gapSentence(day: DayMessage, pricing: string): string | undefined {
  const caveat = gapCaveat([day], pricing);
  return (
    caveat && `All units together lost an opportunity of ${rounded(day.totals.lostOpportunity)} on this day: ${caveat}.`
  );
}

export function Story({ days, pricing }: { days: Days; pricing: string }): JSX.Element {
  const caveat = gapCaveat(days, pricing);
  const [lost, uplift, amendments, deviations, left] = (
    ["lostOpportunity", "upliftPaid", "amendmentPaid", "deviations", "incentiveLeft"] as const
  ).map((field) => total(days, field));
  return (
    <p class="story">
      {lost > 0 ? (
        <>
          At these prices, units could have earned <b>{rounded(lost)}</b> more by ignoring the operator's dispatch
          {caveat && ` (${caveat})`}.
        </>
      ) : (
        "At these prices, no unit could have earned more by ignoring the operator's dispatch."
      )}{" "}
      {uplift === 0 && amendments === 0 ? (
        "They got no side payment"
      ) : (
        <>
          They were paid <b class="uplift">{rounded(uplift)}</b> in uplift and{" "}
          <b class="amendment">{rounded(amendments)}</b> in amendments
        </>
      )}
      {left > 0 && left < lost - 0.005 && `, which left ${rounded(left)} to gain`}
      {deviations > 0 ? (
        <>
          , and deviated on <b class="deviation">{plural(deviations, "unit-day")}</b>.
        </>
      ) : (
        <>
          , and <b>nobody deviated</b>.
        </>
      )}
    </p>
  );
}

const MOST_WARNINGS = 5;

/** All that keeps these days' figures from being exact, apart from the clearing gap. */
export function Caveats({ days }: { days: Days }): JSX.Element | null {
  const searched = sum(days.map(({ breakdown }) => breakdown.searched));
  const dualGap = sum(days.map((day) => day.dualGap ?? 0));
  const balancingGap = days.reduce((widest, day) => Math.max(widest, day.balancingGap), 0);
  const warnings = days.flatMap(({ day, warnings }) => warnings.map((warning) => `Day ${day}: ${warning}`));
  const lines = [
    searched > 0 &&
      `On ${plural(searched, "unit-day")} the best response was searched for, not proven: a better one may exist.`,
    days.some((day) => (day.dualGap ?? 0) >= 0.005) &&
      `The pricing rule stopped up to ${rounded(dualGap)} short of its optimum.`,
    ...warnings.slice(0, MOST_WARNINGS),
    warnings.length > MOST_WARNINGS && `${plural(warnings.length - MOST_WARNINGS, "more warning")}: see each day.`,
  ].filter(Boolean);
  if (days.length === 0) return null;
  return (
    <>
      {lines.length > 0 && <Notice tone="warning">{lines.join("\n")}</Notice>}
      {Math.max(widestGap(days), balancingGap) > 0 && (
        <p class="note">
          {days.length > 1 ? "The widest" : "The"} clearing gap is {gapText(widestGap(days))}
          {balancingGap > 0 && ` (in balancing, ${gapText(balancingGap)})`}: a cheaper dispatch may exist, and payments
          can move by more than that.
        </p>
      )}
    </>
  );
}
