/** With thousands separators, and never "-0". */
export function fixed(value: number, digits: number = 2): string {
  return value.toLocaleString("en-US", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    signDisplay: "negative",
  });
}
