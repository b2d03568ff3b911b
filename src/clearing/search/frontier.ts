import type { Node } from "./node.js";

/** What each branch that is already taken counts for, as a share of the gap, since a deep node is nearer to a dispatch. */
const DEPTH_CREDIT = 0.05;
/** A node that is not solved yet is the less likely side of its branch, so it is charged more than its likely rise. */
const UNSOLVED_CHARGE = 2;

/** The lower it is, the sooner the node should lead to a cheap dispatch. `gap` is in money. */
export function outlook({ bound, likelyRise = 0, branches }: Node, gap: number): number {
  return bound + UNSOLVED_CHARGE * likelyRise - DEPTH_CREDIT * gap * branches.length;
}

/** The leaves of the search's tree. */
export class Frontier {
  private readonly open: Node[] = [];
  /** The lowest bound among the leaves that will not be split. */
  private closed = Infinity;

  /** No dispatch costs less. */
  get bound(): number {
    return Math.min(this.closed, this.lowest()?.bound ?? Infinity);
  }

  add(...nodes: Node[]): void {
    this.open.push(...nodes);
  }

  close(bound: number): void {
    this.closed = Math.min(this.closed, bound);
  }

  take(node: Node): Node {
    return this.open.splice(this.open.indexOf(node), 1)[0];
  }

  /** The open node that holds the bound down. */
  lowest(): Node | undefined {
    return this.least(({ bound }) => bound);
  }

  /** The open node with the best outlook, of those whose bound is under the ceiling. */
  likeliest(gap: number, ceiling: number): Node | undefined {
    return this.least((node) => (node.bound < ceiling ? outlook(node, gap) : Infinity));
  }

  private least(measure: (node: Node) => number): Node | undefined {
    let found: Node | undefined;
    let least = Infinity;
    for (const node of this.open) {
      const value = measure(node);
      if (value < least) [found, least] = [node, value];
    }
    return found;
  }
}
