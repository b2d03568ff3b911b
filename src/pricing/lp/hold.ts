// How far one unit is held back in a pricing LP.
import { addSettled } from "../../clearing/add-model.js";
import { sameSchedule, type Prices, type Schedule } from "../../market/schedule.js";
import { FREE } from "../../resources/model.js";
import type { UnitTerms } from "../../resources/program/unit-terms.js";
import { headroomMw, modelCost } from "../../resources/unit-model.js";
import { Linear } from "../../solver/linear.js";
import { Program } from "../../solver/program.js";
import type { Part, Screen } from "./part.js";

/** The statuses that a unit keeps to, some of them FREE; or that it keeps its whole dispatch; or that it is not held. */
export type Hold = readonly number[] | "dispatch" | "none";

/** A unit is near the margin if this share of the price, either way, would move it. */
const MARGIN = 0.015;

/** A status is freed for this many periods around one that the unit would change. */
const WINDOW = 2;

export function isPartlyFree(hold: Hold): boolean {
  return typeof hold !== "string" && hold.includes(FREE);
}

export function addHeld(
  program: Program,
  { model, add }: Part,
  hold: Hold,
  { on, outputMw }: Schedule,
  reserveMw: readonly number[],
): UnitTerms {
  if (hold === "none") return add(program);
  if (hold !== "dispatch") {
    if (isPartlyFree(hold)) return add(program, hold);
    return addSettled(program, model, on, (t) => reserveMw[t] > 0);
  }
  return {
    on: on.map((status) => new Linear(status)),
    output: outputMw.map((mw) => new Linear(mw)),
    reserve: on.map((_, t) => new Linear(headroomMw(model, on, outputMw, t))),
    cost: new Linear(modelCost(model, on, outputMw)),
  };
}

/** A looser hold, under which the unit can have the wanted statuses. */
export function loosened(hold: Hold, { on }: Schedule, wanted: readonly number[]): Hold {
  if (hold === "none") return hold;
  const held = hold === "dispatch" ? on : hold;
  const moves = (t: number): boolean => held[t] !== FREE && Math.abs(wanted[t] - held[t]) > 1e-9;
  if (!held.some((_, t) => moves(t))) return hold === "dispatch" ? on : "none";
  const status = [...held];
  for (const t of held.keys()) if (moves(t)) status.fill(FREE, Math.max(0, t - WINDOW), t + WINDOW + 1);
  return status;
}

/** Loose enough for the unit's responses to prices near the guess. */
export function firstHold(screen: Screen, dispatch: Schedule, guess: Prices): Hold {
  const responses = nearby(guess).map((prices) => screen.respond(prices).schedule);
  const still = responses.every((schedule) => sameSchedule({ ...schedule, reserveMw: dispatch.reserveMw }, dispatch));
  const wanted = dispatch.on.map((on, t) => (responses.every((schedule) => schedule.on[t] === on) ? on : 1 - on));
  const hold = still ? "dispatch" : loosened("dispatch", dispatch, wanted);
  const fractional = screen.beat?.(guess, toBeat(screen.respond(guess).profit));
  const looser = fractional && loosened(hold, dispatch, fractional);
  return looser && looser !== "none" ? looser : hold;
}

/** The profit, and any rounding in sums of money of this size. */
export function toBeat(profit: number, size: number = profit): number {
  return profit + 1e-6 + 1e-12 * Math.abs(size);
}

function nearby({ energy, reserve }: Prices): Prices[] {
  return [-MARGIN, MARGIN].map((share) => ({
    energy: energy.map((price) => price + share * Math.abs(price)),
    reserve,
  }));
}
