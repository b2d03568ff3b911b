import type { Duals } from "../coupling/coupling.js";
import { Dual } from "../hull/dual.js";
import type { Checkpoint } from "../hull/master.js";
import { findCuts } from "./cuts.js";
import { knapsacks } from "./knapsacks.js";

/** Rounds of cuts end when one raises the bound by less than this share of the allowed gap, or of the rise so far. */
const SLIGHT_OF_GAP = +(process.env.SG ?? 0.01);
const SLIGHT_OF_RISE = +(process.env.SR ?? 0.01);
const MOST_ROUNDS = +(process.env.MR ?? 12);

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

/** Raises the root's bound by rounds of cuts. `allowed` is the gap in money. */
export function cutRoot(dual: Dual, start: Root, allowed: number): Root {
  const { master, problem } = dual;
  const all = knapsacks(problem, master.groups);
  let root = start;
  let from = root.checkpoint;
  for (let round = 0; round <= MOST_ROUNDS; round++) {
    const relaxed = dual.relax([], from, root.duals, {
      tolerance: Math.max(0.1 * allowed, +(process.env.RT ?? 0.003) * (root.bound - start.bound)),
    });
    if (!relaxed || relaxed.scarce || relaxed.waived) break;
    const rise = relaxed.value - root.bound;
    root = {
      bound: Math.max(root.bound, relaxed.value),
      duals: relaxed.duals,
      checkpoint: binding(master.checkpoint()),
    };
    if (round > 0 && rise < Math.max(SLIGHT_OF_GAP * allowed, SLIGHT_OF_RISE * (root.bound - start.bound))) break;
    const cuts = findCuts(all, master.mixes());
    if (process.env.V)
      console.log("cut", round, master.solves, root.bound - start.bound, root.checkpoint.cuts.length, cuts.length);
    if (cuts.length === 0) break;
    from = { ...root.checkpoint, cuts: [...root.checkpoint.cuts, ...cuts] };
  }
  return root;
}
