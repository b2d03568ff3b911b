import { sum, zeros, type Schedule } from "../market/schedule.js";
import { costAt, segments, type Curve } from "../resources/curve.js";
import type { UnitModel } from "../resources/model.js";

/** All that the members offer at one price in one period. */
interface Tier {
  readonly slope: number;
  mw: number;
  readonly parts: { readonly member: number; readonly mw: number }[];
}

function meritOrder(members: readonly UnitModel[], t: number): Tier[] {
  const tiers = new Map<number, Tier>();
  members.forEach(({ curves, low, high }, member) => {
    for (const { from, to, slope } of segments(curves[t], low[t], high[t])) {
      if (!tiers.has(slope)) tiers.set(slope, { slope, mw: 0, parts: [] });
      tiers.get(slope)!.mw += to - from;
      tiers.get(slope)!.parts.push({ member, mw: to - from });
    }
  });
  return [...tiers.values()].sort((a, b) => a.slope - b.slope);
}

/** Plain offer curves at one bus, as one model. It curtails by cost first, and pro rata among equals. */
export class RenewablePool {
  readonly model: UnitModel;
  private readonly tiers: readonly Tier[][];

  constructor(private readonly members: readonly UnitModel[]) {
    const [first] = members;
    const total = (figure: (member: UnitModel, t: number) => number): number[] =>
      first.low.map((_, t) => members.reduce((all, member) => all + figure(member, t), 0));
    const low = total((member, t) => member.low[t]);
    const high = total((member, t) => member.high[t]);
    const lowCost = total((member, t) => costAt(member.curves[t], member.low[t]));
    this.tiers = low.map((_, t) => meritOrder(members, t));
    const curves = this.tiers.map((tiers, t): Curve => {
      const [mw, cost] = [[low[t]], [lowCost[t]]];
      tiers.forEach((tier, k) => {
        mw.push(mw[k] + tier.mw);
        cost.push(cost[k] + tier.mw * tier.slope);
      });
      return { mw, cost, slope: tiers.length > 0 ? tiers.map(({ slope }) => slope) : [0] };
    });
    const fixedCost = sum(members.map((member) => member.fixedCost));
    this.model = { ...first, low, high, startHigh: high, stopHigh: high, stopOutput: high, curves, fixedCost };
  }

  /** Each member's part of the pool's output. */
  share(outputMw: readonly number[]): Schedule[] {
    const { members, model } = this;
    const each = members.map(({ high }): Schedule => ({
      on: high.map(() => 1),
      outputMw: [...high],
      reserveMw: zeros(high.length),
    }));
    outputMw.forEach((mw, t) => {
      let curtailed = model.high[t] - mw;
      for (const tier of this.tiers[t].toReversed()) {
        if (curtailed <= 1e-9) break;
        const share = Math.min(1, curtailed / tier.mw);
        for (const { member, mw: part } of tier.parts) {
          each[member].outputMw[t] = Math.max(members[member].low[t], each[member].outputMw[t] - share * part);
        }
        curtailed -= tier.mw;
      }
    });
    return each;
  }
}
