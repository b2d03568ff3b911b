import { groupBy } from "../../base/group-by.js";
import { busDemandMw } from "../../market/network.js";
import { fleetTotal, pricesAt } from "../../market/schedule.js";
import type { DayResult } from "../../simulation/events.js";
import { shadowPrices } from "../congestion.js";
import { date, instant, periodTable, type ExportTable } from "./table.js";

function buses({ network, demandMw, units, pricing, realTime, scarcity }: DayResult) {
  const [forecast, real] = [demandMw, realTime?.demandMw ?? demandMw].map((mw) => busDemandMw(network!, mw));
  const unitsAt = groupBy(units, ({ truth }) => truth.bus!);
  const unmatched = new Map(Object.entries(scarcity.byBus ?? {}));
  return network!.buses.map(({ name: bus }, k) => {
    const output = (which: "dispatch" | "actual"): number[] =>
      fleetTotal(
        (unitsAt.get(bus) ?? []).map((unit) => unit[which]),
        "outputMw",
        demandMw.length,
      );
    return {
      bus,
      prices: pricesAt(pricing.prices, { bus }).energy,
      realTimePrices: realTime && pricesAt(realTime.prices, { bus }).energy,
      demandMw: forecast[k],
      actualDemandMw: real[k],
      dispatchedMw: output("dispatch"),
      actualMw: output("actual"),
      unmatchedMw: unmatched.get(bus),
    };
  });
}

export const busPeriods: ExportTable = {
  needsNetwork: true,
  ...periodTable(buses, {
    bus: ({ bus }) => bus,
    energyPrice: ({ prices, t }) => prices[t],
    congestionPrice: ({ day, prices, t }) => prices[t] - day.pricing.prices.energy[t],
    realTimePrice: ({ realTimePrices, t }) => realTimePrices?.[t],
    demandMw: ({ demandMw, t }) => demandMw[t],
    dispatchedMw: ({ dispatchedMw, t }) => dispatchedMw[t],
    actualDemandMw: ({ actualDemandMw, t }) => actualDemandMw[t],
    actualMw: ({ actualMw, t }) => actualMw[t],
    unservedMw: ({ unmatchedMw, t }) => Math.max(0, unmatchedMw?.[t] ?? 0),
    spilledMw: ({ unmatchedMw, t }) => Math.max(0, 0 - (unmatchedMw?.[t] ?? 0)),
    date,
    instant,
  }),
};

function lines({ network, pricing, realTime }: DayResult) {
  return [...network!.lines, ...network!.links].map((line) => ({
    line,
    shadow: shadowPrices(pricing.prices, line),
    realTimeShadow: realTime && shadowPrices(realTime.prices, line),
  }));
}

export const linePeriods: ExportTable = {
  needsNetwork: true,
  ...periodTable(lines, {
    line: ({ line }) => line.name,
    from: ({ line }) => line.from,
    to: ({ line }) => line.to,
    kind: ({ line }) => ("reactance" in line ? "line" : "link"),
    flowMw: ({ day, line, t }) => day.flows![line.name][t],
    limitMw: ({ line }) => line.limitMw,
    shadowPrice: ({ shadow, t }) => shadow && Math.abs(shadow[t]),
    actualFlowMw: ({ day, line, t }) => (day.actualFlows ?? day.flows!)[line.name][t],
    realTimeShadowPrice: ({ realTimeShadow, t }) => realTimeShadow && Math.abs(realTimeShadow[t]),
    date,
    instant,
  }),
};
