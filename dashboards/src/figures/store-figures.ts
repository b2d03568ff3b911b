import type { RunMessage, StoreDay } from "../../../src/feed/protocol.js";
import type { Figure } from "../charts/figure.js";
import { seriesFigure } from "../charts/series-figure.js";
import { periodName, priceUnit, rounded } from "../format.js";
import { energyPriceSeries } from "./run-figures.js";
import { periodAxis } from "./timeline.js";

/** What it charged and discharged against the price, and its level. */
export function storeFigures(run: RunMessage, store: StoreDay): Figure[] {
  const { name, outputMw, levelMwh, capacityMwh, openingMwh, price, realTimePrice } = store;
  const [axis, period] = [periodAxis(run), periodName(run.periodHours)];
  const bar = { shape: "bar", stack: "output" } as const;
  return [
    seriesFigure(`${name}: charge and discharge`, `bars in MW; prices in ${priceUnit(run)}, on the right`, axis, [
      { name: "Discharge", colour: "teal", ...bar, values: outputMw.map((mw) => Math.max(mw, 0)) },
      { name: "Charge", colour: "sand", ...bar, values: outputMw.map((mw) => Math.min(mw, 0)) },
      ...energyPriceSeries(price, realTimePrice).map((series) => ({
        ...series,
        name: `${series.name} price`,
        right: true,
      })),
    ]),
    seriesFigure(`${name}: level`, `MWh after each ${period}, from ${rounded(openingMwh)} as the day opened`, axis, [
      { name: "Level", colour: "cyan", shape: "area", values: levelMwh },
      { name: "Capacity", colour: "text", shape: "dashed", width: 1.5, values: levelMwh.map(() => capacityMwh) },
    ]),
  ];
}
