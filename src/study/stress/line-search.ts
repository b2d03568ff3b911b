// A search along one-parameter lines for several objectives at once. Gains rise steadily with a misreport and then
// collapse when the dispatch changes, so after a scan it halves whichever interval could still hide the most.

/** Two neighbouring values, between which the gain is expected to collapse. */
export interface Edge {
  readonly inside: number;
  readonly outside: number;
}

export interface Line<Candidate> {
  /** The values to scan, the most promising first. */
  readonly values: readonly number[];
  /** The value at which the candidate is the truth, and so gains nothing. */
  readonly neutral?: number;
  readonly whole?: boolean;
  /** Each inside is scanned first, and its outside is tried before the interval beyond it is halved. */
  readonly edges?: readonly Edge[];
  /** Set where every candidate has some parameter at the far end of its range. */
  readonly atLimit?: boolean;
  /** How many scan steps later than the first lines it begins. */
  readonly delay?: number;
  at(value: number): Candidate;
}

interface Point {
  readonly value: number;
  readonly gains: readonly number[];
}

interface SearchOptions {
  /** The most candidates to try. */
  readonly trials: number;
  readonly objectives: number;
  /** A gain of no more than this is none. */
  readonly leastGain: number;
}

/** Refinement stops once no interval could add this share of the best gain. */
const PRECISION = 1e-4;

/** The share of the trials that the scan may use while there is something to refine. */
const SCAN_SHARE = 0.7;

/** The outside of an edge; or else the shortest decimal near the middle, so that findings read well. */
function between(low: number, high: number, { whole, edges = [] }: Line<unknown>): number | undefined {
  const edge = edges.find(({ outside }) => low < outside && outside < high);
  if (edge) return edge.outside;
  if (edges.some(({ inside, outside }) => Math.min(inside, outside) === low && Math.max(inside, outside) === high))
    return undefined;
  const middle = (low + high) / 2;
  if (whole) return high - low > 1 ? Math.floor(middle) : undefined;
  for (let digits = 1; digits <= 7; digits++) {
    const value = Number(middle.toPrecision(digits));
    if (Math.abs(value - middle) <= (high - low) / 8) return value;
  }
  return undefined;
}

/** The gain at `to`, if it went on as it did from `before` to `from`. */
function carriedOn(before: Point | undefined, from: Point, to: Point, k: number): number {
  if (!before) return from.gains[k];
  return from.gains[k] + ((from.gains[k] - before.gains[k]) * (to.value - from.value)) / (from.value - before.value);
}

/** The most that objective k might gain between point i and the next. */
function hopeAfter(row: readonly Point[], i: number, k: number, leastGain: number): number {
  const [low, high] = [row[i], row[i + 1]];
  const [up, down] = [carriedOn(row[i - 1], low, high, k), carriedOn(row[i + 2], high, low, k)];
  // An interval through which a neighbour runs straight on to a gain has no cliff in it.
  const straight = (carried: number, end: Point): boolean =>
    end.gains[k] > leastGain && Math.abs(carried - end.gains[k]) <= leastGain / 100;
  if (straight(up, high) || straight(down, low)) return 0;
  // Only a line that already gains is carried on: a loss that shrinks towards the truth hides nothing.
  return Math.max(low.gains[k] > leastGain ? up : 0, high.gains[k] > leastGain ? down : 0);
}

/** The line and value that could most improve on any objective's best so far. */
function mostPromising<Candidate>(
  lines: readonly Line<Candidate>[],
  points: readonly Point[][],
  best: readonly number[],
  leastGain: number,
): [line: number, value: number] | undefined {
  let found: [number, number] | undefined;
  let most = PRECISION;
  points.forEach((row, l) => {
    for (let i = 0; i + 1 < row.length; i++) {
      const [low, high] = [row[i], row[i + 1]];
      const hopes = best.map((gain, k) => {
        const hope = hopeAfter(row, i, k, leastGain);
        return hope > leastGain ? 1 - gain / hope : 0;
      });
      const value = Math.max(...hopes) > most ? between(low.value, high.value, lines[l]) : undefined;
      if (value !== undefined) [found, most] = [[l, value], Math.max(...hopes)];
    }
  });
  return found;
}

/**
 * Tries candidates until nothing is left or the trials are spent, and says whether it ran out of trials.
 * `attempt` gives a gain for each objective, and says whether the candidate was new: a repeat costs no trial.
 */
export async function searchLines<Candidate>(
  lines: readonly Line<Candidate>[],
  { trials, objectives, leastGain }: SearchOptions,
  attempt: (candidate: Candidate, atLimit: boolean) => Promise<{ gains: readonly number[]; fresh: boolean }>,
): Promise<{ cutShort: boolean }> {
  const none = new Array<number>(objectives).fill(0);
  const points = lines.map(({ neutral }): Point[] => (neutral === undefined ? [] : [{ value: neutral, gains: none }]));
  const scan = lines
    .flatMap(({ values, edges = [], delay = 0 }, line) =>
      [...edges.map(({ inside }) => inside), ...values].map((value, rank) => ({ line, value, turn: delay + rank })),
    )
    .sort((a, b) => a.turn - b.turn)
    .map(({ line, value }): [number, number] => [line, value]);
  let best = none;
  for (let spent = 0; ;) {
    const scanFirst = scan.length > 0 && spent < SCAN_SHARE * trials;
    const next = (scanFirst ? undefined : mostPromising(lines, points, best, leastGain)) ?? scan.shift();
    if (!next || spent >= trials) return { cutShort: next !== undefined };
    const [l, value] = next;
    if (points[l].some((point) => point.value === value)) continue;
    const { values, neutral = -Infinity } = lines[l];
    const atLimit = lines[l].atLimit ?? (values.length > 1 && value > neutral && value === Math.max(...values));
    const { gains, fresh } = await attempt(lines[l].at(value), atLimit);
    spent += Number(fresh);
    points[l] = [...points[l], { value, gains }].sort((a, b) => a.value - b.value);
    best = best.map((gain, k) => Math.max(gain, gains[k]));
  }
}
