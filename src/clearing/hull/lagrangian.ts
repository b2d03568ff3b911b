import { clamp } from "../../market/schedule.js";
import { Responder, responderFor } from "../../resources/response/best-response.js";
import { PackedPrices } from "../../resources/response/packed.js";
import type { Duals } from "../coupling/coupling.js";
import { isDirect, type Problem } from "../problem.js";
import { findLikeUnits, type LikeUnits } from "./like-units.js";
import { directOffers, offerPrice, supplyOffer, type PeriodOffer } from "./period-offers.js";

/** The problem with its rows priced in place of being enforced. */
export class Lagrangian {
  /** The models that need a best response, bus by bus. */
  readonly fleet: readonly LikeUnits[];
  readonly offers: readonly PeriodOffer[];
  readonly responder: Responder;
  private readonly paid: PackedPrices;
  /** What `paid` was last filled for. Duals are never changed once made. */
  private paidDuals: Duals | undefined;
  private paidBus = 0;

  constructor(readonly problem: Problem) {
    this.fleet = findLikeUnits(problem)
      .filter(({ model }) => !isDirect(model))
      .sort((a, b) => a.bus - b.bus);
    this.offers = directOffers(problem);
    this.responder = responderFor(problem.coupling.periods);
    this.paid = new PackedPrices(problem.coupling.periods);
  }

  /** What the duals pay at a bus. The next call overwrites it. */
  pricesAt(duals: Duals, bus: number): PackedPrices {
    if (duals === this.paidDuals && bus === this.paidBus) return this.paid;
    this.paidDuals = duals;
    this.paidBus = bus;
    const { coupling } = this.problem;
    const { energy, reserve } = this.paid;
    const { lineRows, firstReserveRow } = coupling;
    for (let t = 0, first = coupling.firstBalanceRow(bus); t < energy.length; t++) {
      energy[t] = duals[first + t];
      reserve[t] = duals[firstReserveRow + t];
    }
    for (let k = 0; k < lineRows.length; k++) {
      const row = lineRows[k];
      if (duals[row.index]) energy[row.period] += duals[row.index] * coupling.factor(row, bus);
    }
    return this.paid;
  }

  /** The most that the offers earn. What they then supply is added to `byRow`. */
  offerProfit(duals: Duals, offers: readonly PeriodOffer[], byRow?: Float64Array): number {
    const { coupling } = this.problem;
    let profit = 0;
    for (const offer of offers) {
      const price = offerPrice(coupling, duals, offer);
      let mw = offer.leastMw;
      profit += price * mw - offer.leastCost;
      for (const piece of offer.pieces) {
        if (piece.slope >= price) break;
        profit += (price - piece.slope) * piece.mw;
        mw += piece.mw;
      }
      if (byRow) supplyOffer(coupling, byRow, offer, mw);
    }
    return profit;
  }

  /** The value, and what the best responses leave unmet in each row: a subgradient. */
  at(duals: Duals): { value: number; unmet: Float64Array } {
    const { coupling } = this.problem;

    const supply = new Float64Array(coupling.rows.length);
    let value = coupling.value(duals) - this.offerProfit(duals, this.offers, supply);
    for (const { packed, bus, members } of this.fleet) {
      value -= members.length * this.responder.respondPacked(packed, this.pricesAt(duals, bus), -Infinity);
      coupling.supplyChange(supply, bus, this.responder.answer, coupling.idle, members.length);
    }
    const unmet = supply.map((mw, row) => {
      const { least, most } = coupling.rows[row];
      return (duals[row] > 0 ? least : duals[row] < 0 ? most : clamp(mw, least, most)) - mw;
    });
    return { value, unmet };
  }
}
