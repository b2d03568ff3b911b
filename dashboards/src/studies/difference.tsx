// A figure never stands without its range, and only a resolved difference is coloured.
import type { JSX } from "preact";
import type { Difference, Estimate } from "../../../src/feed/protocol.js";
import { rounded, signed } from "../format.js";

export const marginText = ({ margin }: Estimate): string => (margin === null ? "" : ` ± ${rounded(margin)}`);

interface RangeProps {
  readonly low?: number;
  readonly high?: number;
  format?(value: number): string;
}

export function Range({ low = 0, high = low, format = rounded }: RangeProps): JSX.Element | null {
  if (format(low) === format(high)) return null;
  return (
    <small class="under">
      {format(low)} to {format(high)}
    </small>
  );
}

/** From the baseline, of a figure of which less is better. `words` stand in for its amount. */
export function Change({ difference, words }: { difference: Difference; words?: string }): JSX.Element {
  const { verdict, resolved, mean, low = mean, high = mean } = difference;
  if (verdict === "same" && resolved === null) return <small class="under">same</small>;
  const range = signed(low) === signed(high) ? "" : ` (${signed(low)} to ${signed(high)})`;
  const amount = signed(mean) + marginText(difference) + range;
  if (resolved) return <small class={`under change ${mean < 0 ? "better" : "worse"}`}>{words ?? amount}</small>;
  return <small class="under change">{words ? "not resolved" : `${amount}, not resolved`}</small>;
}
