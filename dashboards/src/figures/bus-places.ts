// Where each bus is drawn.
import type { NetworkDay } from "../../../src/feed/protocol.js";
import { init } from "../charts/echarts.js";
import { sum } from "../format.js";

export type Place = readonly [x: number, y: number];

/** The force layout's work grows with the square of the buses, so more than this stand in a ring. */
const MOST_FOR_FORCES = 800;

interface LaidOut {
  getModel(): { getSeriesByIndex(index: number): { getData(): { getItemLayout(index: number): Place } } };
}

/** By ECharts, once and out of sight, so that the buses stay still while the map plays. */
function laidOut({ buses, lines }: NetworkDay): Place[] {
  const chart = init(document.createElement("div"), null, { width: 800, height: 500 });
  const index = new Map(buses.map(({ name }, k) => [name, k]));
  const graph = {
    type: "graph",
    layout: buses.length > MOST_FOR_FORCES ? "circular" : "force",
    force: { initLayout: "circular", layoutAnimation: false, repulsion: 120, edgeLength: 40, gravity: 0.15 },
    data: buses.map(() => ({})),
    links: lines.map(({ from, to }) => ({ source: index.get(from), target: index.get(to) })),
  };
  chart.setOption({ animation: false, series: [graph] });
  const data = (chart as object as LaidOut).getModel().getSeriesByIndex(0).getData();
  const places = buses.map((_, k): Place => [data.getItemLayout(k)[0], data.getItemLayout(k)[1]]);
  chart.dispose();
  return places;
}

/** The data's own coordinates, if every bus has them and they are not all one point. North is up. */
function mapped(network: NetworkDay): Place[] {
  const { buses } = network;
  const placed = buses.every(({ x, y }) => x !== undefined && y !== undefined);
  if (!placed || new Set(buses.map(({ x, y }) => `${x} ${y}`)).size < 2) return laidOut(network);
  // A degree of longitude is shorter away from the equator.
  const latitude = sum(buses.map(({ y }) => y!)) / buses.length;
  const stretch = buses.every(({ y }) => Math.abs(y!) < 85) ? Math.cos((latitude * Math.PI) / 180) : 1;
  return buses.map(({ x, y }) => [stretch * x!, -y!]);
}

/** ECharts rounds the ends of a line that is nearly upright to whole units, so a unit is made about a pixel. */
export function busPlaces(network: NetworkDay): Place[] {
  const places = mapped(network);
  const extent = (axis: 0 | 1): number => {
    const sorted = Float64Array.from(places, (place) => place[axis]).sort();
    return sorted.at(-1)! - sorted[0];
  };
  const scale = 1000 / (Math.max(extent(0), extent(1)) || 1);
  return places.map(([x, y]) => [scale * x, scale * y]);
}
