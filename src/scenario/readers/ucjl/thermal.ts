// A thermal generator of UnitCommitment.jl. Its costs and ramps are for each time step, and its times are in hours.
import { z } from "zod";
import { clamp } from "../../../market/schedule.js";
import type { CostPoint, StartCost, ThermalUnit, UnitState } from "../../../market/unit.js";
import { periodsIn } from "../../calendar.js";
import { LIMITS } from "../../limits.js";
import { finite } from "../../quantities.js";
import { guessTechnology } from "../../technology.js";
import type { Entry } from "./entries.js";

const [CURVE_MW, CURVE_COST] = ["Production cost curve (MW)", "Production cost curve ($)"];
const [DELAYS, STARTS] = ["Startup delays (h)", "Startup costs ($)"];
const [STATUS, POWER] = ["Initial status (h)", "Initial power (MW)"];
const [STARTUP, SHUTDOWN] = ["Startup limit (MW)", "Shutdown limit (MW)"];

export const SPELLING = { costCurve: CURVE_MW, minMw: "its minimum", startCosts: STARTS };

const REPAIRED = "as UnitCommitment.jl does";
const NOISE_MW = 1e-3;

function paired(entry: Entry, key: string, other: string, counts: readonly [number, number]): boolean {
  if (counts[0] !== counts[1])
    entry.fail(other, `has ${counts[1]} values, but "${key}" has ${counts[0]}`, "Give them in pairs.");
  return counts[0] === counts[1] && counts[0] > 0;
}

function costCurve(entry: Entry): CostPoint[] | undefined {
  const [mws, costs] = [entry.constants(CURVE_MW), entry.constants(CURVE_COST)];
  if (!paired(entry, CURVE_MW, CURVE_COST, [mws.length, costs.length])) return undefined;
  const curve = [{ mw: mws[0], costPerHour: costs[0] }];
  let [steepest, added] = [-Infinity, 0];
  for (let k = 1; k < mws.length; k++) {
    const width = mws[k] - mws[k - 1];
    if (Math.abs(width) < 1e-5) continue;
    const slope = (costs[k] - costs[k - 1]) / width;
    if (slope < steepest - 1e-5)
      entry.draft.note(`A cost curve's falling slope is raised to make it convex, ${REPAIRED}`, entry.name);
    steepest = Math.max(steepest, slope);
    added += (steepest - slope) * width;
    curve.push({ mw: mws[k], costPerHour: costs[k] + added });
  }
  return curve.map(({ mw, costPerHour }) => ({ mw, costPerHour: costPerHour / entry.draft.periodHours }));
}

function startCosts(entry: Entry): StartCost[] {
  const [delays = [], costs = []] = [
    entry.read(DELAYS, z.array(finite.min(0)), [1]),
    entry.read(STARTS, z.array(finite), [0]),
  ];
  if (!paired(entry, DELAYS, STARTS, [delays.length, costs.length])) return [{ offPeriods: 1, cost: 0 }];
  let hotter: StartCost = { offPeriods: -1, cost: -Infinity };
  return delays.map((hours, k) => {
    const offPeriods = periodsIn(hours, entry.draft.periodHours);
    if (offPeriods <= hotter.offPeriods || costs[k] < hotter.cost) {
      entry.draft.note(`Start-up delays and costs are raised so that they do not fall, ${REPAIRED}`, entry.name);
    }
    return (hotter = {
      offPeriods: Math.max(offPeriods, hotter.offPeriods + 1),
      cost: Math.max(costs[k], hotter.cost),
    });
  });
}

type Limits = Pick<ThermalUnit, "minMw" | "maxMw" | "rampUpMw" | "rampDownMw" | "startupLimitMw" | "shutdownLimitMw">;

