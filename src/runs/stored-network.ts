// A day's network as it is stored. The manifest has the buses and lines; bus prices and line flows are worked out again.
import { busPrices } from "../clearing/coupling/bus-prices.js";
import { dispatchFlows } from "../clearing/coupling/flows.js";
import type { Flows, Market } from "../market/market.js";
import type { Network } from "../market/network.js";
import { pricesAt, type Prices } from "../market/schedule.js";
import type { DayResult } from "../simulation/events.js";
import { patched, patchOf, type Patch } from "./patch.js";
import { residuals, restored } from "./residuals.js";

/** What stands for the fields that `thinned` takes out of a day. */
export interface StoredNetwork {
  /** One for each of the day's loads, against the manifest's. */
  readonly loads: readonly Patch[];
  readonly prices?: readonly number[];
  readonly realTimePrices?: readonly number[];
  readonly flows?: StoredFlows;
  readonly actualFlows?: StoredFlows;
}

interface StoredFlows {
  readonly links: Flows;
  readonly lines: readonly number[];
}

type Side = "dayAhead" | "realTime";

function marketOf(day: DayResult, side: Side): Market {
  const { periodHours, reserveMw, network, units, realTime } = day;
  const { demandMw } = (side === "realTime" && realTime) || day;
  return { periodHours, demandMw, reserveMw, network, units: units.map(({ truth }) => truth) };
}

function rebuiltPrices(day: DayResult, side: Side, { energy, congestion }: Prices): Record<string, number[]> {
  return busPrices(marketOf(day, side), energy, congestion);
}

function rebuiltFlows(day: DayResult, side: Side, links: Flows): Flows {
  const schedules = day.units.map((unit) => (side === "dayAhead" ? unit.dispatch : unit.actual));
  return dispatchFlows(marketOf(day, side), schedules, side === "dayAhead" ? day.clearedScarcity : day.scarcity, links);
}

/** The day with other prices in both markets. */
function withPrices(day: DayResult, change: (prices: Prices, side: Side) => Prices): DayResult {
  const { pricing, realTime } = day;
  return {
    ...day,
    pricing: { ...pricing, prices: change(pricing.prices, "dayAhead") },
    ...(realTime && { realTime: { ...realTime, prices: change(realTime.prices, "realTime") } }),
  };
}

/** The day without its network, bus prices and flows, and what is needed to put them back. */
export function thinned(day: DayResult, base: Network): { day: DayResult; stored: StoredNetwork } {
  const prices = (side: Side, own?: Prices): number[] | undefined =>
    own?.byBus && residuals((bus) => pricesAt(own, { bus }).energy, rebuiltPrices(day, side, own));
  const flows = (side: Side, own?: Flows): StoredFlows | undefined =>
    own && {
      links: Object.fromEntries(base.links.map(({ name }) => [name, own[name]])),
      lines: residuals((line) => own[line], rebuiltFlows(day, side, own)),
    };
  const bare = withPrices(day, (own) => ({ ...own, byBus: undefined }));
  return {
    day: { ...bare, network: undefined, flows: undefined, actualFlows: undefined },
    stored: {
      loads: day.network!.loads.map((load, k) => patchOf(base.loads[k] ?? {}, load)),
      prices: prices("dayAhead", day.pricing.prices),
      realTimePrices: prices("realTime", day.realTime?.prices),
      flows: flows("dayAhead", day.flows),
      actualFlows: flows("realTime", day.actualFlows),
    },
  };
}

export function filledIn(thin: DayResult, stored: StoredNetwork, base: Network): DayResult {
  const loads = stored.loads.map((patch, k) => patched(base.loads[k], patch));
  const day = { ...thin, network: { ...base, loads } };
  const flows = (side: Side, { links, lines }: StoredFlows): Flows => restored(lines, rebuiltFlows(day, side, links));
  return {
    ...withPrices(day, (own, side) => {
      const left = side === "dayAhead" ? stored.prices : stored.realTimePrices;
      return left ? { ...own, byBus: restored(left, rebuiltPrices(day, side, own)) } : own;
    }),
    ...(stored.flows && { flows: flows("dayAhead", stored.flows) }),
    ...(stored.actualFlows && { actualFlows: flows("realTime", stored.actualFlows) }),
  };
}
