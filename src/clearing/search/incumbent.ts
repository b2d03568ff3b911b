import type { Prices } from "../../market/schedule.js";
import { pricesOf } from "../coupling/bus-prices.js";
import type { Duals } from "../coupling/coupling.js";
import { dispatchNear } from "../dispatch-near.js";
import { dispatchCommitment, type Dispatch } from "../dispatch.js";
import { Master } from "../hull/master.js";
import type { Problem } from "../problem.js";
import { gapBase, type Goal } from "./goal.js";
import { wholeCommitment } from "./whole.js";

/** Beyond this many models the dispatch LP is cut down to the units near the margin. */
const LARGE_FLEET = 500;

/** The best dispatch that a search has found. */
export class Incumbent {
  dispatch: Dispatch | undefined;
  /** What the gap is a share of. */
  cost: number;
  private readonly tried = new Set<string>();

  constructor(
    private readonly problem: Problem,
    private readonly goal: Goal,
  ) {
    this.cost = goal.roughCost;
  }

  /** Infinity until there is a dispatch. */
  get objective(): number {
    return this.dispatch?.objective ?? Infinity;
  }

  keep(dispatch: Dispatch | undefined): void {
    if (!dispatch || dispatch.objective >= this.objective) return;
    this.dispatch = dispatch;
    this.cost = gapBase(this.problem, dispatch);
  }

  /** Dispatches the commitment of the master's last solution, and keeps it if it is the best so far. */
  adopt(master: Master, duals: Duals, roundUp: boolean): void {
    const { problem, goal } = this;
    const prices = (): Prices => pricesOf(problem.coupling, duals);
    const commitment = wholeCommitment(problem, master.groups, master.mixes(), roundUp ? prices() : undefined);
    const key = String(commitment);
    if (!commitment || this.tried.has(key)) return;
    this.tried.add(key);
    this.keep(
      problem.models.length > LARGE_FLEET
        ? dispatchNear(problem, commitment, prices(), goal.scarcityPrices)
        : dispatchCommitment(problem, commitment, goal.scarcityPrices),
    );
  }
}
