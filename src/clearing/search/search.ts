// Branch and price on the master that gave the hull prices. A plunge follows the cheaper side of each weighty branch and
// ends in a dive, which rounds what is left up. Between plunges the open node with the lowest bound is split.
import { sum } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import type { Duals } from "../coupling/coupling.js";
import type { Dispatch } from "../dispatch.js";
import { Dual, type HullPrices } from "../hull/dual.js";
import { fractions, isStatus, nearestToOn, rounded, unitSets, weight, type UnitSet } from "../hull/unit-count.js";
import { mostCost } from "../problem.js";
import { firstDispatchRounds, TARGET_NODES } from "./effort.js";
import { allowance, progressOf, type Goal } from "./goal.js";
import { Incumbent } from "./incumbent.js";
import { child, side, type Node } from "./node.js";
import { Pseudocosts } from "./pseudocosts.js";
import { cutRoot, type Root } from "./root.js";

// These were tuned on counts of solves and pivots over 144 days of RTS-GMLC. They change the work, never the bound's truth.
/** Shares of the allowed gap: how closely nodes and dive steps are solved, ... */
const NODE_TOLERANCE = 0.1;
const DIVE_TOLERANCE = 0.2;
/** ... the least saving that a node must promise, the rise in a plunge that does not call for a look at the other side, ... */
const WORTH_SAVING = 0.2;
const SLIGHT_RISE = 0.15;
/** ... and the weight below which a plunge turns into a dive. At tight gaps, this share of the cost holds instead. */
const WEIGHTY = 0.1;
const WEIGHTY_OF_COST = 0.0003;
/** The share of the fractional groups that one dive step rounds, and of the solves that go to further plunges. */
const DIVE_BATCH = 0.33;
const PLUNGE_EFFORT = 0.4;

/** In a huge fleet each rounding passes the fraction on to another unit. After this many steps, try rounding them all. */
const LONG_DIVE = 250;
/** How often a dive may step back, while there is no dispatch yet. */
const RETREATS = 20;
/** Below this gap the root gets its cuts before the first plunge. */
const TIGHT_GAP = 0.003;

export interface SearchGoal extends Goal {
  readonly mostRounds: number;
  /** Fewer solves, that apply once there is a dispatch. */
  readonly cappedRounds?: number;
  /** A dispatch to improve on. */
  readonly start?: Dispatch;
}

export interface Searched {
  readonly dispatch: Dispatch | undefined;
  /** Infinity if no dispatch can exist. */
  readonly bound: number;
  /** Whether the first plunge was enough. */
  readonly dived: boolean;
}

class Search {
  private readonly sets: UnitSet[];
  private readonly pseudocosts: Pseudocosts;
  private readonly open: Node[] = [];
  private readonly best: Incumbent;
  private readonly firstRound: number;
  private lastRound: number;
  /** More than any dispatch can cost, so that a bound this high shows that there is none. */
  private readonly dearest: number;
  private nodes = 0;

  /** The lowest bound among the nodes that will not be split again. */
  private closed = Infinity;

  constructor(
    private readonly dual: Dual,
    private readonly goal: SearchGoal,
  ) {
    this.sets = unitSets(dual.master.groups);
    this.pseudocosts = new Pseudocosts(dual.problem.coupling.periods);
    this.dearest = goal.scarcityPrices ? Infinity : 1 + sum(dual.problem.models.map(mostCost));
    this.best = new Incumbent(dual.problem, goal);
    this.firstRound = dual.master.solves;
    this.lastRound =
      this.firstRound +
      (goal.mostRounds && Math.max(goal.mostRounds, firstDispatchRounds(dual.problem.coupling.periods)));
    this.best.keep(goal.start);
    if (goal.start) this.limitWork();
  }

  /** The money by which the best dispatch may lie above the bound. */
  private get allowed(): number {
    return allowance(this.nodes < TARGET_NODES ? this.goal.targetGap : this.goal.gap, this.best.cost);
  }

  run(root: Root): Searched {
    const { dual, goal, open } = this;
    // At a wide gap the first plunge is usually enough, and the cuts wait until it is not.
    const cutsFirst = goal.targetGap < TIGHT_GAP || goal.start !== undefined;
    this.begin(cutsFirst ? this.cut(root) : root);
    const first = dual.master.solves;
    if (!cutsFirst && !goal.scarcityPrices && this.mayGoOn() && !this.closes(this.bound())) this.begin(this.cut(root));
    let plunged = 0;
    while (open.length > 0 && this.mayGoOn()) {
      const lowest = open.reduce((low, node, i) => (node.bound < open[low].bound ? i : low), 0);
      if (this.closes(open[lowest].bound)) break;
      const before = dual.master.solves;
      this.report(open[lowest].bound);
      const [node] = open.splice(lowest, 1);
      if (this.best.dispatch && plunged >= PLUNGE_EFFORT * (before - first - 50)) {
        open.push(...this.expand(node, 0));
      } else {
        this.plunge(node);
        plunged += dual.master.solves - before;
      }
    }
    return { dispatch: this.best.dispatch, bound: this.bound(), dived: dual.master.solves === first };
  }

  private cut(root: Root): Root {
    if (this.goal.scarcityPrices || this.closes(root.bound)) return root;
    this.report(root.bound);
    return cutRoot(this.dual, root, this.allowed, this.best.objective);
  }

  private report(bound: number): void {
    const { dispatch } = this.best;
    this.goal.onStep?.(dispatch ? "improve" : "dive", progressOf(bound, dispatch?.objective));
  }

