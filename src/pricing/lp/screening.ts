// A pricing LP over a large fleet, of which few units are near the margin. The others are held at their dispatch, or at
// their cleared status in most periods, and each is released only as far as it could do better at the LP's prices. Once
// none could, those prices are the whole LP's.
import { solveCoupled } from "../../clearing/coupling/solve-coupled.js";
import { pricesAt, sameSchedule, type Prices, type Schedule } from "../../market/schedule.js";
import { addCommittedUnit } from "../../resources/program/committed.js";
import { priceRevenue } from "../../resources/program/formulation.js";
import type { UnitTerms } from "../../resources/program/unit-terms.js";
import type { Response } from "../../resources/response/best-response.js";
import { FREE, headroomMw, modelCost, type UnitModel } from "../../resources/unit-model.js";
import { Linear } from "../../solver/linear.js";
import { Program } from "../../solver/program.js";
import type { PricingInput } from "../contract.js";

/** One unit's place in a pricing LP. */
export interface Part {
  readonly model: UnitModel;
  /** Adds all that the unit may do there. It may leave out what does not keep to `status`. */
  add(program: Program, status?: readonly number[]): UnitTerms;
  /** For a part that can be held back, which must allow every dispatch of the cleared commitment. */
  readonly screen?: Screen;
}

export interface Screen {
  /** A schedule that the part allows, quickly found and most often its best. */
  respond(prices: Prices): Response;
  /** Where `respond` may miss the best: the statuses, perhaps fractional, of anything that earns more than `profit`. */
  beat?(prices: Prices, profit: number): readonly number[] | undefined;
}

export interface PricingSolution {
  readonly prices: Prices;
  readonly units: readonly UnitTerms[];
  readonly values: Float64Array;
}

/** The statuses that a unit keeps to, some of them FREE; or that it keeps its whole dispatch; or that it is not held. */
type Hold = readonly number[] | "dispatch" | "none";

/** With fewer periods of thermal units than this, the whole LP is as quick. */
const LARGE_FLEET = 2000;

/** A unit is near the margin if this share of the price, either way, would move it. */
const MARGIN = 0.01;

/** A status is freed for this many periods around one that the unit would change. */
const WINDOW = 2;

function heldTerms(model: UnitModel, { on, outputMw }: Schedule): UnitTerms {
  return {
    on: on.map((status) => new Linear(status)),
    output: outputMw.map((mw) => new Linear(mw)),
    reserve: on.map((_, t) => new Linear(headroomMw(model, on, outputMw, t))),
    cost: new Linear(modelCost(model, on, outputMw)),
  };
}

/** A looser hold, under which the unit can have the wanted statuses. */
function loosened(hold: Hold, { on }: Schedule, wanted: readonly number[]): Hold {
  if (hold === "none") return hold;
  const held = hold === "dispatch" ? on : hold;
  const moves = (t: number): boolean => held[t] !== FREE && Math.abs(wanted[t] - held[t]) > 1e-9;
  if (!held.some((_, t) => moves(t))) return hold === "dispatch" ? on : "none";
  const status = [...held];
  for (const t of held.keys()) if (moves(t)) status.fill(FREE, Math.max(0, t - WINDOW), t + WINDOW + 1);
  return status;
}

/** Loose enough for the unit's responses to prices near the guess. */
function firstHold(screen: Screen, dispatch: Schedule, guess: Prices): Hold {
  const responses = nearby(guess).map((prices) => screen.respond(prices).schedule);
  if (responses.every((schedule) => sameSchedule({ ...schedule, reserveMw: dispatch.reserveMw }, dispatch)))
    return "dispatch";
  const wanted = dispatch.on.map((on, t) => (responses.every((schedule) => schedule.on[t] === on) ? on : 1 - on));
  const hold = loosened("dispatch", dispatch, wanted);
  if (hold === dispatch.on) return hold;
  const fractional = screen.beat?.(guess, toBeat(screen.respond(guess).profit));
  const looser = fractional && loosened(hold, dispatch, fractional);
  return looser && looser !== "none" ? looser : hold;
}

/** The profit, and any rounding in sums of money of this size. */
function toBeat(profit: number, size: number = profit): number {
  return profit + 1e-6 + 1e-12 * Math.abs(size);
}

function nearby({ energy, reserve }: Prices): Prices[] {
  return [-MARGIN, MARGIN].map((share) => ({
    energy: energy.map((price) => price + share * Math.abs(price)),
    reserve,
  }));
}

function solveWith(
  input: PricingInput,
  parts: readonly Part[],
  holds: readonly Hold[],
  near?: Prices,
): PricingSolution | undefined {
  const { market, schedules, scarcityPrices } = input;
  const program = new Program();
  const units = parts.map(({ model, add }, i) => {
    const hold = holds[i];
    if (hold === "none") return add(program);
    if (hold === "dispatch") return heldTerms(model, schedules[i]);
    if (hold.includes(FREE)) return add(program, hold);
    return addCommittedUnit(program, model, schedules[i].on, (t) => (market.reserveMw[t] > 0 ? "headroom" : "none"));
  });
  const solved = solveCoupled(program, market, units, scarcityPrices, { near });
  return solved && { prices: solved.prices, units, values: solved.values };
}

function isPartlyFree(hold: Hold): boolean {
  return typeof hold !== "string" && hold.includes(FREE);
}

function quick(screen: Screen, prices: Prices, profit: number): readonly number[] | undefined {
  const best = screen.respond(prices);
  return best.profit > profit ? best.schedule.on : undefined;
}

/** The holds, loosened for the units that could do better at the solution's prices. Undefined if none could. */
function released(
  { market, schedules }: PricingInput,
  parts: readonly Part[],
  holds: readonly Hold[],
  solution: PricingSolution,
): Hold[] | undefined {
  const releasedBy = (
    better: (screen: Screen, prices: Prices, profit: number, i: number) => readonly number[] | undefined,
  ): Hold[] | undefined => {
    const looser = holds.map((hold, i) => {
      if (hold === "none") return hold;
      const prices = pricesAt(solution.prices, market.units[i]);
      const terms = solution.units[i];
      const [revenue, cost] = [priceRevenue(terms, prices, market.periodHours), terms.cost].map((sum) =>
        sum.at(solution.values),
      );
      const wanted = better(parts[i].screen!, prices, toBeat(revenue - cost, Math.abs(revenue) + Math.abs(cost)), i);
      return wanted ? loosened(hold, schedules[i], wanted) : hold;
    });
    return looser.some((hold, i) => hold !== holds[i]) ? looser : undefined;
  };
  // The sure test is dear, so a unit whose status is held throughout has it only once the quick one finds nothing.
  return (
    releasedBy(
      (screen, prices, profit, i) =>
        quick(screen, prices, profit) ?? (isPartlyFree(holds[i]) ? screen.beat?.(prices, profit) : undefined),
    ) ?? releasedBy((screen, prices, profit, i) => (isPartlyFree(holds[i]) ? undefined : screen.beat?.(prices, profit)))
  );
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
