// Between the rows' duals and the prices that participants face.
import { pricesAt, zeros, type Congestion, type Prices } from "../../market/schedule.js";
import { Coupling, type Duals, type Requirements } from "./coupling.js";

/** Without the solver's rounding noise. */
function tidy(price: number, noise: number = 1e-10): number {
  const round = Math.round(price * 1e6) / 1e6;
  return (Math.abs(price - round) < noise ? round : price) + 0;
}

function dualToPrice(dual: number, periodHours: number): number {
  if (!Number.isFinite(dual)) throw new Error("The solver gave no dual for a requirement, so there is no price.");
  return tidy(dual / periodHours);
}

function withBusPrices(
  coupling: Coupling,
  { energy, congestion }: Pick<Prices, "energy" | "congestion">,
): Record<string, number[]> {
  const { grid } = coupling;
  const byBus = grid.island.map((island) => energy.map((price, t) => price + (congestion?.islands?.[island][t] ?? 0)));
  for (const row of coupling.lineRows.toSorted((a, b) => a.line - b.line)) {
    const shadow = congestion?.lines[grid.lines[row.line].name]?.[row.period];
    if (shadow) byBus.forEach((own, bus) => (own[row.period] += shadow * coupling.factor(row, bus)));
  }
  return Object.fromEntries(grid.buses.map(({ name }, bus) => [name, byBus[bus].map((price) => tidy(price, 1e-9))]));
}

/** Each bus's price, exactly as the clearing gave it. */
export function busPrices(
  market: Requirements,
  energy: number[],
  congestion: Congestion | undefined,
): Record<string, number[]> {
  const prices = { energy, reserve: [], congestion };
  return withBusPrices(new Coupling(market, prices), prices);
}

export function pricesOf(coupling: Coupling, duals: ArrayLike<number>): Prices {
  const { periods, periodHours, grid } = coupling;
  const series = (first: number): number[] => zeros(periods).map((_, t) => dualToPrice(duals[first + t], periodHours));
  const reserve = series(coupling.firstReserveRow).map((price) => Math.max(0, price));
  const islands = Array.from({ length: grid.islands }, (_, island) => series(island * periods));
  if (!coupling.market.network) return { energy: islands[0], reserve };
  const energy = islands[0].map((first, t) =>
    grid.islands === 1 ? first : tidy(coupling.mean((bus) => islands[grid.island[bus]][t], t)),
  );
  const lines = new Map<string, number[]>();
  for (const { index, line, period } of coupling.lineRows.toSorted((a, b) => a.line - b.line)) {
    const shadow = dualToPrice(duals[index] ?? 0, periodHours);
    const { name } = grid.lines[line];
    if (shadow !== 0) lines.set(name, (lines.get(name) ?? zeros(periods)).with(period, shadow));
  }
  const congestion = {
    lines: Object.fromEntries(lines),
    ...(grid.islands > 1 && { islands: islands.map((own) => own.map((price, t) => price - energy[t])) }),
  };
  return { energy, reserve, byBus: withBusPrices(coupling, { energy, congestion }), congestion };
}

/** The duals nearest to prices, which are repeated if they cover fewer periods. */
export function dualsOf(
  { rows, lineRows, grid, periods, periodHours }: Coupling,
  { energy, reserve, congestion }: Prices,
): Duals {
  const at = (series: readonly number[] | undefined, t: number): number =>
    periodHours * (series?.[t % series.length] ?? 0);
  const duals = Float64Array.from(rows, ({ product, period }, row) =>
    product === "reserve"
      ? at(reserve, period)
      : at(energy, period) + at(congestion?.islands?.[Math.floor(row / periods)], period),
  );
  const lines = new Map(Object.entries(congestion?.lines ?? {}));
  for (const { index, line, period } of lineRows) duals[index] = at(lines.get(grid.lines[line].name), period);
  return duals;
}

/** A bus's price in parts that add up to it. */
export interface PriceParts {
  readonly energy: number[];
  /** By line. */
  readonly lines: Record<string, number[]>;
  /** What no line explains: the links between islands, or a rule that gives no shadow prices. */
  readonly rest: number[];
}

export function priceParts(market: Requirements, prices: Prices, bus: string | undefined): PriceParts {
  const coupling = new Coupling(market, prices);
  const { grid, periods } = coupling;
  const rest = pricesAt(prices, { bus }).energy.map((price, t) => price - prices.energy[t]);
  const lines = new Map<string, number[]>();
  for (const row of coupling.lineRows) {
    const { name } = grid.lines[row.line];
    const part = tidy(prices.congestion!.lines[name][row.period] * coupling.factor(row, grid.busOf(bus)), 1e-9);
    if (part !== 0) lines.set(name, (lines.get(name) ?? zeros(periods)).with(row.period, part));
    rest[row.period] -= part;
  }
  return { energy: prices.energy, lines: Object.fromEntries(lines), rest: rest.map((part) => tidy(part, 1e-7)) };
}