  private begin(root: Root): void {
    const node = { ...root, branches: [] };
    this.open.length = 0;
    this.closed = Infinity;
    this.report(root.bound);
    if (this.closes(root.bound)) this.open.push(node);
    else this.plunge(node);
  }

  private bound(): number {
    return this.open.reduce((low, node) => Math.min(low, node.bound), Math.min(this.closed, this.best.objective));
  }

  private closes(bound: number): boolean {
    return this.best.objective - bound <= this.allowed;
  }

  private mayGoOn(): boolean {
    return this.dual.master.solves < this.lastRound;
  }

  /** Returns the node only if it is still worth splitting. A dive's steps are outside the tree, and prove nothing. */
  private solve(node: Node, inTree: boolean = true): Node | undefined {
    this.nodes++;
    const hopeless =
      inTree || this.goal.scarcityPrices
        ? this.dearest
        : Math.min(this.dearest, node.bound + this.best.cost + TOLERANCE_MONEY);
    const cutoff = this.best.dispatch ? this.best.objective - WORTH_SAVING * this.allowed : hopeless;
    const tolerance = (inTree ? NODE_TOLERANCE : DIVE_TOLERANCE) * this.allowed;
    const relaxed = this.dual.relax(node.branches, node.checkpoint, node.duals, { tolerance, cutoff });
    if (node.cause) this.pseudocosts.record(node.cause, (relaxed?.value ?? Infinity) - node.bound);
    if (!relaxed) return undefined;
    const { duals, value, scarce, waived } = relaxed;
    const bound = Math.max(value, node.bound);
    if (bound >= this.dearest || (bound < cutoff && scarce && !this.goal.scarcityPrices)) return undefined;
    if (bound < cutoff && !waived) {
      const open = fractions(this.sets, this.dual.master.mixes(), this.dual.problem.coupling.periods);
      if (!open.some(isStatus)) this.adopt(duals);
      if (open.length > 0)
        return { branches: node.branches, bound, duals, checkpoint: this.dual.master.checkpoint(), fractions: open };
    }
    if (inTree) this.closed = Math.min(this.closed, bound);
    return undefined;
  }

  /** The open nodes that replace this one, the most promising first. The far side waits if the near one rises by less than `slight`. */
  private expand(node: Node, slight: number): Node[] {
    if (!node.fractions) return [this.solve(node)].filter((solved) => solved !== undefined);
    const fraction = this.pseudocosts.choose(node.fractions);
    const up = fraction.value % 1 >= 0.5;
    const near = this.solve(side(node, { fraction, sign: up ? 1 : -1 }));
    const far = side(node, { fraction, sign: up ? -1 : 1 });
    if (near && near.bound - node.bound < slight) return [near, far];
    const other = this.solve(far);
    return [near, other].filter((solved) => solved !== undefined).sort((a, b) => a.bound - b.bound);
  }

  private plunge(from: Node): void {
    const weighty = WEIGHTY * this.allowed + WEIGHTY_OF_COST * Math.abs(from.bound);
    let node: Node | undefined = from;
    // The first step is always taken, so that a node whose dive fails is not dived from for ever.
    while (
      node &&
      this.mayGoOn() &&
      (node === from || !node.fractions || node.fractions.some((fraction) => weight(fraction) > weighty))
    ) {
      const [next, ...others] = this.expand(node, SLIGHT_RISE * this.allowed);
      this.open.push(...others);
      node = next;
    }
    if (!node) return;
    this.open.push(node);
    this.dive(node, from.bound);
  }

  /** Rounding up keeps demand covered, which rounding to the nearest does not. Where it fails, one status is rounded down. */
  private dive(from: Node, bound: number): void {
    let node: Node | undefined = from;
    for (let step = 1, retreats = 0; node?.fractions?.some(isStatus) && this.mayGoOn(); step++) {
      const parent: Node = node;
      const order = nearestToOn(node.fractions);
      const attempt = (count: number, sign: 1 | -1): Node | undefined =>
        this.solve(child(parent, ...order.slice(0, count).map((fraction) => rounded(fraction, sign))), false);
      const batch = Math.ceil(order.length * DIVE_BATCH);
      node = attempt(batch, 1);
      if (!node && !this.best.dispatch && retreats++ < RETREATS)
        node = (batch > 1 ? attempt(1, 1) : undefined) ?? attempt(1, -1);
      if (!node || step % LONG_DIVE !== 0) continue;
      this.adopt(node.duals, true);
      if (this.closes(bound)) return;
    }
  }

  private adopt(duals: Duals, roundUp: boolean = false): void {
    const had = this.best.dispatch;
    this.best.adopt(this.dual.master, duals, roundUp);
    if (!had && this.best.dispatch) this.limitWork();
  }

  /** Once there is a dispatch, the search gets a fresh allowance of solves. */
  private limitWork(): void {
    const { solves } = this.dual.master;
    const { mostRounds, cappedRounds } = this.goal;
    this.lastRound = solves + (cappedRounds ?? Math.max(mostRounds, 2 * (solves - this.firstRound)));
  }
}

/** Looks for a dispatch within the allowed gap of a proven bound, for a limited number of solves. */
export function search(dual: Dual, hull: HullPrices, goal: SearchGoal): Searched {
  dual.allowScarcity(goal.scarcityPrices);
  return new Search(dual, goal).run({ bound: hull.value, duals: dual.root.duals, checkpoint: dual.root });
}
