// A user's constraints rho(x) <= 0, checked for shape, and the one question asked of them: where is a sum highest?
import { InputError } from "../base/input-error.js";
import { nameRemedy } from "../base/names.js";
import { randomStream, type Random } from "../base/random.js";
import { dot, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import { checkSeries } from "../payments/support/given-position.js";
import { lossTerm, knownTerms, weightedSum, type ScheduleTerms } from "../payments/support/schedule-terms.js";
import type { Position } from "../payments/position.js";
import { Linear } from "../solver/linear.js";
import { maximiseOverOffer } from "./over-offer.js";
import { climb, sampleSchedules } from "./search.js";

/** rho(x) is the constant plus each weight times that period's status, output or reserve. */
export interface LinearConstraint {
  readonly name?: string;
  readonly constant?: number;
  readonly on?: readonly number[];
  readonly outputMw?: readonly number[];
  readonly reserveMw?: readonly number[];
}

export type Rho = (schedule: Schedule) => number;

export type RedundantConstraint = LinearConstraint | Rho | { readonly name?: string; readonly rho: Rho };

/** A constraint as its slack, -rho(x), divided by `scale` so that tolerances mean the same whatever its units. */
export interface Scaled {
  readonly name: string;
  readonly scale: number;
  readonly tolerance: number;
  slack(schedule: Schedule): number;
  readonly linear?: (x: ScheduleTerms) => Linear;
}

const SERIES = ["on", "outputMw", "reserveMw"] as const;
const DRAWS = 40;
const MOVES_PER_PERIOD = 150;

function scaleLinear({ model }: Position, given: LinearConstraint, name: string): Scaled {
  const { constant = 0, on = [], outputMw = [], reserveMw = [] } = given;
  for (const key of SERIES) if (given[key] !== undefined) checkSeries(`${name}, ${key}`, given[key], model.periods);
  if (!Number.isFinite(constant))
    throw new InputError({ place: `${name}, constant`, message: `is ${constant}`, remedy: "Give a finite number." });
  const largest = (weights: readonly number[]): number => Math.max(0, ...weights.map(Math.abs));
  const scale = largest([...outputMw, ...reserveMw]) || largest([...on, constant]) || 1;
  const linear = (x: ScheduleTerms): Linear =>
    new Linear(-constant / scale)
      .plus(weightedSum(x.on, on), -1 / scale)
      .plus(weightedSum(x.output, outputMw), -1 / scale)
      .plus(weightedSum(x.reserve, reserveMw), -1 / scale);
  const slack = (schedule: Schedule): number => linear(knownTerms(model, schedule)).constant;
  return { name, scale, tolerance: 2 * TOLERANCE_MW, slack, linear };
}

function scaleFunction(rho: Rho, name: string, samples: readonly Schedule[]): Scaled {
  const value = (schedule: Schedule): number => {
    const result = rho(schedule);
    if (Number.isFinite(result)) return result;
    const message = `is ${result} at ${JSON.stringify(schedule)}`;
    throw new InputError({ place: name, message, remedy: "Return a finite number at every feasible schedule." });
  };
  const scale = Math.max(...samples.map((x) => Math.abs(value(x))));
  // A function that is zero but for rounding must not have that rounding magnified.
  const size = scale > 1e-9 ? scale : 1;
  return { name, scale: size, tolerance: 1e-8, slack: (schedule) => -value(schedule) / size };
}

export class UserConstraints {
  readonly scaled: readonly Scaled[];
  private readonly random: Random;
  private readonly samples: Schedule[];

  constructor(
    private readonly position: Position,
    given: readonly RedundantConstraint[],
    seed: number,
  ) {
    if (!Array.isArray(given) || given.length === 0)
      throw new InputError({ place: "constraints", message: "holds none", remedy: "Give a list of at least one." });
    this.random = randomStream(seed, "constraints");
    this.samples = sampleSchedules(position, this.random, DRAWS);
    this.scaled = given.map((constraint, k) => this.scale(constraint, constraint?.name || `constraint ${k + 1}`));
  }

  /** Whether `best` is exact for these constraints. */
  provable(constraints: readonly Scaled[]): boolean {
    return !this.position.revenue.withinBand && constraints.every(({ linear }) => linear);
  }

  /** The schedule with the most of the weighted slacks, plus its profit if `withProfit`. */
  best(constraints: readonly Scaled[], weights: readonly number[], withProfit: boolean): Schedule {
    const { position, random, samples } = this;
    if (this.provable(constraints)) {
      return maximiseOverOffer(position, (x) =>
        weightedSum(
          constraints.map(({ linear }) => linear!(x)),
          weights,
        ).plus(lossTerm(position, x), -Number(withProfit)),
      );
    }
    const value = (x: Schedule): number =>
      dot(
        weights,
        constraints.map(({ slack }) => slack(x)),
      ) + (withProfit ? position.profitAt(x) : 0);
    const starts = samples.map((schedule) => ({ schedule, value: value(schedule) }));
    const { schedule } = climb(position, value, starts, random, MOVES_PER_PERIOD * (position.model.periods + 4));
    if (!samples.includes(schedule)) samples.push(schedule);
    return schedule;
  }

  private scale(given: RedundantConstraint, name: string): Scaled {
    if (typeof given === "function") return scaleFunction(given, name, this.samples);
    const remedy = "Give a function, { rho }, or any of { constant, on, outputMw, reserveMw }.";
    if (typeof given !== "object" || given === null || ("rho" in given && typeof given.rho !== "function"))
      throw new InputError({ place: name, message: "is not a constraint", remedy });
    const known = "rho" in given ? ["name", "rho"] : ["name", "constant", ...SERIES];
    const unknown = Object.keys(given).find((key) => !known.includes(key));
    if (unknown !== undefined)
      throw new InputError({
        place: name,
        message: `has the unknown key "${unknown}"`,
        remedy: nameRemedy(unknown, known),
      });
    return "rho" in given ? scaleFunction(given.rho, name, this.samples) : scaleLinear(this.position, given, name);
  }
}
