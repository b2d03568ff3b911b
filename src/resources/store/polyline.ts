/** Money this close, as a share of its size, differs only by rounding. */
export const ROUNDING = 1e-14;

function doubled(array: Float64Array): Float64Array {
  const larger = new Float64Array(2 * array.length);
  larger.set(array);
  return larger;
}

/** A piecewise-linear function on an interval, which may be one point. It is refilled in place, to allocate nothing. */
export class Polyline {
  /** Piece k runs from `x[k]` to `x[k + 1]`, and starts at `value[k]`. Slopes are kept, so that a tiny one is not lost. */
  x: Float64Array = new Float64Array(32);
  value: Float64Array = new Float64Array(32);
  slope: Float64Array = new Float64Array(32);
  pieces: number = 0;

  get end(): number {
    return this.x[this.pieces];
  }

  start(x: number, value: number): void {
    this.pieces = this.slope[0] = 0;
    this.x[0] = x;
    this.value[0] = value;
  }

  /** Goes on to `to`. A piece in line with the last one lengthens it. */
  extend(to: number, slope: number): void {
    const n = this.pieces;
    if (!(to > this.x[n])) return;
    if (n > 0 && this.slope[n - 1] === slope && this.value[n] === this.valueOn(n - 1, this.x[n])) this.pieces--;
    this.addPiece(to, slope);
  }

  addPiece(to: number, slope: number): void {
    const n = this.pieces;
    if (n + 2 > this.x.length) [this.x, this.value, this.slope] = [this.x, this.value, this.slope].map(doubled);
    this.slope[n] = slope;
    this.x[n + 1] = to;
    this.value[n + 1] = this.valueOn(n, to);
    this.pieces = n + 1;
  }

  /** Makes the next piece start from `value`, unless that is where the last one ended but for rounding. */
  jump(value: number): void {
    if (Math.abs(value - this.value[this.pieces]) > ROUNDING * Math.abs(value)) this.value[this.pieces] = value;
  }

  /** The piece that holds x, or the nearest. */
  pieceAt(x: number): number {
    let low = 0;
    for (let high = this.pieces - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.x[middle] <= x) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  valueOn(k: number, x: number): number {
    return this.value[k] + this.slope[k] * (x - this.x[k]);
  }

  at(x: number): number {
    return this.valueOn(this.pieceAt(x), x);
  }

  /** The piece after the concave stretch that begins with piece `first`. */
  concaveUntil(first: number): number {
    let k = first + 1;
    while (k < this.pieces && this.slope[k] <= this.slope[k - 1]) k++;
    return Math.min(k, this.pieces);
  }

  /** Becomes the other function between two of its points. */
  copy(other: Polyline, from: number, to: number): void {
    this.start(from, other.at(from));
    this.follow(other, to);
  }

  /** Goes on as the other function does. */
  follow(other: Polyline, to: number): void {
    const from = this.end;
    for (let k = other.pieceAt(from); k < other.pieces && other.x[k] < to; k++) {
      if (other.x[k] > from) this.jump(other.value[k]);
      this.extend(Math.min(to, other.x[k + 1]), other.slope[k]);
    }
  }

  /** Drops what lies beyond x. */
  cutAt(x: number): void {
    this.pieces = this.pieceAt(x);
    this.extend(x, this.slope[this.pieces]);
  }

  /** Becomes the higher of itself and `other`, which starts within it. Neither is one point. `tail` is scratch. */
  raiseTo(other: Polyline, tail: Polyline): void {
    const from = Math.max(this.x[0], Math.min(other.x[0], this.end));
    tail.copy(this, from, this.end);
    this.cutAt(from);
    for (let at = from, i = 0, j = 0; ;) {
      while (i < tail.pieces && tail.x[i + 1] <= at) i++;
      while (j < other.pieces && other.x[j + 1] <= at) j++;
      const hasOwn = i < tail.pieces;
      const hasOther = j < other.pieces;
      if (!hasOwn && !hasOther) return;
      const to = Math.min(hasOwn ? tail.x[i + 1] : Infinity, hasOther ? other.x[j + 1] : Infinity);
      const own = hasOwn ? tail.valueOn(i, at) : -Infinity;
      const rival = hasOther ? other.valueOn(j, at) : -Infinity;
      const lead = rival - own;
      const lastLead = hasOwn && hasOther ? lead + (other.slope[j] - tail.slope[i]) * (to - at) : lead;
      const noise = ROUNDING * Math.abs(Math.max(own, rival));
      const crosses = Math.min(lead, lastLead) < -noise && Math.max(lead, lastLead) > noise;
      const rivalFirst = crosses ? lead > 0 : Math.max(lead, lastLead) > noise;
      this.jump(rivalFirst ? rival : own);
      if (crosses)
        this.extend(at + ((to - at) * lead) / (lead - lastLead), rivalFirst ? other.slope[j] : tail.slope[i]);
      this.extend(to, rivalFirst !== crosses ? other.slope[j] : tail.slope[i]);
      at = to;
    }
  }
}
