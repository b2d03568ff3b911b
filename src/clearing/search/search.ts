// Branch and price on the master that gave the hull prices. A plunge follows the cheaper side of each weighty branch and
// ends in a dive, which rounds what is left up. It breaks off where another node looks better. Between plunges the open
// node with the lowest bound is split.
import { sum } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import type { Duals } from "../coupling/coupling.js";
import type { Dispatch } from "../dispatch.js";
import { Dual, type HullPrices } from "../hull/dual.js";
import { unitSets, type UnitSet } from "../hull/unit-count.js";
import { mostCost } from "../problem.js";
import { firstDispatchRounds, TARGET_NODES } from "./effort.js";
import { fractions, isStatus, nearestToOn, rounded } from "./fractions.js";
import { Frontier, outlook } from "./frontier.js";
import { allowance, progressOf, type Goal } from "./goal.js";
import { Incumbent } from "./incumbent.js";
import { child, side, type Node } from "./node.js";
import { Pseudocosts } from "./pseudocosts.js";
import { cutRoot, type Root } from "./root.js";

// These were tuned on counts of solves and pivots on RTS-GMLC, at 24 and 48 periods. They change the work, never the bound's truth.
/** Shares of the allowed gap: how closely nodes and dive steps are solved, ... */
const NODE_TOLERANCE = 0.1;
const DIVE_TOLERANCE = 0.2;
/** ... the least saving that a node must promise, to be kept and to be plunged from, ... */
const WORTH_SAVING = 0.2;
const WORTH_PLUNGING = 0.3;
/** ... the rise in a plunge that does not call for a look at the other side, ... */
const SLIGHT_RISE = 0.15;
/** ... and the weight below which a plunge turns into a dive. At tight gaps, this share of the cost holds instead. */
const WEIGHTY = 0.1;
const WEIGHTY_OF_COST = 0.0001;
/** The share of the fractional groups that one dive step rounds, and of the solves that go to further plunges. */
const DIVE_BATCH = 0.33;
const PLUNGE_EFFORT = 0.4;
/** The solves that go to the bound first, as it often closes the gap without a better dispatch. */
const HEAD_START = 50;
/** At tight gaps, nodes are weighed by this share of what is open at the root, or with no dispatch yet, of the cost. */
const OPEN_GAP = 0.3;
const FIRST_GAP = 0.0003;
/** A plunge breaks off for a node whose outlook is better by this share of that, but not beyond so many nodes without a dispatch. */
const BETTER_OUTLOOK = 0.15;
const PATIENT_NODES = 80;

/** In a huge fleet each rounding passes the fraction on to another unit. After this many steps, try rounding them all. */
const LONG_DIVE = 250;
/** How often a dive may step back, while there is no dispatch yet. */
const RETREATS = 20;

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
  /** Whether the first dispatch was enough. */
  readonly dived: boolean;
}

class Search {
  private readonly sets: UnitSet[];
  private readonly pseudocosts: Pseudocosts;
  private readonly frontier = new Frontier();
  private readonly best: Incumbent;
  private readonly firstRound: number;
  private lastRound: number;
  /** More than any dispatch can cost, so that a bound this high shows that there is none. */
  private readonly dearest: number;
  private nodes = 0;
  private rootBound = 0;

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

  /** The money that the search is about, by which it weighs a node's depth against its bound. */
  private get gap(): number {
    const { dispatch, objective, cost } = this.best;
    return Math.max(this.allowed, dispatch ? OPEN_GAP * (objective - this.rootBound) : FIRST_GAP * cost);
  }

  run(start: Root): Searched {
    const { frontier, best } = this;
    const { master } = this.dual;
    const root = this.cut(start);
    this.rootBound = root.bound;
    frontier.add({ ...root, branches: [] });
    for (let node; !best.dispatch && this.mayGoOn() && (node = this.likeliest());) {
      this.report(frontier.bound);
      this.plunge(frontier.take(node));
    }
    const first = master.solves;
    let plunged = 0;
    for (let lowest; this.mayGoOn() && (lowest = frontier.lowest()) && !this.closes(lowest.bound);) {
      const before = master.solves;
      this.report(frontier.bound);
      const likeliest = plunged < PLUNGE_EFFORT * (before - first - HEAD_START) && this.likeliest();
      if (likeliest) {
        this.plunge(frontier.take(likeliest));
        plunged += master.solves - before;
      } else frontier.add(...this.expand(frontier.take(lowest), 0));
    }
    return { dispatch: best.dispatch, bound: Math.min(frontier.bound, best.objective), dived: master.solves === first };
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

  private likeliest(): Node | undefined {
    return this.frontier.likeliest(this.gap, this.best.objective - WORTH_PLUNGING * this.allowed);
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
    if (inTree) this.frontier.close(bound);
    return undefined;
  }

  /** The open nodes that replace this one, the most promising first. The far side waits if the near one rises by less than `slight`. */
  private expand(node: Node, slight: number): Node[] {
    if (!node.fractions) return [this.solve(node)].filter((solved) => solved !== undefined);
    const fraction = this.pseudocosts.choose(node.fractions);
    const [toward, away] = fraction.value % 1 >= 0.5 ? ([1, -1] as const) : ([-1, 1] as const);
    const near = this.solve(side(node, { fraction, sign: toward }));
    const far = side(node, { fraction, sign: away });
    if (near && near.bound - node.bound < slight)
      return [near, { ...far, likelyRise: this.pseudocosts.rise(fraction, away) }];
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
      (node === from || !node.fractions || node.fractions.some(({ up, down }) => Math.min(up, down) > weighty))
    ) {
      const [next, ...others] = this.expand(node, SLIGHT_RISE * this.allowed);
      this.frontier.add(...others);
      node = next;
      if (node && this.isOutdone(node)) return this.frontier.add(node);
    }
    if (!node) return;
    this.frontier.add(node);
    this.dive(node, from.bound);
  }

  private isOutdone(node: Node): boolean {
    const { gap } = this;
    const other = (this.best.dispatch !== undefined || this.nodes < PATIENT_NODES) && this.likeliest();
    return !!other && outlook(other, gap) < outlook(node, gap) - BETTER_OUTLOOK * gap;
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
