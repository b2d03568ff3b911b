import type { Duals } from "../coupling/coupling.js";
import { Dual } from "../hull/dual.js";
import type { Checkpoint } from "../hull/master.js";
import { findCuts } from "./cuts.js";
import { knapsacks, lineKnapsacks } from "./knapsacks.js";

/** Rounds of cuts end when one raises the bound by less than this share of the allowed gap, or of the rise so far. */
const SLIGHT_OF_GAP = 0.01;
const SLIGHT_OF_RISE = 0.01;
/** How closely each round is solved, likewise. */
const TOLERANCE_OF_GAP = 0.04;
const TOLERANCE_OF_RISE = 0.003;
const MOST_ROUNDS = 12;

export interface Root {
  readonly bound: number;
  readonly duals: Duals;
  readonly checkpoint: Checkpoint;
}

/** Without the cuts that do not bind. */
function binding(checkpoint: Checkpoint): Checkpoint {
  const { cuts, statusDuals } = checkpoint;
  return {
    ...checkpoint,
    cuts: cuts.filter((_, row) => statusDuals[row] > 0),
    statusDuals: statusDuals.filter((dual) => dual > 0),
  };
}

/** Raises the root's bound by rounds of cuts. `allowed` is the gap in money, and `cost` that of the best dispatch so far. */
export function cutRoot(dual: Dual, start: Root, allowed: number, cost: number = Infinity): Root {
  const { master, problem } = dual;
  const all = knapsacks(problem, master.groups);
  let root = start;
  let from = root.checkpoint;
  for (let round = 0; round <= MOST_ROUNDS; round++) {
    const relaxed = dual.relax([], from, root.duals, {
      cutoff: cost - allowed,
      tolerance: Math.max(TOLERANCE_OF_GAP * allowed, TOLERANCE_OF_RISE * (root.bound - start.bound)),
    });
    if (!relaxed || relaxed.scarce || (relaxed.waived && relaxed.value < cost - allowed)) break;
    const rise = relaxed.value - root.bound;
    root = {
      bound: Math.max(root.bound, relaxed.value),
      duals: relaxed.duals,
      checkpoint: binding(master.checkpoint()),
    };
    if (root.bound >= cost - allowed) break;
    if (round > 0 && rise < Math.max(SLIGHT_OF_GAP * allowed, SLIGHT_OF_RISE * (root.bound - start.bound))) break;
    const cuts = findCuts([...all, ...lineKnapsacks(problem, master.groups, relaxed.duals)], master.mixes());
    if (cuts.length === 0) break;
    from = { ...root.checkpoint, cuts: [...root.checkpoint.cuts, ...cuts] };
  }
  return root;
}
