/** A figure on the usual dispatch, with the least and the most that it was on any dispatch and at any gap tried. */
export interface Range {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** The first of the values is the one to show. */
export function rangeOf(values: readonly number[]): Range {
  return { value: values[0], low: Math.min(...values), high: Math.max(...values) };
}