function initialState(entry: Entry, { minMw, maxMw, rampUpMw, rampDownMw, shutdownLimitMw }: Limits): UnitState {
  if (!entry.has(STATUS)) entry.draft.note(`With no "${STATUS}", a unit begins off, and cold`, entry.name);
  const [hours, power] = [entry.number(STATUS, -LIMITS.hours / 10), entry.number(POWER, 0)];
  if (hours === 0) entry.fail(STATUS, "is 0", "Give the hours on, or minus the hours off.");
  const on = hours > 0;
  if (!on && power > NOISE_MW) entry.fail(POWER, `is ${power}, but the unit begins off`, "Give 0.");
  const outputMw = on ? clamp(power, minMw, maxMw) : 0;
  const reach = (mw: number): number[] => [
    Math.min(maxMw, mw + rampUpMw),
    Math.max(minMw, mw - rampDownMw),
    Number(mw > shutdownLimitMw + NOISE_MW),
  ];
  if (on && reach(power).some((mw, k) => Math.abs(mw - reach(outputMw)[k]) > NOISE_MW)) {
    entry.unsupported(POWER, "beyond the unit's own limits is not modelled");
  }
  return { on, periods: Math.floor(Math.abs(hours) / entry.draft.periodHours + 1e-6), outputMw };
}

/**
 * Our ramps hold through a start and a stop, as those of UnitCommitment.jl's default formulation do. But that one
 * leaves a start in the first period free of the ramp, and some of its others leave every start and stop so.
 */
function compareRamps(entry: Entry, unit: ThermalUnit): void {
  const beyond = (limit: number, ramp: number): boolean => Math.min(limit, unit.maxMw) > unit.minMw + ramp + NOISE_MW;
  const starts = beyond(unit.startupLimitMw, unit.rampUpMw);
  if (starts && !unit.initial.on && unit.initial.periods >= unit.minDownPeriods) {
    entry.unsupported(STARTUP, "above the minimum plus one ramp, for a start in the first period, is not modelled");
  }
  if (starts || beyond(unit.shutdownLimitMw, unit.rampDownMw)) {
    const text =
      "A start or a stop stays within one ramp of the minimum, as in UnitCommitment.jl's default formulation";
    entry.draft.note(text, entry.name);
  }
}

function mustRun(entry: Entry): boolean {
  const fixed = entry.read("Commitment status", z.array(z.boolean().nullable()), []) ?? [];
  const allOn = fixed.length > 0 && fixed.every(Boolean);
  if (!allOn && fixed.some((status) => status !== null)) entry.unsupported("Commitment status");
  return entry.flag("Must run?", false) || allOn;
}

/** Nothing if it has problems, which are reported. */
export function thermalUnit(entry: Entry, holdsReserve: boolean): ThermalUnit | undefined {
  const { name, draft } = entry;
  const before = draft.problems.count;
  const curve = costCurve(entry);
  const [minMw, maxMw] = [curve?.[0].mw ?? NaN, curve?.at(-1)!.mw ?? NaN];
  const limit = (key: string): number => entry.number(key, maxMw);
  const periods = (key: string): number => periodsIn(entry.number(key, 1), draft.periodHours);
  if (limit(STARTUP) < minMw - NOISE_MW)
    draft.note(`A start-up limit is raised to the unit's minimum, ${REPAIRED}`, name);
  const limits: Limits = {
    minMw,
    maxMw,
    rampUpMw: limit("Ramp up limit (MW)"),
    rampDownMw: limit("Ramp down limit (MW)"),
    startupLimitMw: Math.max(minMw, limit(STARTUP)),
    shutdownLimitMw: limit(SHUTDOWN),
  };
  const unit: ThermalUnit = {
    ...{ kind: "thermal", name, owner: name, technology: guessTechnology(name, "thermal"), bus: entry.text("Bus") },
    ...limits,
    periodHours: draft.periodHours,
    minUpPeriods: periods("Minimum uptime (h)"),
    minDownPeriods: periods("Minimum downtime (h)"),
    mustRun: mustRun(entry),
    costCurve: curve ?? [],
    startCosts: startCosts(entry),
    initial: initialState(entry, limits),
    ...(!holdsReserve && { maxReserveMw: 0 }),
  };
  compareRamps(entry, unit);
  if (draft.problems.count > before) return undefined;
  if (unit.shutdownLimitMw >= minMw - NOISE_MW)
    return { ...unit, shutdownLimitMw: Math.max(minMw, unit.shutdownLimitMw) };
  draft.note("A unit whose shut-down limit is below its minimum can never stop", name);
  return {
    ...unit,
    shutdownLimitMw: minMw,
    ...(unit.initial.on ? { mustRun: true } : { minUpPeriods: draft.periods }),
  };
}
