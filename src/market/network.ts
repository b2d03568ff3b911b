import { zeros } from "./schedule.js";

export interface Bus {
  readonly name: string;
  /** For maps: longitude and latitude, where the data has them. */
  readonly x?: number;
  readonly y?: number;
}

/** Carries whatever the operator chooses: HVDC, or a border between zones. Flow is positive from `from` to `to`. */
export interface Link {
  readonly name: string;
  readonly from: string;
  readonly to: string;
  /** Either way. Without it there is no limit. */
  readonly limitMw?: number;
}

/** Carries (angle at `from` - angle at `to`) / `reactance` + `shiftMw`. */
export interface Line extends Link {
  /** Times any tap ratio, on one base for the whole network. Never 0. */
  readonly reactance: number;
  /** The fixed flow that a phase shift adds. */
  readonly shiftMw?: number;
}

/** One series of fixed load, shared among buses. It may be negative. */
export interface Load {
  readonly mw: readonly number[];
  /** By bus. They sum to 1. */
  readonly shares: Readonly<Record<string, number>>;
}

/** A lossless DC network. No line has the name of a link. */
export interface Network {
  readonly buses: readonly Bus[];
  readonly lines: readonly Line[];
  readonly links: readonly Link[];
  /** Where the market's demand lies. Where they do not sum to it, they are scaled until they do. */
  readonly loads: readonly Load[];
}

/** The network's loads, scaled to sum to the demand. Demand that no load places is spread evenly over the buses. */
export function fittedLoads({ buses, loads }: Network, demandMw: readonly number[]): Load[] {
  const totals = demandMw.map((_, t) => loads.reduce((total, { mw }) => total + mw[t], 0));
  const scales = totals.map((total, t) => (Math.abs(total) > 1e-9 ? demandMw[t] / total : 1));
  const fitted = loads.map((load) => ({ ...load, mw: scales.map((scale, t) => scale * load.mw[t]) }));
  const unplaced = totals.map((total, t) => (Math.abs(total) > 1e-9 ? 0 : demandMw[t] - total));
  if (unplaced.every((mw) => Math.abs(mw) <= 1e-9)) return fitted;
  return [...fitted, { mw: unplaced, shares: Object.fromEntries(buses.map(({ name }) => [name, 1 / buses.length])) }];
}

/** Each bus's fixed load in each period, in the order of the buses. */
export function busDemandMw(network: Network, demandMw: readonly number[]): number[][] {
  const byBus = new Map(network.buses.map(({ name }) => [name, zeros(demandMw.length)]));
  for (const { mw, shares } of fittedLoads(network, demandMw)) {
    for (const [bus, share] of Object.entries(shares)) {
      const own = byBus.get(bus)!;
      for (let t = 0; t < own.length; t++) own[t] += share * mw[t];
    }
  }
  return [...byBus.values()];
}
