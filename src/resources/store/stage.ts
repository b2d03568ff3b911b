import { Polyline, ROUNDING } from "./polyline.js";

/**
 * One step of a store's day: a change in its level, and what that earns. Reserve earns `reservePrice` times the lesser
 * of `highMw` and (the level before x `mwPerMwh` - any rise x `lossPerMwh`), less the output, which is in `gain`.
 */
export class Stage {
  /** The best profit so far, by the level before the step. */
  readonly before: Polyline = new Polyline();
  /** By the change in level. It is concave on each side of 0, where it has a corner, but perhaps not across it. */
  readonly gain: Polyline = new Polyline();
  reservePrice: number = -0;
  highMw: number = -0;
  mwPerMwh: number = 1;
  lossPerMwh: number = -0;

  /** Fills `after` with the best profit by the level after the step. `part` and `spare` are scratch. */
  advance(after: Polyline, part: Polyline, spare: Polyline): void {
    const { before, gain } = this;
    let [i, first] = [0, true];
    do {
      const iEnd = before.concaveUntil(i);
      let j = 0;
      do {
        const jEnd = gain.concaveUntil(j);
        this.combine(first ? after : part, i, iEnd, j, jEnd);
        if (!first) after.raiseTo(part, spare);
        first = false;
        j = jEnd;
      } while (j < gain.pieces);
      i = iEnd;
    } while (i < before.pieces);
  }

  /** The change that best leads to the level. Of equals, the smallest. */
  bestChange(levelMwh: number): number {
    const { before, gain } = this;
    const least = Math.max(gain.x[0], levelMwh - before.end);
    const most = Math.max(least, Math.min(gain.end, levelMwh - before.x[0]));
    const first = before.pieceAt(levelMwh - most);
    const corners = before.pieceAt(levelMwh - least) + 2 - first;
    const spareMw = levelMwh * this.mwPerMwh - this.highMw;
    const kink = spareMw / (this.mwPerMwh + (spareMw > 0 ? this.lossPerMwh : 0));
    let [best, bestValue] = [least, -Infinity];
    for (let k = -2; k <= corners + gain.pieces; k++) {
      const wanted =
        k < 0
          ? (k + 2) * kink
          : k < corners
            ? levelMwh - before.x[Math.min(first + k, before.pieces)]
            : gain.x[k - corners];
      const change = Math.max(least, Math.min(most, wanted));
      const value = before.at(levelMwh - change) + gain.at(change) + this.reserveValue(levelMwh - change, change);
      const noise = ROUNDING * Math.abs(value);
      if (value < bestValue - noise || (value <= bestValue + noise && Math.abs(change) >= Math.abs(best))) continue;
      best = change;
      bestValue = Math.max(value, bestValue);
    }
    return best;
  }

  /** How far the level could back more reserve than the discharge limit allows. */
  private surplusMw(levelMwh: number, change: number): number {
    return levelMwh * this.mwPerMwh - Math.max(0, change) * this.lossPerMwh - this.highMw;
  }

  private reserveValue(levelMwh: number, change: number): number {
    return this.reservePrice * (this.highMw + Math.min(0, this.surplusMw(levelMwh, change)));
  }

  /**
   * The step for one concave stretch of `before` and one of `gain`. The best level before and the best change both rise
   * with the level after, so it walks up them, always by the steepest way: one, the other, or both along the reserve's kink.
   */
  private combine(after: Polyline, i: number, iEnd: number, j: number, jEnd: number): void {
    const { before, gain, reservePrice, mwPerMwh } = this;
    let level = before.x[i];
    let change = gain.x[j];
    let surplus = reservePrice > 0 ? this.surplusMw(level, change) : Infinity;
    after.start(level + change, before.value[i] + gain.value[j] + this.reserveValue(level, change));
    while (i < iEnd || j < jEnd) {
      const loss = change >= 0 ? this.lossPerMwh : 0;
      const byLevel = i < iEnd ? before.slope[i] + (surplus < 0 ? reservePrice * mwPerMwh : 0) : -Infinity;
      const byChange = j < jEnd ? gain.slope[j] - (surplus <= 0 ? reservePrice * loss : 0) : -Infinity;
      const levelRoom = before.x[i + 1] - level;
      const changeRoom = gain.x[j + 1] - change;
      const ratio = loss / mwPerMwh;
      const onKink = surplus === 0 && loss > 0 && i < iEnd && j < jEnd;
      const byBoth = onKink ? (before.slope[i] * ratio + gain.slope[j]) / (1 + ratio) : -Infinity;
      if (byBoth > byLevel && byBoth > byChange) {
        const levelEnds = levelRoom < changeRoom * ratio;
        level = levelEnds ? before.x[++i] : level + changeRoom * ratio;
        change = levelEnds ? change + levelRoom / ratio : gain.x[++j];
      } else if (byLevel >= byChange) {
        const meets = surplus < 0 && surplus + levelRoom * mwPerMwh > 0;
        level = meets ? level - surplus / mwPerMwh : before.x[++i];
        surplus = meets ? 0 : surplus + levelRoom * mwPerMwh;
      } else {
        const meets = surplus > 0 && surplus - changeRoom * loss < 0;
        change = meets ? change + surplus / loss : gain.x[++j];
        surplus = meets ? 0 : surplus - changeRoom * loss;
      }
      after.extend(level + change, Math.max(byLevel, byChange, byBoth));
    }
  }
}
