import type { Duals } from "../coupling/coupling.js";
import type { Checkpoint } from "../hull/master.js";
import { rounded, type Branch, type Fraction } from "../hull/unit-count.js";
import type { Rounding } from "./pseudocosts.js";

export interface Node {
  readonly branches: readonly Branch[];
  readonly bound: number;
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
