// A pricing LP over a large fleet, of which few units are near the margin. The others are held at their dispatch, or at
// their cleared status in most periods, and each is released only as far as it could do better at the LP's prices. Once
// none could, those prices are the whole LP's.
import { solveCoupled } from "../../clearing/coupling/solve-coupled.js";
import { pricesAt, type Prices } from "../../market/schedule.js";
import { priceRevenue } from "../../resources/program/formulation.js";
import type { UnitTerms } from "../../resources/program/unit-terms.js";
import { Program } from "../../solver/program.js";
import { withSolver } from "../../solver/solver.js";
import type { PricingInput } from "../contract.js";
import { addHeld, firstHold, isPartlyFree, loosened, toBeat, type Hold } from "./hold.js";
import type { Part } from "./part.js";
import { ReplaceableLp, type PricingSolution } from "./replaceable.js";

/** With fewer periods of thermal units than this, the whole LP is as quick. */
const LARGE_FLEET = 2000;

/** The holds, loosened for the units that could do better at the solution's prices. Undefined if none could. */
function released(
  { market, schedules }: PricingInput,
  parts: readonly Part[],
  holds: readonly Hold[],
  solution: PricingSolution,
): Hold[] | undefined {
  const releasedBy = (testsFully: (hold: Hold) => boolean): Hold[] | undefined => {
    const looser = holds.map((hold, i) => {
      if (hold === "none") return hold;
      const [screen, terms, prices] = [parts[i].screen!, solution.units[i], pricesAt(solution.prices, market.units[i])];
      const revenue = priceRevenue(terms, prices, market.periodHours).at(solution.values);
      const cost = terms.cost.at(solution.values);
      const profit = toBeat(revenue - cost, Math.abs(revenue) + Math.abs(cost));
      const best = screen.respond(prices);
      const wanted = best.profit > profit ? best.schedule.on : testsFully(hold) && screen.beat?.(prices, profit);
      return wanted ? loosened(hold, schedules[i], wanted) : hold;
    });
    return looser.some((hold, i) => hold !== holds[i]) ? looser : undefined;
  };
  // The full test is dear, so the units far from the margin have it only once nothing else is left to release.
  return releasedBy(isPartlyFree) ?? releasedBy((hold) => !isPartlyFree(hold));
}

function screened(input: PricingInput, parts: readonly Part[], guess: Prices): PricingSolution {
  const { market, schedules, scarcityPrices } = input;
  let holds = parts.map(({ screen }, i) =>
    screen ? firstHold(screen, schedules[i], pricesAt(guess, market.units[i])) : "none",
  );
  const add = (program: Program, i: number): UnitTerms =>
    addHeld(program, parts[i], holds[i], schedules[i], market.reserveMw);
  const lp = new ReplaceableLp(market, scarcityPrices, guess, add);
  return withSolver(lp.program, { presolve: "off" }, (solver) => {
    for (;;) {
      const solution = lp.solve(solver);
      const looser = released(input, parts, holds, solution);
      if (!looser) return solution;
      const changed = [...holds.keys()].filter((i) => looser[i] !== holds[i]);
      holds = looser;
      lp.replace(solver, solution, changed, add);
    }
  });
}

/** Solves the LP that ties the parts to the day's requirements. `guess` gives prices near its own, which only save time. */
export function solvePricing(
  input: PricingInput,
  parts: readonly Part[],
  guess: () => Prices,
  largeFleet: number = LARGE_FLEET,
): PricingSolution {
  const { market, scarcityPrices } = input;
  const size = parts.filter(({ screen }) => screen).length * market.demandMw.length;
  // On a network, the scarcity that a bus can have depends on how far its units may move.
  if (size >= largeFleet && !(market.network && scarcityPrices)) return screened(input, parts, guess());
  const program = new Program();
  const units = parts.map(({ add }) => add(program));
  const solved = solveCoupled(program, market, units, scarcityPrices, {
    near: market.network && input.marginalPrices(),
  });
  if (!solved) throw new Error("The pricing problem has no solution, so there are no prices.");
  return { prices: solved.prices, units, values: solved.values };
}
