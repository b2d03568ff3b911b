// Why a unit's price is not the market's.
import type { PriceParts } from "../clearing/coupling/bus-prices.js";
import { sum } from "../market/schedule.js";
import { listed, money, periodsText } from "./wording.js";

/** A price in one period as its energy part, which is the same at every bus, and what congestion adds. */
export interface PriceSplit {
  readonly energy: number;
  readonly congestion: number;
  /** Each line's part of the congestion. Any rest comes from full links between islands. */
  readonly lines: Readonly<Record<string, number>>;
}

const MOST_NAMED = 4;

export function priceSplit({ energy, lines, rest }: PriceParts, t: number): PriceSplit {
  const parts = Object.entries(lines).flatMap(([name, part]) => (part[t] === 0 ? [] : [[name, part[t]] as const]));
  return {
    energy: energy[t],
    congestion: sum(parts.map(([, part]) => part)) + rest[t],
    lines: Object.fromEntries(parts),
  };
}

/** Averages over the day's periods. `links` are those that were full while the islands' prices differed. */
export function priceSentences(bus: string, { energy, lines, rest }: PriceParts, links: readonly string[]): string[] {
  const mean = (series: readonly number[]): number => sum(series) / series.length;
  const size = ([, part]: [string, number[]]): number => sum(part.map(Math.abs));
  const between = links.length > 0 ? `the full link${links.length > 1 ? "s" : ""} ${listed(links)}` : "the rest";
  const causes = [
    ...Object.entries(lines).map(([name, part]): [string, number[]] => [`line ${name}`, part]),
    [between, rest] satisfies [string, number[]],
  ]
    .filter((cause) => size(cause) > 0)
    .sort((a, b) => size(b) - size(a));
  if (causes.length === 0) return [`No congestion changed the price at its bus, ${bus}.`];
  const congestion = sum(causes.map(([, part]) => mean(part)));
  const named = causes
    .slice(0, MOST_NAMED)
    .map(([name, part]) => `${money(mean(part))} from ${name}, which affects ${periodsText(part)}`);
  const others = causes.slice(MOST_NAMED);
  if (others.length > 0) named.push(`${money(sum(others.map(([, part]) => mean(part))))} from ${others.length} more`);
  return [
    `The price at its bus, ${bus}, averaged ${money(mean(energy) + congestion)}: ${money(mean(energy))} for energy and ${money(congestion)} for congestion.`,
    `That average congestion is ${named.join("; ")}.`,
  ];
}
