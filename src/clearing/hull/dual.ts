// The Lagrangian dual, by column generation in a moving box.
import type { ScarcityPrices } from "../../market/market.js";
import { sum, type Prices } from "../../market/schedule.js";
import { LOOSENING_MW, TOLERANCE_MONEY } from "../../market/tolerances.js";
import { pricesOf } from "../coupling/bus-prices.js";
import type { Duals } from "../coupling/coupling.js";
import type { Problem } from "../problem.js";
import { Lagrangian } from "./lagrangian.js";
import { loosened } from "./master-plan.js";
import { Master, type Checkpoint } from "./master.js";
import { scarcityOffers } from "./period-offers.js";
import { PriceBox } from "./price-box.js";
import { priceScale, startingDuals } from "./starting-prices.js";
import type { Branch } from "./unit-count.js";

/** Far more than any fleet has needed. Reaching it leaves a dual gap, which is reported. */
const MOST_ROUNDS = 5000;
/** The box's least width, as a share of the typical price: near the first guess, and after a branch. */
const FIRST_WIDTH = 0.01;
const BRANCH_WIDTH = 0.025;

/** The best responses to this many of the first guesses are the master's first columns. */
const SEEDS = 5;
/** Lines are checked whenever the bounds meet, and this often before. */
const LINE_CHECK_ROUNDS = 5;

export interface HullPrices {
  readonly prices: Prices;
  /** The Lagrangian value at these prices: a lower bound on the cost. */
  readonly value: number;
  /** How far below the dual's maximum that value may be, in money. */
  readonly gap: number;
  /** Present where they were found only for a bound, so that `hullPricesOf` can do better. */
  readonly rough?: true;
}

export interface Relaxation {
  readonly duals: Duals;
  /** The Lagrangian value there: a lower bound. */
  readonly value: number;
  /** The master's objective, or Infinity while the box distorts it. */
  readonly upper: number;
  /** Whether it needs scarcity, or cannot meet its branches. */
  readonly scarce: boolean;
  readonly waived: boolean;
}

interface Target {
  /** In money. */
  readonly tolerance: number;
  /** A value that is high enough to stop at. */
  readonly cutoff?: number;
  readonly loosenedMw?: number;
  readonly known?: Relaxation;
}

export interface DualOptions {
  /** They bound the dual's prices. */
  readonly scarcityPrices?: ScarcityPrices;
  readonly hint?: Prices;
  /** Told of the bound after each solve for the hull prices. */
  readonly onBound?: (bound: number) => void;
}

export class Dual {
  readonly master: Master;
  /** Where the master stood with no branches. */
  root: Checkpoint;
  private readonly box: PriceBox;
  private readonly scale: number;

  constructor(
    readonly problem: Problem,
    private readonly options: DualOptions,
  ) {
    const lagrangian = new Lagrangian(problem);
    this.scale = priceScale(problem);
    this.box = new PriceBox(problem.coupling, this.scale, FIRST_WIDTH * this.scale);
    this.box.scarcityPrices = options.scarcityPrices;
    const visited = startingDuals(lagrangian, this.box, options.hint);
    const centre = visited[visited.length - 1];
    this.master = new Master(lagrangian, centre);
    for (const duals of visited.slice(-1 - SEEDS, -1)) this.master.seed(duals);
    this.box.moveTo(centre);
    this.root = this.master.checkpoint();
  }

  /** Without scarcity, prices have no bound that a feasible market reaches. */
  allowScarcity(prices: ScarcityPrices | undefined): void {
    this.box.scarcityPrices = prices;
    if (this.box.scarceByBus.size > 0) this.replan();
  }

