const formats = new Map<string, Intl.NumberFormat>();

function formatted(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options }));
  return formats.get(key)!.format(value).replace("-", "−");
}

/** To the cent, as the command line prints it. */
export const exact = (value: number): string =>
  formatted(value, { minimumFractionDigits: 2, maximumFractionDigits: 2 });

/** With fewer decimals as it grows, and enough that a small amount never reads as 0. */
export function rounded(value: number): string {
  const size = Math.abs(value);
  if (size < 1e-6) return "0";
  if (size < 0.01) return formatted(value, { maximumSignificantDigits: 2 });
  return formatted(value, { maximumFractionDigits: size < 1000 ? 2 : 0 });
}

/** For an axis: 1.25M. */
export const compact = (value: number): string =>
  formatted(value, { notation: "compact", maximumSignificantDigits: 4 });

export const signed = (value: number): string => (value >= 1e-6 ? "+" : "") + rounded(value);

/** Rounded up, so that an open gap never reads as zero. */
export const gapText = (gap: number): string =>
  gap === 0 ? "0 (proven optimal)" : `${formatted(Math.ceil(gap * 1e5) / 1e3, { maximumFractionDigits: 3 })}%`;

export const plural = (count: number, noun: string): string => `${rounded(count)} ${noun}${count === 1 ? "" : "s"}`;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

interface Priced {
  readonly currency?: string;
}

/** Not all data names its currency. */
export const moneyUnit = ({ currency = "currency" }: Priced): string => currency;
export const moneyNote = ({ currency }: Priced): string => (currency ? ` Money is in ${currency}.` : "");
export const priceUnit = (priced: Priced): string => `${moneyUnit(priced)} per MWh`;

/** An instant by the reader's clock, as in 2026-01-31 14:05:09. */
export const timeText = (instant: string): string => new Date(instant).toLocaleString("sv-SE");

export const periodName = (periodHours: number): string => (periodHours === 1 ? "hour" : "period");

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
