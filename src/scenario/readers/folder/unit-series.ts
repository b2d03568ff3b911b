// What units and stores have by period, from the renewables and unitSeries tables.
import { LIMITS } from "../../limits.js";
import { show } from "../../problems.js";
import { headerKey } from "../../tables/headers.js";
import { MEASURES } from "../../tables/measures.js";
import { MW_SERIES } from "../../tables/series.js";
import { type Horizon } from "../../tables/time/horizon.js";
import { PRICE_SERIES, readNamedSeries, type Columns, type NamedSeries } from "./named-series.js";
import type { Entry } from "./records.js";
import type { Source } from "./source.js";
import type { UnitEntry } from "./unit-schema.js";

/** The columns of both tables. Nothing if either cannot be read. */
export async function readUnitSeries(
  source: Source,
  units: readonly Entry<UnitEntry>[],
  stores: readonly Entry<unknown>[],
  horizon?: Horizon,
): Promise<Columns | undefined> {
  const names = new Set(units.map(({ name = "" }) => headerKey(name)));
  const wanted = (plain: string, ...suffixes: string[]): NamedSeries[] =>
    units.flatMap(({ name = "", value }) => {
      const output = {
        measure: MEASURES.availableMw,
        min: 0,
        max: value?.capacityMw ?? LIMITS.mw,
        maxName: "its capacity",
      };
      const own = [
        ...suffixes.map((suffix) => ({ header: `${name} ${suffix}`, ...output })),
        { header: `${name} price`, aliases: [`${name} cost`], ...PRICE_SERIES },
      ];
      // A unit may be called "Wind actual" beside another called "Wind".
      const free = own.filter(({ header }) => !names.has(headerKey(header)));
      const aliases = ["availability", "available", "forecast"].map((word) => `${name} ${word}`);
      return [{ header: `${name} ${plain}`.trimEnd(), aliases, ...output }, ...free];
    });
  const inflows = stores.map(({ name }) => ({ header: `${name} inflow`, measure: MEASURES.meanMw, ...MW_SERIES }));
  const first = await readNamedSeries(source, "renewables", wanted("", "min", "actual"), horizon);
  const second = await readNamedSeries(source, "unitSeries", [...wanted("capacity"), ...inflows], horizon);
  if (!first || !second) return undefined;
  for (const header of second.keys()) {
    if (first.has(header))
      source.report("unitSeries", `${show(header)} is also in the renewables table`, "Remove one.");
  }
  return new Map([...first, ...second]);
}
