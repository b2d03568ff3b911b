import { bandWidth, hasBand } from "../../market/deviation.js";
import type { RevenueContext } from "../../market/revenue.js";
import { isFeasible } from "../../market/check.js";
import { firstPeriods, type Prices, type Schedule } from "../../market/schedule.js";
import type { Unit } from "../../market/unit.js";
import { bestResponse } from "../../resources/response/best-response.js";
import { addCommittedUnit } from "../../resources/program/committed.js";
import type { Hinge } from "../../resources/curve.js";
import {
  addUnit,
  priceRevenue,
  readSchedule,
  type UnitColumns,
  type UnitTerms,
} from "../../resources/program/formulation.js";
import { bestResponseNear } from "../../resources/response/nearest.js";
import { withCharges, withReserveCap, withStatus, withStatusPrices } from "../../resources/terms.js";
import { unitModel, type UnitModel } from "../../resources/unit-model.js";
import type { Linear } from "../../solver/linear.js";
import { Program } from "../../solver/program.js";
import { solveExclusive } from "../../solver/exclusive.js";
import { carriesState, modelAhead } from "./forecast.js";
import { drawQuantity } from "./unit-program.js";

/** A program that minimises minus the unit's payoff. A payment adds its own part with `program.addCost(part, -1)`. */
export interface PayoffProgram {
  readonly program: Program;
  readonly terms: UnitTerms;
}

/**
 * A unit's payoff before any side payment: the linear part of its revenue, less charges and true cost, plus what it
 * could earn afterwards at forecast prices. Payments build their best responses from it.
 */
export class TrueSide {
  /** All of the above as one model and its prices. With a forecast they run on past the settled periods. */
  readonly model: UnitModel;
  readonly prices: Prices;
  readonly periods: number;
  readonly charged: boolean;
  readonly looksAhead: boolean;
  /** A store's end minimum binds today too, which a model that runs on past today cannot say. */
  private readonly midnightMinimumMwh: number | undefined;

  constructor(
    private readonly context: RevenueContext,
    readonly truth: Unit,
    /** Whether the truth is just what was offered, and its prices those of the position. */
    readonly truthful: boolean,
    forecast?: Prices,
  ) {
    const { revenue, rules, dispatch } = context;
    this.periods = dispatch.on.length;
    const ahead = carriesState(truth) ? forecast : undefined;
    const more = ahead?.energy.length ?? 0;
    this.looksAhead = more > 0;
    this.charged = rules.overChargePerMwh > 0 || rules.underChargePerMwh > 0;
    this.prices = ahead
      ? { energy: [...revenue.prices.energy, ...ahead.energy], reserve: [...revenue.prices.reserve, ...ahead.reserve] }
      : revenue.prices;
    const today = unitModel(truth, this.periods);
    this.midnightMinimumMwh = this.looksAhead ? today.reservoir?.endMinimumMwh : undefined;
    const whole = withStatusPrices(this.looksAhead ? modelAhead(truth, context, more) : today, revenue.statusPrices);
    // Reserve that would not count is not worth holding.
    const model = rules.reserveSettlement === "awarded" ? withReserveCap(whole, dispatch.reserveMw) : whole;
    const hours = truth.periodHours;
    this.model = this.charged
      ? withCharges(model, this.bandHinges(rules.underChargePerMwh * hours, rules.overChargePerMwh * hours))
      : model;
  }

  /** Penalties, per MW and period, on output beyond the band. */
  bandHinges(under: number, over: number): Hinge[] {
    return this.context.dispatch.outputMw.map((mw) => {
      const width = bandWidth(this.context.rules, mw);
      return { low: mw - width, high: mw + width, under, over };
    });
  }

  /** The best schedule of this side's model, or of one derived from it. Ties go to the dispatch. */
  best(model: UnitModel | undefined = this.model): Schedule | undefined {
    if (this.midnightMinimumMwh !== undefined) return this.solve(this.programOver(model));
    const schedule = bestResponseNear(model, this.prices, this.context.dispatch);
    return schedule && firstPeriods(schedule, this.periods);
  }

  bestWithCommitment(on: readonly number[]): Schedule | undefined {
    const model = withStatus(this.model, on);
    return model && this.best(model);
  }

  bestWithinBand(): Schedule | undefined {
    const { dispatch, rules } = this.context;
    if (!hasBand(rules)) return isFeasible(this.truth, dispatch) ? dispatch : undefined;
    const payoff = this.program(dispatch.on);
    if (!payoff) return undefined;
    this.holdWithinBand(payoff);
    return this.solve(payoff);
  }

  /** With today's commitment fixed, if one is given; undefined if the unit cannot truly keep to it. */
  program(on?: readonly number[]): PayoffProgram | undefined {
    const model = on ? withStatus(this.model, on) : this.model;
    if (!model || !bestResponse(model, this.prices)) return undefined;
    return this.programOver(model, this.looksAhead ? undefined : on);
  }

  /** Adds this side's model, or one derived from it, to a program. */
  addTo(program: Program, model: UnitModel): UnitColumns {
    const columns = addUnit(program, model);
    if (this.midnightMinimumMwh !== undefined)
      program.addRow(this.midnightMinimumMwh, columns.store!.level[this.periods - 1], Infinity);
    return columns;
  }

  holdWithinBand({ program, terms }: PayoffProgram): void {
    const { rules } = this.context;
    this.eachDispatched(terms, (quantity, mw) =>
      program.addRow(mw - bandWidth(rules, mw), quantity, mw + bandWidth(rules, mw)),
    );
  }

  /** The program's best schedule. Ties go to the dispatch. */
  solve({ program, terms }: PayoffProgram): Schedule | undefined {
    this.eachDispatched(terms, (quantity, mw) => drawQuantity(program, quantity, mw));
    const solution = solveExclusive(program, { dual_feasibility_tolerance: 1e-9, mip_feasibility_tolerance: 1e-8 });
    return solution && firstPeriods(readSchedule(this.model, terms, solution.values), this.periods);
  }

  protected programOver(model: UnitModel, on?: readonly number[]): PayoffProgram {
    const program = new Program();
    const terms = on ? addCommittedUnit(program, model, on) : this.addTo(program, model);
    program.addCost(terms.cost.with(priceRevenue(terms, this.prices, model.periodHours), -1));
    return { program, terms };
  }

  private eachDispatched(terms: UnitTerms, visit: (quantity: Linear, dispatchedMw: number) => void): void {
    const { outputMw, reserveMw } = this.context.dispatch;
    for (let t = 0; t < this.periods; t++) {
      visit(terms.output[t], outputMw[t]);
      visit(terms.reserve[t], reserveMw[t]);
    }
  }
}
