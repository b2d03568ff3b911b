// What the solvers rely on in a unit that a strategy made. Units that come from files are checked by their readers.

/** The solver treats far larger numbers as infinite. */
const LARGEST = 1e12;

/** How long a series that is new to a unit may be. */
export interface SeriesLengths {
  readonly least: number;
  readonly most: number;
}

export function isNumber(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= LARGEST;
}

export function* seriesFaults(
  field: string,
  series: unknown,
  lengths: SeriesLengths,
  least: number,
): Generator<string> {
  if (!Array.isArray(series)) return yield `${field} is ${String(series)}, not a list of numbers`;
  if (series.length < lengths.least || series.length > lengths.most) {
    yield `${field} has ${series.length} values for ${series.length < lengths.least ? lengths.least : lengths.most} periods`;
  }
  const t = series.findIndex((value) => !isNumber(value) || value < least);
  if (t >= 0) yield `${field} is ${String(series[t])} in period ${t + 1}`;
}

export function* numberFaults(field: string, value: unknown, least: number, whole: boolean = false): Generator<string> {
  if (isNumber(value) && value >= least && (!whole || Number.isInteger(value))) return;
  yield `${field} is ${String(value)}, and must be a finite${whole ? " whole" : ""} number of at least ${least}`;
}

export function* flagFaults(field: string, value: unknown): Generator<string> {
  if (typeof value !== "boolean") yield `${field} is ${String(value)}, not true or false`;
}

export function* changeFaults<Kind>(
  unit: Kind,
  original: Kind,
  fields: readonly (keyof Kind & string)[],
): Generator<string> {
  for (const field of fields) {
    const [now, before] = [String(unit[field]), String(original[field])];
    if (now !== before) yield `${field} is ${now}, and must stay ${before}`;
  }
}
