// The sentences that the terminal and the report share.
import { fixed } from "../../base/fixed.js";
import { sum } from "../../market/schedule.js";
import { plural } from "../../base/plural.js";
import { gapPercent, percent, spanText } from "../report/wording.js";
import type { FindingGroups } from "./ranking.js";
import type { Cell, Finding, Remedies, Remedy, StressResult } from "./result.js";

type Writer = (value: number) => string;

/** Cents matter only in small sums. */
export function money(value: number): string {
  return fixed(value, Math.abs(value) < 1000 ? 2 : 0);
}

export function heading({ scenario, settings, owners, firstDate, lastDate, currency }: StressResult): string {
  const { days, bandMw, bandShare, gap, rulebook = "paper" } = settings;
  const band = [bandMw > 0 && `${bandMw} MW`, bandShare > 0 && `${percent(bandShare)} of dispatch`]
    .filter(Boolean)
    .join(" or ");
  const parts = [
    spanText(days, firstDate, lastDate),
    plural(owners.length, "owner"),
    `${rulebook} rulebook`,
    band ? `band ${band}` : "no band",
    `gap ${gapPercent(gap)}`,
    currency && `money in ${currency}`,
  ];
  return `${scenario}: ${parts.filter(Boolean).join("; ")}`;
}

export const GROUP_TITLES: Readonly<Record<keyof FindingGroups, string>> = {
  gaming: "Gaming of side payments",
  marketPower: "Market power",
  unsplit: "Findings",
  unresolved: "Unresolved gains",
};

export function statusKey({ search: { confirmGap, dispatches = 1 }, truthful, findings }: StressResult): string {
  const exact = "An exact gain involves no clearing gap.";
  if (findings.every(({ status }) => status === "exact")) return exact;
  const again = `A confirmed one was found again at a gap of ${gapPercent(confirmGap)}`;
  if (!truthful) return `${exact} ${again}.`;
  const steady = "and its least is at least half its largest.";
  return dispatches > 1
    ? `${exact} ${again} on each of ${dispatches} dispatches, ${steady}`
    : `${exact} ${again}, ${steady} Only one dispatch was tried at each gap; --dispatches 3 is a harder test.`;
}

/** The gain that stands, and a larger unresolved one. */
export function cellTexts(
  cell: Cell,
  { owners }: StressResult,
  write: Writer = money,
): [standing: string, doubt: string] {
  const nothing = cell.ownersSearched < owners.length ? "unfinished" : cell.unresolvedGain > 0 ? "" : "-";
  return [
    cell.gain > 0 ? write(cell.gain) : nothing,
    cell.unresolvedGain > 0 ? `(${write(cell.unresolvedGain)}?)` : "",
  ];
}

export const MATRIX_KEY =
  'Each cell is the largest gain of any one owner, at true cost. "(N?)" is unresolved: it may come from the dispatch that clearing happened to find. "-" is nothing found, which is no proof.';

export function moveText({ description, atLimit, beyondBandMwh }: Finding): string {
  const asides = [
    atLimit && "the most tried",
    beyondBandMwh > 0 && `${money(beyondBandMwh)} MWh beyond the band`,
  ].filter(Boolean);
  return asides.length > 0 ? `${description} (${asides.join("; ")})` : description;
}

const OPTION_TITLES: Readonly<Record<string, string>> = {
  energyFactor: "energy cost times",
  extraPerMwh: "energy cost plus",
  noLoadFactor: "no-load cost times",
  extraNoLoadPerHour: "no-load cost plus",
  startFactor: "start-up cost times",
  extraStartCost: "start-up cost plus",
  extraMinUpPeriods: "minimum up time plus",
  extraMinDownPeriods: "minimum down time plus",
  rampFactor: "ramps times",
  capacityFactor: "capacity times",
  periods: "late periods",
  discountPerMwh: "discount",
  premiumPerMwh: "premium",
};

/** For each attack, what was tried. */
export function searchedLines({ attacks, searches, owners }: StressResult): [attack: string, text: string][] {
  return attacks.map((attack) => {
    const own = searches.filter((searched) => searched.attack === attack);
    const ranges = [...new Set(own.flatMap((searched) => Object.keys(searched.ranges)))].map((option) => {
      const ends = own.flatMap((searched) => searched.ranges[option] ?? []);
      const [least, most] = [Math.min(...ends), Math.max(...ends)];
      return `${OPTION_TITLES[option] ?? option} ${least === most ? least : `${least} to ${most}`}`;
    });
    const [short, errors] = [
      own.filter(({ cutShort }) => cutShort).length,
      sum(own.map(({ errors }) => errors.length)),
    ];
    const parts = [
      `${plural(sum(own.map(({ trials }) => trials)), "move")} by ${own.length < owners.length ? `${own.length} of ` : ""}${plural(owners.length, "owner")}`,
      ranges.join(", "),
      short > 0 && `trials ran out for ${plural(short, "owner")}`,
      errors > 0 && `${plural(errors, "move")} could not be run`,
    ];
    return [attack, parts.filter(Boolean).join("; ")];
  });
}

/** What stops deviations under one design, and what does not. */
export function remedyLines(
  remedies: Remedies,
  { findings, search, settings }: StressResult,
  write: Writer = money,
): string[] {
  const { tempted, temptation, charge, chargeWithoutBand, band, exact } = remedies;
  const cost = ({ noisyCost }: Remedy): string =>
    `honest units with ${Number((100 * search.noise).toPrecision(6))}% control error ${noisyCost < -0.005 ? "gain" : "lose"} ${write(Math.abs(noisyCost))} by it`;
  const charged = (remedy: Remedy): string => `${remedy.settings.overChargePerMwh} per MWh; ${cost(remedy)}.`;
  const own = findings.filter(({ pricing, payment }) => pricing === remedies.pricing && payment === remedies.payment);
  const unreached = new Set(
    own
      .filter((f) => f.status !== "unresolved" && !f.plan.conduct && !f.second?.plan.conduct && f.beyondBandMwh === 0)
      .map((f) => f.attack),
  );
  const lines = [
    tempted === 0
      ? "With true offers, no deviation pays."
      : `With true offers, deviating pays on ${plural(tempted, "unit-day")}, by ${write(temptation)} in all.`,
    charge
      ? charge.settings.overChargePerMwh !== 0 && `The smallest charge at which none pays is ${charged(charge)}`
      : "No charge stops it: some deviations pay with no output beyond the band, by moving within it or by holding other reserve.",
    chargeWithoutBand?.settings.overChargePerMwh &&
      `With no band, the smallest charge that does is ${charged(chargeWithoutBand)}`,
    band === "any"
      ? "None pays at any band."
      : band
        ? `The widest band at which none pays is ${band.settings.bandMw} MW; ${cost(band)}.`
        : "No band is narrow enough by itself.",
    settings.realTime && "This holds while real-time prices equal day-ahead ones, so it says nothing of buying back.",
    !exact && "Some best responses were searched for, not proven, so stricter rules may be needed.",
    unreached.size > 0 &&
      `No charge helps against ${[...unreached].join(", ")}: the gain comes through offers, and the units deliver what they are told.`,
  ];
  return lines.filter((line) => typeof line === "string");
}
