// A pricing LP over a large fleet, of which few units are near the margin. The others are held at their dispatch, or at
// their cleared status in most periods, and each is released only as far as it could do better at the LP's prices. Once
// none could, those prices are the whole LP's.
import { solveCoupled } from "../../clearing/coupling/solve-coupled.js";
import { pricesAt, type Prices } from "../../market/schedule.js";
import { priceRevenue } from "../../resources/program/formulation.js";
import type { UnitTerms } from "../../resources/program/unit-terms.js";
import { Program } from "../../solver/program.js";
import type { PricingInput } from "../contract.js";
import { addHeld, firstHold, isPartlyFree, loosened, toBeat, type Hold } from "./hold.js";
import type { Part } from "./part.js";

export interface PricingSolution {
  readonly prices: Prices;
  readonly units: readonly UnitTerms[];
  readonly values: Float64Array;
}

/** With fewer periods of thermal units than this, the whole LP is as quick. */
const LARGE_FLEET = 2000;

function solveWith(
  input: PricingInput,
  parts: readonly Part[],
  holds: readonly Hold[],
  near?: Prices,
): PricingSolution | undefined {
  const { market, schedules, scarcityPrices } = input;
  const program = new Program();
  const units = parts.map((part, i) => addHeld(program, part, holds[i], schedules[i], market.reserveMw));
  const solved = solveCoupled(program, market, units, scarcityPrices, { near });
  return solved && { prices: solved.prices, units, values: solved.values };
}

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

function screened(input: PricingInput, parts: readonly Part[], guess: Prices): PricingSolution | undefined {
  let holds = parts.map(({ screen }, i) =>
    screen ? firstHold(screen, input.schedules[i], pricesAt(guess, input.market.units[i])) : "none",
  );
  for (let near = guess; ;) {
    const solution = solveWith(input, parts, holds, near);
    const looser = solution && released(input, parts, holds, solution);
    if (!looser) return solution;
    [holds, near] = [looser, solution.prices];
  }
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
  const worthScreening = size >= largeFleet && !(market.network && scarcityPrices);
  const solution =
    (worthScreening ? screened(input, parts, guess()) : undefined) ??
    solveWith(
      input,
      parts,
      parts.map(() => "none"),
      market.network && input.marginalPrices(),
    );
  if (!solution) throw new Error("The pricing problem has no solution, so there are no prices.");
  return solution;
}
