// Offers as operators hold them: energy in blocks, and hot, warm and cold starts. Each becomes the plainer form.
import { sum } from "../../../market/schedule.js";
import { MMBTU_PER_MWH } from "../../tables/measures.js";
import type { UnitEntry } from "./unit-schema.js";

/** Reports a fault at a field, or at one of a block's. */
export type Complain = (path: readonly (string | number)[], message: string, remedy: string) => undefined;

/** Blocks may miss the capacity by this much, as they do when rounded. */
const ROUNDING_MW = 0.011;

function blockCurve(entry: UnitEntry, complain: Complain): UnitEntry["costCurve"] {
  const { capacityMw, minMw = 0 } = entry;
  if (entry.costCurve) return complain(["blocks", 0, "mw"], "it has both blocks and a costCurve", "Remove one.");
  // Sheets fill the blocks that a unit does not use with 0.
  const blocks = entry.blocks!.map((block, k) => ({ ...block, k })).filter(({ mw }) => mw > 0);
  const [last, total] = [blocks.at(-1)?.mw ?? 0, sum(blocks.map(({ mw }) => mw))];
  const cumulative = Math.abs(last - capacityMw) <= ROUNDING_MW;
  if (!cumulative && Math.abs(total - capacityMw) > ROUNDING_MW) {
    return complain(
      ["blocks", blocks.at(-1)?.k ?? 0, "mw"],
      `its last block is ${last} MW and its blocks sum to ${Number(total.toFixed(6))} MW, but its capacity is ${capacityMw}`,
      "Are the blocks' MW cumulative, or widths? If cumulative, end them at the capacity; if widths, make them sum to it.",
    );
  }
  const steps: { from: number; to: number; price: number }[] = [];
  for (const { mw, price, k } of blocks) {
    const before = steps.at(-1);
    const from = before?.to ?? 0;
    const to = k === blocks.at(-1)!.k ? capacityMw : Math.min(capacityMw, cumulative ? mw : from + mw);
    if (cumulative && (mw < from || mw > capacityMw + ROUNDING_MW)) {
      return complain(
        ["blocks", k, "mw"],
        `block ${k + 1}'s ${mw} MW is out of order`,
        "Let cumulative MW rise to the capacity.",
      );
    }
    if (to <= from) continue;
    if (before && price < before.price) {
      const message = `block ${k + 1}'s price falls from ${before.price} to ${price}`;
      return complain(
        ["blocks", k, "price"],
        message,
        `Give at least ${before.price}, and put any fixed cost in the no-load cost.`,
      );
    }
    steps.push({ from, to, price });
  }
  const costAt = (mw: number): number =>
    sum(steps.map(({ from, to, price }) => price * Math.max(0, Math.min(mw, to) - from)));
  const points = [minMw, ...steps.map(({ to }) => to).filter((mw) => mw > minMw)];
  return points.map((mw) => ({ mw, costPerHour: costAt(mw) }));
}

function namedStarts(entry: UnitEntry, complain: Complain): UnitEntry["startCosts"] {
  const { hotStartCost, warmStartCost, coldStartCost, hotToWarmHours, warmToColdHours } = entry;
  const viaWarm = warmToColdHours === undefined ? undefined : (hotToWarmHours ?? NaN) + warmToColdHours;
  const given = [
    { key: "hotStartCost", cost: hotStartCost, offHours: 0, time: "" },
    { key: "warmStartCost", cost: warmStartCost, offHours: hotToWarmHours, time: "hotToWarmHours" },
    { key: "coldStartCost", cost: coldStartCost, offHours: entry.hotToColdHours ?? viaWarm, time: "hotToColdHours" },
  ].filter(({ cost }) => cost !== undefined);
  if (given.length === 0) return entry.startCosts;
  if (entry.startCosts || entry.startCost)
    return complain([given[0].key], "it also has another start cost", "Give one or the other.");
  const starts = [{ offHours: 0, cost: given[0].cost! }];
  for (const { key, cost, offHours = NaN, time } of given.slice(1)) {
    const hotter = starts.at(-1)!;
    if (cost === hotter.cost) continue;
    if (cost! < hotter.cost) {
      return complain(
        [key],
        `a colder start costs ${cost}, less than a hotter one at ${hotter.cost}`,
        "Raise it, or leave it empty.",
      );
    }
    if (!(offHours >= hotter.offHours)) {
      const fault = Number.isNaN(offHours)
        ? `it has ${key}, but no ${time}`
        : `it turns cold at ${offHours} hours, before it turns warm`;
      return complain([key], fault, `Give ${time}: the hours off, from its stop, after which that cost applies.`);
    }
    starts.push({ offHours, cost: cost! });
  }
  return starts;
}

function heatRateOf({ heatRate, efficiency }: UnitEntry, complain: Complain): number | undefined {
  if (efficiency === undefined) return heatRate;
  if (heatRate === undefined) return MMBTU_PER_MWH / efficiency;
  return complain(["efficiency"], "it has both an efficiency and a heatRate", "Give one or the other.") ?? heatRate;
}

/** The entry with its blocks as a cost curve, its named starts as a list, and its efficiency as a heat rate. */
export function plainOffer(entry: UnitEntry, complain: Complain): UnitEntry {
  const costCurve = entry.blocks ? blockCurve(entry, complain) : entry.costCurve;
  return { ...entry, costCurve, startCosts: namedStarts(entry, complain), heatRate: heatRateOf(entry, complain) };
}
