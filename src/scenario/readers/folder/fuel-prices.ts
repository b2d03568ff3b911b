import { LIMITS } from "../../limits.js";
import { show } from "../../problems.js";
import { headerKey, Vocabulary } from "../../tables/headers.js";
import { MEASURES } from "../../tables/measures.js";
import * as series from "../../tables/series.js";
import type { Horizon } from "../../tables/time/horizon.js";
import { byLength, fuelRows, lengthsText } from "./fuel-rows.js";
import { fuelSchema } from "./schema.js";
import type { Source } from "./source.js";

export interface FuelPrice {
  /** Per MMBtu: one for each period, or one for all. */
  readonly price: readonly number[];
  /** The measure that its header gives, if any. */
  readonly spelling: string;
}

/** By each fuel's `headerKey`. */
export type FuelPrices = Map<string, FuelPrice>;

async function priceTable(
  source: Source,
  fuels: readonly string[],
  horizon?: Horizon,
): Promise<FuelPrices | undefined> {
  const vocabulary = new Vocabulary<series.SeriesKind & { fuel: string }>();
  const measure = MEASURES.fuelPrice;
  for (const [fuel, name] of new Map(fuels.map((given) => [headerKey(given), given]))) {
    vocabulary.add({ fuel, measure, min: -LIMITS.money, max: LIMITS.money }, name, [name, `${name} price`], measure);
  }
  const table = await source.table("fuelPrices", series.recogniseSeries(vocabulary));
  if (!table) return undefined;
  const before = source.problems.count;
  const { time, data } = series.splitColumns(table, vocabulary);
  const rows = horizon && fuelRows(table, time, horizon);
  const isUsed = ({ name }: { name: string }): boolean => !!vocabulary.match(name.replace(/ *[([].*/, ""));
  const unused = data.filter((column) => !isUsed(column) && !vocabulary.match(column.name));
  if (unused.length > 0) table.note(`no unit burns ${unused.map(({ header }) => show(header)).join(", ")}`);
  const columns = table.match(
    vocabulary,
    data.filter((column) => !unused.includes(column)),
  );
  const distinct = [...new Set(rows ?? table.rows)];
  const values = series.readColumns(table, columns, distinct);
  if (!rows || source.problems.count > before || [...values.values()].some((prices) => prices.some(Number.isNaN)))
    return undefined;
  const index = new Map(distinct.map((row, i) => [row, i]));
  return new Map(
    columns.map(({ target, spelling }) => {
      const prices = values.get(target)!;
      const price = prices.length === 1 ? prices : rows.map((row) => prices[index.get(row)!]);
      return [target.fuel, { spelling, price: price.length === 1 ? price : source.series(price, horizon, table.at()) }];
    }),
  );
}

/** `fuels` are those that units name. Nothing if the prices cannot be told, which is reported. */
export async function readFuelPrices(
  source: Source,
  fuels: readonly string[],
  horizon?: Horizon,
): Promise<FuelPrices | undefined> {
  if (!source.has("fuelPrices")) return new Map();
  if (!Array.isArray(source.outline.fuelPrices)) return priceTable(source, fuels, horizon);
  const before = source.problems.count;
  const entries = await source.entries("fuelPrices", fuelSchema);
  if (!horizon) return undefined;
  const prices: FuelPrices = new Map();
  for (const { value, locate } of entries ?? []) {
    if (!value) continue;
    const { fuel, price: given } = value;
    if (prices.has(headerKey(fuel)))
      source.problems.add({ ...locate(["fuel"]), message: `${show(fuel)} is listed twice`, remedy: "Remove one." });
    const price = Array.isArray(given) ? byLength(given, horizon) : [given];
    if (price) {
      const counted = price.length === 1 ? price : source.series(price, horizon, locate(["price"]));
      prices.set(headerKey(fuel), { price: counted, spelling: "" });
    } else {
      const message = `has ${[given].flat().length} values, but ${lengthsText(horizon)}`;
      source.problems.add({ ...locate(["price"]), message, remedy: "Give one for each period or each day." });
    }
  }
  return source.problems.count > before ? undefined : prices;
}