  /** The maximiser with the least sum of absolute values. */
  hullPrices(): HullPrices {
    const tolerance = TOLERANCE_MONEY / 100;
    const least = this.converge({ tolerance, loosenedMw: LOOSENING_MW }, this.options.onBound);
    const best = this.converge({ tolerance, known: least }, this.options.onBound);
    this.root = this.master.checkpoint();
    const { duals, value } = Math.abs(best.value - least.value) > TOLERANCE_MONEY / 2 ? best : least;
    const gap = best.scarce && !this.box.scarcityPrices ? Infinity : Math.max(0, best.upper - value);
    return { prices: pricesOf(this.problem.coupling, duals), value, gap };
  }

  /** A bound within about this share of the dual's maximum, for a search that needs no hull prices. */
  roughPrices(share: number): HullPrices {
    const first = this.converge({ tolerance: Infinity });
    const { duals, value, upper } = this.converge({ tolerance: share * this.runningCost(), known: first });
    this.root = this.master.checkpoint();
    return { prices: pricesOf(this.problem.coupling, duals), value, gap: upper - value, rough: true };
  }

  /** What the producers' schedules in the master's last solution cost. */
  runningCost(): number {
    const mixes = this.master.mixes().filter((_, group) => this.master.groups[group].model.produces);
    return Math.abs(sum(mixes.flat().map(({ column, weight }) => weight * column.cost)));
  }

  /** The relaxation under these branches, starting where their first few left off. Undefined if a unit cannot keep to them. */
  relax(branches: readonly Branch[], from: Checkpoint, near: Duals, target: Target): Relaxation | undefined {
    if (this.lacksRows()) this.replan();
    if (!this.master.impose(branches, from)) return undefined;
    this.box.reset(near, BRANCH_WIDTH * this.scale);
    const relaxed = this.converge(target);
    if (!relaxed.scarce && !relaxed.waived && relaxed.upper < Infinity) this.box.noteMove(near, relaxed.duals);
    return relaxed;
  }

  private lacksRows(): boolean {
    return this.master.plan.needs.length < this.problem.coupling.rows.length;
  }

  private replan(): void {
    const { scarcityPrices, scarceByBus } = this.box;
    this.master.replan(
      scarcityPrices ? [...scarceByBus].flatMap((t) => scarcityOffers(this.problem, t, scarcityPrices)) : [],
    );
  }

  /** Generates columns and lines' rows until the bounds meet and the box no longer binds. */
  private converge(
    { tolerance, cutoff = Infinity, loosenedMw = 0, known }: Target,
    onBound?: (bound: number) => void,
  ): Relaxation {
    const { master, box } = this;
    let best = known && { duals: known.duals, value: known.value, score: known.value };
    for (let round = 1; ; round++) {
      const { needs } = master.plan;
      const { duals, excess, waived } = master.solve(
        box.demands(loosenedMw > 0 ? needs.map((need) => loosened(need, loosenedMw)) : needs),
      );
      if (box.findScarceBuses(duals, excess)) {
        this.replan();
        continue;
      }
      const { value, regret, added } = master.generate();
      const binding = box.binding(excess);
      const score = loosenedMw > 0 ? value - loosenedMw * sum(duals.map(Math.abs)) : value;
      const objective = score + regret;
      const improved = !best || score > best.score;
      if (!best || improved || added === 0) best = { duals, value, score };
      onBound?.(best.value);
      const met = added === 0 || objective - best.score <= tolerance;
      const free = binding.length === 0;
      const stopped = best.value >= cutoff || round >= MOST_ROUNDS;
      if (!stopped && ((met && free) || round % LINE_CHECK_ROUNDS === 0)) master.addBrokenLines();
      if (stopped || (met && free && !this.lacksRows())) {
        const { duals: at, value: bound } = best;
        return {
          duals: at,
          value: bound,
          upper: free ? objective : Infinity,
          scarce: free && box.unmet(excess).length > 0,
          waived,
        };
      }
      if (this.lacksRows()) this.replan();
      box.moveTo(best.duals);
      if (met) box.widen(binding, 4);
      else if (improved) box.widen(binding, 1.5);
      else box.narrow(1.2);
    }
  }
}
