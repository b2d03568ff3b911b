import type { z } from "zod";
import { nameRemedy } from "../../../base/names.js";
import { MINUTES_PER_DAY } from "../../calendar.js";
import { LIMITS } from "../../limits.js";
import { show } from "../../problems.js";
import type { Outage } from "../../scenario.js";
import { parseStamp } from "../../tables/time/stamps.js";
import { positionOf, SET_TIME_ZONE, type Horizon } from "../../tables/time/horizon.js";
import { readZoneName } from "../../tables/time/zones.js";
import type { Fleet } from "./fleet.js";
import type { Entry } from "./records.js";
import { outageSchema } from "./schema.js";
import type { Source } from "./source.js";

type Given = z.output<typeof outageSchema>;

const ON_DEMAND_CLOCK =
  "The outages' times give no offset from UTC, so they are read by demand's clock. If they are local, set timeZone.";

/** An outage's first and last period. Every period that it touches counts. NaN where there is a problem. */
function span(source: Source, { locate, spell }: Entry<Given>, given: Given, horizon: Horizon): [number, number] {
  const { start, leftOut: [before] = [0] } = horizon;
  const fail = (key: string, message: string, remedy: string): number => (
    source.problems.add({ ...locate([key]), message, remedy }),
    NaN
  );
  function position(key: "from" | "until" | "lastDay"): number {
    const stamp = parseStamp(given[key]!);
    const minutes = stamp?.["day-first"];
    const value = show(given[key]);
    const named = stamp?.zone === undefined ? {} : readZoneName(stamp.zone);
    if (minutes === undefined || minutes !== stamp!["month-first"] || !named) {
      return fail(key, `${value} is not a plain date`, "Write it as YYYY-MM-DD, or YYYY-MM-DD HH:MM.");
    }
    if (start === undefined)
      return fail(key, `${value} is a date, but demand has none`, "Set firstDate, or use firstPeriod and lastPeriod.");
    if (key === "until" && !stamp!.hasClock) {
      return fail(
        key,
        `${value} is ambiguous: the unit could be back as that day begins or as it ends`,
        `Add a time, or rename ${spell(key)} to lastDay.`,
      );
    }
    if (key === "lastDay" && minutes % MINUTES_PER_DAY !== 0)
      return fail(key, `${value} has a time`, "Give a date alone, or use until.");
    const wall = minutes + (key === "lastDay" ? MINUTES_PER_DAY : 0);
    const zone = named.zone ?? source.timeZone;
    const onDemandClock = !zone && named.offset === undefined;
    if (onDemandClock && horizon.timeline?.instants && !source.notes.includes(ON_DEMAND_CLOCK))
      source.notes.push(ON_DEMAND_CLOCK);
    const message = `${value} gives its offset from UTC and demand does not, so their times cannot be matched`;
    return positionOf(horizon, wall, named.offset, zone) ?? fail(key, message, SET_TIME_ZONE);
  }
  const only = <Key extends keyof Given>(what: string, ...keys: Key[]): Key | undefined => {
    const found = keys.filter((key) => given[key] !== undefined);
    if (found.length === 1) return found[0];
    fail(
      found[1] ?? keys[0],
      `the outage has ${found.length === 0 ? "no" : "more than one"} ${what}`,
      `Give one of ${keys.join(", ")}.`,
    );
  };
  const [first, last] = [only("beginning", "from", "firstPeriod"), only("end", "until", "lastDay", "lastPeriod")];
  if (!first || !last) return [NaN, NaN];
  const from = first === "from" ? position(first) : given.firstPeriod! - 1 - before;
  const to = last === "lastPeriod" ? given.lastPeriod! - before : position(last);
  if (to <= from)
    return [
      fail(last, `${show(given[last])} is not after the beginning, ${show(given[first])}`, "Correct one of them."),
      NaN,
    ];
  return [Math.floor(from) + 1, Math.ceil(to)];
}

export async function readOutages(source: Source, fleet?: Fleet, horizon?: Horizon): Promise<Outage[]> {
  const entries = source.has("outages")
    ? await source.entries("outages", outageSchema, ["from", "until", "lastDay"])
    : [];
  const outages: Outage[] = [];
  const unclear = new Set<string>();
  let outside = 0;
  for (const entry of entries ?? []) {
    if (!entry.value) continue;
    const { unit, availableMw = 0 } = entry.value;
    const units = fleet?.named.get(unit) ?? [];
    if (fleet && units.length === 0) {
      const remedy = source.problems.full ? undefined : nameRemedy(unit, [...fleet.named.keys()]);
      source.problems.add({ ...entry.locate(["unit"]), message: `unknown unit ${show(unit)}`, remedy });
    }
    if (fleet?.ambiguous.has(unit)) unclear.add(unit);
    if (!horizon) continue;
    const [first, last] = span(source, entry, entry.value, horizon);
    const [firstPeriod, lastPeriod] = [Math.max(1, first), Math.min(horizon.periods, last)];
    if (firstPeriod > lastPeriod) outside++;
    else for (const name of units) outages.push({ unit: name, firstPeriod, lastPeriod, availableMw });
    if (outages.length <= LIMITS.periods) continue;
    source.report("outages", `there are more than the limit of ${LIMITS.periods} outages`, "Merge some of them.");
    break;
  }
  for (const unit of unclear)
    source.notes.push(
      `${show(unit)} names two rows of the units, and its outages go to the later. Rename one of them.`,
    );
  if (outside > 0)
    source.notes.push(`${outside} of the outages ${outside > 1 ? "lie" : "lies"} outside the periods of demand.`);
  const ends = (entries ?? []).flatMap(({ value }) => value?.until ?? []);
  if (ends.length > 0 && ends.every((text) => text.endsWith(" 00:00"))) {
    source.notes.push(
      "Every outage ends at 00:00, as its date begins. If those dates are the last days out, call the column lastDay.",
    );
  }
  return outages;
}
