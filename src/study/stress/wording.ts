// The sentences that the terminal and the report share.
import { fixed } from "../../base/fixed.js";
import { sum } from "../../market/schedule.js";
import { plural } from "../../base/plural.js";
import type { Cell, Finding, Remedies, Remedy, StressResult } from "./result.js";

/** Cents matter only in small sums. */
export function money(value: number): string {
  return fixed(value, Math.abs(value) < 1000 ? 2 : 0);
}

export function heading({ scenario, settings, owners }: StressResult): string {
  const { days, bandMw, bandShare, gap } = settings;
  const band = [bandMw > 0 && `${bandMw} MW`, bandShare > 0 && `${bandShare} of dispatch`].filter(Boolean).join(" or ");
  return `${scenario}: ${plural(days, "day")}, ${plural(owners.length, "owner")}, ${band ? `band ${band}` : "no band"}, gap ${gap}`;
}

/** The gain that stands, and a larger unresolved one. */
export function cellTexts(cell: Cell, { owners }: StressResult): [standing: string, doubt: string] {
  const nothing = cell.ownersSearched < owners.length ? "unfinished" : cell.unresolvedGain > 0 ? "" : "-";
  return [
    cell.gain > 0 ? money(cell.gain) : nothing,
    cell.unresolvedGain > 0 ? `(${money(cell.unresolvedGain)}?)` : "",
  ];
}

export const MATRIX_KEY =
  'Each cell is the largest gain of any one owner, at true cost. "(N?)" is unresolved: it may be clearing noise. "-" is nothing found, which is no proof.';

export function moveText({ description, atLimit, beyondBandMwh }: Finding): string {
  const asides = [atLimit && "the most tried", beyondBandMwh > 0 && `deviates by ${money(beyondBandMwh)} MWh`].filter(
    Boolean,
  );
  return asides.length > 0 ? `${description} (${asides.join("; ")})` : description;
}

/** For each attack, what was tried. */
export function searchedLines({ attacks, searches, owners }: StressResult): [attack: string, text: string][] {
  return attacks.map((attack) => {
    const own = searches.filter((searched) => searched.attack === attack);
    const ranges = [...new Set(own.flatMap((searched) => Object.keys(searched.ranges)))].map((option) => {
      const ends = own.flatMap((searched) => searched.ranges[option] ?? []);
      const [least, most] = [Math.min(...ends), Math.max(...ends)];
      return least === most ? `${option} ${least}` : `${option} ${least} to ${most}`;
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
export function remedyLines(remedies: Remedies, { findings, search }: StressResult): string[] {
  const { tempted, temptation, charge, chargeWithoutBand, band, exact } = remedies;
  const cost = ({ noisyCost }: Remedy): string =>
    `honest units with ${Number((100 * search.noise).toPrecision(6))}% control error ${noisyCost < -0.005 ? "gain" : "lose"} ${money(Math.abs(noisyCost))} by it`;
  const charged = (remedy: Remedy): string => `${remedy.settings.overChargePerMwh} per MWh; ${cost(remedy)}.`;
  const own = findings.filter(({ pricing, payment }) => pricing === remedies.pricing && payment === remedies.payment);
  const unreached = new Set(
    own
      .filter((f) => f.status !== "unresolved" && f.attack !== "band-edge" && f.beyondBandMwh === 0)
      .map((f) => f.attack),
  );
  const lines = [
    tempted === 0
      ? "With true offers, no deviation pays."
      : `With true offers, deviating pays on ${plural(tempted, "unit-day")}, by ${money(temptation)} in all.`,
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
    !exact && "Some best responses were searched for, not proven, so stricter rules may be needed.",
    unreached.size > 0 &&
      `No charge helps against ${[...unreached].join(", ")}: the gain comes through offers, and the units deliver what they are told.`,
  ];
  return lines.filter((line) => typeof line === "string");
}
