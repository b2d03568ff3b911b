// A sparse symmetric system, factorised once as L D L' in order of least degree and then solved many times.

interface Elimination {
  readonly node: number;
  readonly pivot: number;
  readonly others: Int32Array;
  /** The node's entries with the others, over the pivot. */
  readonly ratios: Float64Array;
}

/** A diagonal this far below its row's largest entry waits for a later turn, by when it has usually grown. */
const WEAK_PIVOT = 1e-6;

export class SymmetricMatrix {
  private readonly diagonal: Float64Array;
  private readonly rows: Map<number, number>[];
  private readonly steps: Elimination[] = [];

  constructor(size: number) {
    this.diagonal = new Float64Array(size);
    this.rows = Array.from({ length: size }, () => new Map());
  }

  /** Adds to the entry and to its mirror image. */
  add(i: number, j: number, value: number): void {
    if (i === j) return void (this.diagonal[i] += value);
    const total = (this.rows[i].get(j) ?? 0) + value;
    this.rows[i].set(j, total);
    this.rows[j].set(i, total);
  }

  /** Returns a row that makes the matrix singular, if there is one. */
  factorise(): number | undefined {
    const { rows, diagonal } = this;
    const done = new Uint8Array(rows.length);
    const byDegree: number[][] = [];
    let least = 0;
    const file = (node: number): void => {
      (byDegree[rows[node].size] ??= []).push(node);
      least = Math.min(least, rows[node].size);
    };
    const scale = diagonal.map(Math.abs);
    rows.forEach((_, node) => file(node));
    while (least < byDegree.length) {
      const node = byDegree[least]?.pop();
      if (node === undefined) least++;
      if (node === undefined || done[node] || rows[node].size !== least) continue;
      const pivot = diagonal[node];
      const entries = Float64Array.from(rows[node].values());
      const largest = entries.reduce((most, entry) => Math.max(most, Math.abs(entry)), 1e-6 * scale[node]);
      if (!(Math.abs(pivot) > WEAK_PIVOT * largest)) continue;
      const others = Int32Array.from(rows[node].keys());
      others.forEach((other, a) => {
        rows[other].delete(node);
        for (let b = a; b < others.length; b++) this.add(other, others[b], (-entries[a] * entries[b]) / pivot);
      });
      others.forEach(file);
      done[node] = 1;
      rows[node].clear();
      this.steps.push({ node, pivot, others, ratios: entries.map((entry) => entry / pivot) });
    }
    return done.includes(0) ? done.indexOf(0) : undefined;
  }

  /** Overwrites the right-hand side with the solution. */
  solve(vector: Float64Array): Float64Array {
    const { steps } = this;
    for (const { node, others, ratios } of steps) {
      const value = vector[node];
      if (value !== 0) for (let k = 0; k < others.length; k++) vector[others[k]] -= ratios[k] * value;
    }
    for (let s = steps.length - 1; s >= 0; s--) {
      const { node, pivot, others, ratios } = steps[s];
      let value = vector[node] / pivot;
      for (let k = 0; k < others.length; k++) value -= ratios[k] * vector[others[k]];
      vector[node] = value;
    }
    return vector;
  }
}
