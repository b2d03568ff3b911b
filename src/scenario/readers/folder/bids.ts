import type { DemandBid } from "../../../market/unit.js";
import { show, type Locate } from "../../problems.js";
import { MEASURES } from "../../tables/measures.js";
import { MW_SERIES } from "../../tables/series.js";
import { type Horizon } from "../../tables/time/horizon.js";
import { PRICE_SERIES, readNamedSeries } from "./named-series.js";
import { bidSchema } from "./schema.js";
import type { Source } from "./source.js";

export async function readBids(source: Source, horizon?: Horizon): Promise<{ unit: DemandBid; locate: Locate }[]> {
  const entries = source.has("bids") ? await source.entries("bids", bidSchema) : [];
  if (!entries) return [];
  const wanted = entries.flatMap(({ name = "" }) => [
    { header: name, measure: MEASURES.meanMw, ...MW_SERIES },
    { header: `${name} value`, ...PRICE_SERIES },
  ]);
  const columns = await readNamedSeries(source, "bidSeries", wanted, horizon);
  if (!columns || !horizon) return [];
  return entries.flatMap(({ value, locate, spell }) => {
    if (!value) return [];
    const { name, owner = name, bus, divisible = true } = value;
    const series = (key: "quantityMw" | "valuePerMwh", header: string): readonly number[] => {
      if ((value[key] !== undefined) === columns.has(header)) {
        source.problems.add({
          ...locate([key]),
          message: `bid ${show(name)} has ${columns.has(header) ? "two" : "no"} values for ${spell(key)}`,
          remedy: `Give it either here or as the column ${show(header)} of bidSeries.`,
        });
      }
      return source.series(value[key] ?? columns.get(header) ?? 0, horizon, locate([key]));
    };
    const bid: DemandBid = {
      kind: "bid",
      name,
      owner,
      technology: "demand bid",
      periodHours: horizon.periodMinutes / 60,
      ...(bus !== undefined && { bus }),
      divisible,
      quantityMw: series("quantityMw", name),
      valuePerMwh: series("valuePerMwh", `${name} value`),
    };
    return [{ unit: bid, locate }];
  });
}
