// The Lagrangian dual, by column generation in a moving box.
import type { ScarcityPrices } from "../../market/market.js";
import { sum, type Prices } from "../../market/schedule.js";
import { LOOSENING_MW, TOLERANCE_MONEY } from "../../market/tolerances.js";
import { findTwins } from "./lagrangian.js";
import { loosened, planMaster } from "./master-plan.js";
import { Master, type Checkpoint } from "./master.js";
import { PriceBox } from "./price-box.js";
import type { Problem } from "../problem.js";
import { priceScale, startingPrices, type PriceLimits } from "./starting-prices.js";
import type { Branch } from "./unit-count.js";

/** Far more than any fleet has needed. Reaching it leaves a dual gap, which is reported. */
const MOST_ROUNDS = 5000;
/** Where scarcity has no price, a price this many times the typical one means that demand cannot be met. */
const UNBOUNDED = 1e6;
/** The box's least width, as a share of the typical price: near the first guess, and after a branch, when the
 * master knows enough schedules that a narrow box only costs solves. */
const FIRST_WIDTH = 0.01;
const BRANCH_WIDTH = 10;
/** Beyond this many periods no pool knows enough schedules, and a narrow box after a branch about halves the time. */
const LONG_HORIZON = 72;
const LONG_BRANCH_WIDTH = 0.02;

/** The best responses to this many of the first guesses are the master's first columns. */
const SEEDS = 5;

export interface HullPrices {
  readonly prices: Prices;
  /** The Lagrangian value at these prices: a lower bound on the cost. */
  readonly value: number;
  /** How far below the dual's maximum that value may be, in money. */
  readonly gap: number;
}

export interface Relaxation {
  readonly prices: Prices;
  /** The Lagrangian value there: a lower bound. */
  readonly value: number;
  /** The master's objective, or Infinity while the box distorts it. */
  readonly upper: number;
  /** Whether it needs scarcity, or cannot meet its branches. */
  readonly scarce: boolean;
  readonly excused: boolean;
}

interface Target {
  /** In money. */
  readonly tolerance: number;
  /** A value that is high enough to stop at. */
  readonly cutoff?: number;
  readonly loosenedMw?: number;
  readonly known?: Relaxation;
}

function priceLimits(scale: number, scarcity: ScarcityPrices | undefined): PriceLimits {
  return {
    lowestEnergy: -(scarcity?.spillPerMwh ?? UNBOUNDED * scale),
    highestEnergy: scarcity?.unservedPerMwh ?? UNBOUNDED * scale,
    highestReserve: scarcity?.shortReservePerMwh ?? UNBOUNDED * scale,
  };
}

export class Dual {
  /** Where the master stood with no branches. */
  root: Checkpoint;
  private readonly box: PriceBox;
  private priced = false;

  constructor(
    readonly problem: Problem,
    readonly master: Master,
    private readonly scale: number,
    start: Prices,
  ) {
    this.box = new PriceBox(problem, FIRST_WIDTH * scale);
    this.box.moveTo(start);
    this.root = master.checkpoint();
  }

  /** Scarcity at its prices bounds the dual's. Without them, prices have no bound that a feasible market reaches. */
  allowScarcity(prices: ScarcityPrices | undefined): void {
    this.priced = prices !== undefined;
    this.box.limitTo(priceLimits(this.scale, prices));
  }

  /** The maximiser with the least sum of absolute values. */
  hullPrices(): HullPrices {
    const tolerance = TOLERANCE_MONEY / 100;
    const least = this.converge({ tolerance, loosenedMw: LOOSENING_MW });
    const best = this.converge({ tolerance, known: least });
    this.root = this.master.checkpoint();
    const { prices, value } = best.value - least.value > TOLERANCE_MONEY / 2 ? best : least;
    return { prices, value, gap: best.scarce && !this.priced ? Infinity : Math.max(0, best.upper - value) };
  }

  /** What the producers' schedules in the master's last solution cost. */
  runningCost(): number {
    const mixes = this.master.mixes().filter((_, group) => this.master.plan.groups[group].model.holdsReserve);
    return Math.abs(sum(mixes.flat().map(({ column, weight }) => weight * column.cost)));
  }

  /** The relaxation under these branches, starting where their first few left off. Undefined if a unit cannot keep to them. */
  relax(branches: readonly Branch[], from: Checkpoint, near: Prices, target: Target): Relaxation | undefined {
    if (!this.master.impose(branches, from)) return undefined;
    this.box.reset(near, (this.problem.periods > LONG_HORIZON ? LONG_BRANCH_WIDTH : BRANCH_WIDTH) * this.scale);
    return this.converge(target);
  }

  /** Generates columns until the bounds meet and the box no longer binds. */
  private converge({ tolerance, cutoff = Infinity, loosenedMw = 0, known }: Target): Relaxation {
    const { master, box } = this;
    const loosening = ({ energy, reserve }: Prices): number =>
      loosenedMw * this.problem.periodHours * (sum(energy.map(Math.abs)) + sum(reserve));
    const needs = loosenedMw > 0 ? master.plan.needs.map((need) => loosened(need, loosenedMw)) : master.plan.needs;
    let best = known && { prices: known.prices, value: known.value, score: known.value };
    for (let round = 1; ; round++) {
      const { prices, excess, excused } = master.solve(box.demands(needs));
      const { value, regret, added } = master.generate(prices);
      const binding = box.binding(excess);
      const score = loosenedMw > 0 ? value - loosening(prices) : value;
      const objective = score + regret;
      const improved = !best || score > best.score;
      if (!best || improved || added === 0) best = { prices, value, score };
      const met = added === 0 || objective - best.score <= tolerance;
      if ((met && binding.length === 0) || best.value >= cutoff || round >= MOST_ROUNDS) {
        const free = binding.length === 0;
        return { ...best, upper: free ? objective : Infinity, scarce: free && box.scarce(excess), excused };
      }
      box.moveTo(best.prices);
      if (met) box.widen(binding, 4);
      else if (improved) box.widen(binding, 1.5);
      else box.narrow(1.2);
    }
  }
}

/** Holds one master LP for the length of `work`. Scarcity prices, if given, bound the dual's prices. */
export function withDual<Result>(
  problem: Problem,
  options: { scarcityPrices?: ScarcityPrices; hint?: Prices },
  work: (dual: Dual) => Result,
): Result {
  const { scarcityPrices, hint } = options;
  const fleet = findTwins(problem.models);
  const scale = priceScale(problem, fleet);
  const visited = startingPrices(problem, fleet, priceLimits(scale, scarcityPrices), hint);
  const centre = visited[visited.length - 1];
  const master = new Master(problem, planMaster(problem, fleet, centre), centre);
  for (const prices of visited.slice(-1 - SEEDS, -1)) master.seed(prices);
  const dual = new Dual(problem, master, scale, centre);
  dual.allowScarcity(scarcityPrices);
  return work(dual);
}
