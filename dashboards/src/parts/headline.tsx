// The few figures that say what happened, and the sentences that explain them.
import type { JSX } from "preact";
import type { DayMessage } from "../../../src/feed/protocol.js";
import { Swatch } from "../charts/chart.js";
import { knownTotal, measure, total } from "../feed/measures.js";
import { exact, gapText, plural, rounded, sum } from "../format.js";
import { Notice } from "./notice.js";

type Days = readonly DayMessage[];

const gapCost = (days: Days): number => total(days, "gapCost");
const widestGap = (days: Days): number => days.reduce((widest, { gap }) => Math.max(widest, gap), 0);

function Tile(props: { days: Days; of: string; note: string; colour?: string }): JSX.Element {
  const { days, of, note, colour } = props;
  const value = total(days, of);
  return (
    <div class="tile">
      <dt title={measure(of).meaning}>
        {colour && <Swatch colour={colour} />}
        {measure(of).label}
      </dt>
      <dd>
        <data value={value} title={exact(value)} style={{ "--digits": rounded(value).length }}>
          {rounded(value)}
        </data>
        <small>{note}</small>
      </dd>
    </div>
  );
}

export function Tiles({ days }: { days: Days }): JSX.Element {
  const of = (key: string): string => rounded(total(days, key));
  const unserved = knownTotal(days, "unservedCost") ? `, unserved load ${of("unservedCost")}` : "";
  const gap = widestGap(days) === 0 ? "no clearing gap" : `clearing gap ${of("gapCost")}`;
  return (
    <dl class="tiles">
      <Tile days={days} of="consumerPayment" note={`system cost ${of("systemCost")}${unserved}`} />
      <Tile days={days} of="lostOpportunity" colour="lost" note={gap} />
      <Tile days={days} of="upliftPaid" colour="uplift" note="as lump sums" />
      <Tile days={days} of="amendmentPaid" colour="amendment" note="as part of revenue" />
      <Tile days={days} of="deviations" colour="deviation" note={`unit-days, ${of("deviatedMwh")} MWh`} />
      <Tile days={days} of="unservedMwh" note={`MWh, and ${of("spilledMwh")} spilled`} />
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

const CENT = 0.005;

/** What was due at the dispatch is what was paid plus what was forfeited, and each is given so that they add up. */
function Payments({ days }: { days: Days }): JSX.Element {
  const [lost, uplift, amendments] = ["lostOpportunity", "upliftPaid", "amendmentPaid"].map((key) => total(days, key));
  const forfeited = total(days, "deviations") === 0 ? 0 : knownTotal(days, "forfeited");
  const due = uplift + amendments + (forfeited ?? 0);
  if (Math.abs(due) < CENT && Math.abs(forfeited ?? 0) < CENT) return <>They got no side payment for following.</>;
  const paid = (
    <>
      were paid <b class="uplift">{rounded(uplift)}</b> in uplift and <b class="amendment">{rounded(amendments)}</b> in
      amendments
    </>
  );
  if (forfeited === undefined) return <>They {paid}.</>;
  const against =
    Math.abs(lost - due) >= CENT && `, which is ${rounded(Math.abs(lost - due))} ${due < lost ? "less" : "more"}`;
  if (Math.abs(forfeited) < CENT)
    return (
      <>
        They {paid}
        {against}.
      </>
    );
  return (
    <>
      Following would have paid them {rounded(due)} on the side{against}. By deviating they{" "}
      {forfeited > 0 ? `forfeited ${rounded(forfeited)}` : `collected another ${rounded(-forfeited)}`}, so they {paid}.
    </>
  );
}

/** Money that would otherwise puzzle a reader of the side payments. */
const BESIDES: Readonly<Record<string, (amount: string) => string>> = {
  forcedLosses: (amount) => `Of the uplift, ${amount} repaid losses that no schedule could avoid.`,
  transferPaid: (amount) => `The pricing rule's own transfers came to ${amount}.`,
  realTimeUplift: (amount) => `Real-time uplift, for moves that they were told to make, came to ${amount}.`,
};

export function Story({ days, pricing }: { days: Days; pricing: string }): JSX.Element {
  const caveat = gapCaveat(days, pricing);
  const [lost, deviations] = ["lostOpportunity", "deviations"].map((key) => total(days, key));
  const besides = Object.entries(BESIDES).map(([key, sentence]) => {
    const amount = knownTotal(days, key) ?? 0;
    return Math.abs(amount) < CENT ? "" : `${sentence(rounded(amount))} `;
  });
  const misses = knownTotal(days, "misses") ?? 0;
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
      <Payments days={days} /> {besides.join("")}
      {deviations > 0 ? (
        <>
          They deviated on <b class="deviation">{plural(deviations, "unit-day")}</b>
          {misses > 0 && `, ${misses === deviations ? "all" : rounded(misses)} by control error`}.
        </>
      ) : (
        <b>Nobody deviated.</b>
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
      `On ${plural(searched, "unit-day")} the best response was not proven, or a deviation was not rehearsed: a better choice may exist.`,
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
          {balancingGap > 0 && ` (in balancing or real time, ${gapText(balancingGap)})`}: a cheaper dispatch may exist,
          and payments can move by more than that.
        </p>
      )}
    </>
  );
}
