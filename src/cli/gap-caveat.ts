import type { Settings } from "../scenario/settings.js";

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

/** What a stop at the limit on work means: a gap within the accepted one is a success, though not an exact one. */
export function workLimitText(widest: number, { gap, targetGap = gap }: Pick<Settings, "gap" | "targetGap">): string {
  return widest <= gap + 1e-9
    ? `the search met the accepted gap of ${percent(gap)}, and stopped at its limit on work short of its aim of ${percent(targetGap)}`
    : `the search stopped at its limit on work, and the widest gap is beyond the ${percent(gap)} that was asked for`;
}
