import type { Duals } from "../coupling/coupling.js";
import type { Checkpoint } from "../hull/master.js";
import type { Branch } from "../hull/unit-count.js";
import { rounded, type Fraction } from "./fractions.js";
import type { Rounding } from "./pseudocosts.js";

export interface Node {
  readonly branches: readonly Branch[];
  readonly bound: number;
  /** How much higher the bound is likely to be once the node is solved. */
  readonly likelyRise?: number;
  readonly duals: Duals;
  readonly checkpoint: Checkpoint;
  /** Missing until the node is solved. Till then its bound and duals are its parent's. */
  readonly fractions?: readonly Fraction[];
  /** The branch of the tree that made it, until it is solved. */
  readonly cause?: Rounding;
}

export function child({ branches, bound, duals, checkpoint }: Node, ...added: Branch[]): Node {
  return { branches: [...branches, ...added], bound, duals, checkpoint };
}

export function side(node: Node, cause: Rounding): Node {
  return { ...child(node, rounded(cause.fraction, cause.sign)), cause };
}
