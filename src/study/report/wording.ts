// Money, shares, dates and lists, as every report writes them.
import type { Range } from "../range.js";

/** Less than this reads as no money at all. */
export const HALF_CENT = 0.005;

export interface MoneyStyle {
  /** Writes a plus sign, for a difference. */
  readonly signed?: boolean;
  /** Writes 1.23M for 1.23 million, for a table. */
  readonly short?: boolean;
}

export type MoneyWriter = (value: number, style?: MoneyStyle) => string;

function symbolOf(currency: string | undefined): string {
  if (currency === undefined) return "";
  const parts = /^[A-Z]{3}$/.test(currency)
    ? new Intl.NumberFormat("en-US", { style: "currency", currency }).formatToParts(1)
    : [];
  const symbol = parts.find(({ type }) => type === "currency")?.value ?? currency;
  return /\p{L}$/u.test(symbol) ? `${symbol}\u00a0` : symbol;
}

/** To three significant figures, or to the cent where that is coarser: €1.23 million, €84,100, €7.50. */
export function moneyWriter(currency?: string): MoneyWriter {
  const symbol = symbolOf(currency);
  return (value, { signed = false, short = false } = {}) => {
    if (Math.abs(value) < HALF_CENT) return `${symbol}0`;
    const size = Number(Math.abs(value).toPrecision(3));
    const digits =
      size < 1
        ? size.toFixed(2)
        : size.toLocaleString("en-US", {
            minimumSignificantDigits: 3,
            maximumSignificantDigits: 3,
            ...(size >= 1e6 && { notation: "compact", compactDisplay: short ? "short" : "long" }),
          });
    return `${value < 0 ? "-" : signed ? "+" : ""}${symbol}${digits}`;
  };
}

/** Says what the money is, for a report whose scenario may not. */
export function currencyNote(currency: string | undefined): string {
  return `Money is in ${currency ?? "the unit of the scenario's costs"}, to three significant figures.`;
}

/** A share in per cent: whole from 10% up, and to two significant figures below that. */
export function percent(share: number, { signed = false }: Pick<MoneyStyle, "signed"> = {}): string {
  const size = Math.abs(100 * share);
  const digits = size.toLocaleString(
    "en-US",
    size < 10 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 },
  );
  return size < 1e-7 ? "0%" : `${share < 0 ? "-" : signed ? "+" : ""}${digits}%`;
}

/** A clearing gap, rounded up so that an open one never reads as zero. */
export function gapPercent(gap: number): string {
  return `${Math.ceil(gap * 1e5 - 1e-9) / 1e3}%`;
}

/** Such as "1.20M to 1.31M", or how wide the range is where its ends read alike. Empty if the figure never moved. */
export function rangeText({ low, high }: Omit<Range, "value">, write: (value: number) => string): string {
  if (write(low) !== write(high)) return `${write(low)} to ${write(high)}`;
  const width = write(high - low);
  return width === write(0) ? "" : `moves by ${width.replace(/^\+/, "")}`;
}

/** Such as "1.25M (1.20M to 1.31M)". */
export function withRange(range: Range, write: (value: number) => string): string {
  const text = rangeText(range, write);
  return text ? `${write(range.value)} (${text})` : write(range.value);
}

const DATE = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "long", year: "numeric", timeZone: "UTC" });

/** Such as "3 March 2025", or "day 3" for data without dates. */
export function dayText({ day, date }: { readonly day: number; readonly date?: string }): string {
  return date === undefined ? `day ${day}` : DATE.format(new Date(date));
}

/** Such as "14 days, 1 July 2020 to 14 July 2020". */
export function spanText(days: number, ...ends: (string | undefined)[]): string {
  const dates = [...new Set(ends)].flatMap((date) => (date ? DATE.format(new Date(date)) : []));
  return [`${days.toLocaleString("en-US")} day${days === 1 ? "" : "s"}`, dates.join(" to ")].filter(Boolean).join(", ");
}

/** Such as "a, b and c". */
export function listText(items: readonly string[], type: "conjunction" | "disjunction" = "conjunction"): string {
  return new Intl.ListFormat("en-GB", { type }).format(items);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
