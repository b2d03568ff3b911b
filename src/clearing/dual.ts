// The Lagrangian dual, by column generation in a moving box.
import type { ScarcityPrices } from "../market/market.js";
import { sum, type Prices } from "../market/schedule.js";
import { LOOSENING_MW, TOLERANCE_MONEY } from "../market/tolerances.js";
import { withSolver } from "../solver/solver.js";
import { findTwins } from "./lagrangian.js";
import { Master, planMaster } from "./master.js";
import { PriceBox } from "./price-box.js";
import type { Problem } from "./problem.js";
import { priceScale, startingPrices, type PriceLimits } from "./starting-prices.js";

/** Far more than any fleet has needed. Reaching it leaves a dual gap, which is reported. */
const MOST_ROUNDS = 5000;
/** Where scarcity has no price, a price this many times the typical one means that demand cannot be met. */
const UNBOUNDED = 1e6;

export interface HullPrices {
  readonly prices: Prices;
  /** The Lagrangian value at these prices: a lower bound on the cost. */
  readonly value: number;
  /** How far below the dual's maximum that value may be, in money. */
  readonly gap: number;
}

interface Progress {
  readonly prices: Prices;
  readonly value: number;
  /** The master's objective, or Infinity while the box distorts it. */
  readonly upper: number;
  readonly scarce: boolean;
}

export class Dual {
  constructor(
    readonly problem: Problem,
    readonly master: Master,
    private readonly box: PriceBox,
    private readonly priced: boolean,
  ) {}

  /** The maximiser with the least sum of absolute values. */
  hullPrices(): HullPrices {
    const exact = TOLERANCE_MONEY / 100;
    this.master.loosen(LOOSENING_MW);
    const least = this.converge(exact, MOST_ROUNDS, LOOSENING_MW);
    this.master.loosen(0);
    const best = this.converge(exact, MOST_ROUNDS, 0, least);
    const { prices, value } = best.value - least.value > TOLERANCE_MONEY / 2 ? best : least;
    return { prices, value, gap: best.scarce && !this.priced ? Infinity : Math.max(0, best.upper - value) };
  }

  /** Generates columns until the bounds are within `tolerance`, in money, and the box no longer binds. */
  converge(tolerance: number, rounds: number, loosenedMw: number = 0, known?: Progress): Progress {
    const { master, box } = this;
    const loosening = ({ energy, reserve }: Prices): number =>
      loosenedMw * this.problem.periodHours * (sum(energy.map(Math.abs)) + sum(reserve));
    let best = known && { prices: known.prices, value: known.value, score: known.value };
    for (let round = 1; ; round++) {
      const { prices, objective, values } = master.solve(box.costs());
      const { value, added } = master.generate(prices);
      const binding = box.binding(values);
      const score = value - loosening(prices);
      const improved = !best || score > best.score;
      if (!best || improved || added === 0) best = { prices, value, score };
      const met = added === 0 || objective - best.score <= tolerance;
      if ((met && binding.length === 0) || round >= rounds) {
        return { ...best, upper: binding.length === 0 ? objective : Infinity, scarce: box.scarce(values) };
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
  const limits: PriceLimits = {
    lowestEnergy: -(scarcityPrices?.spillPerMwh ?? UNBOUNDED * scale),
    highestEnergy: scarcityPrices?.unservedPerMwh ?? UNBOUNDED * scale,
    highestReserve: scarcityPrices?.shortReservePerMwh ?? UNBOUNDED * scale,
  };
  const visited = startingPrices(problem, fleet, limits, hint);
  const centre = visited[visited.length - 1];
  const plan = planMaster(problem, fleet, centre);
  return withSolver(plan.program, { presolve: "off" }, (solver) => {
    const master = new Master(problem, plan, solver);
    for (const prices of visited.slice(-6, -1)) master.seed(prices);
    return work(
      new Dual(problem, master, new PriceBox(problem, limits, centre, 0.01 * scale), scarcityPrices !== undefined),
    );
  });
}
