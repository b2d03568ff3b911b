// What the solvers rely on, beyond each value's own range. Every reader passes its units through here.
import { clamp } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import type { DemandBid, RenewableUnit, StoreUnit, ThermalUnit, Unit } from "../market/unit.js";
import { LIMITS } from "./limits.js";
import { show, type Locate, type Problems } from "./problems.js";

export type UnitField =
  keyof ThermalUnit | keyof RenewableUnit | keyof DemandBid | keyof StoreUnit | "initial.outputMw" | "initial.periods";

/** How one unit's fields appear in its file. */
export interface UnitSource {
  readonly locate: Locate;
  /** The file's own name for a field. */
  spell(field: UnitField): string;
}

type Report = (field: UnitField, message: string, remedy: string) => void;

/** A cost point this far above the line between its neighbours is rounding noise. */
const CONVEXITY_NOISE = 1e-6;

const short = (value: number): number => Number(value.toPrecision(9));

function checkLimits(unit: ThermalUnit, spell: UnitSource["spell"], report: Report): void {
  const minimum = `${spell("minMw")} ${unit.minMw}`;
  const below = (field: "maxMw" | "startupLimitMw" | "shutdownLimitMw", effect: string): void => {
    if (unit[field] >= unit.minMw - TOLERANCE_MW) return;
    const message = `${spell(field)} ${unit[field]} is below ${minimum}, so it could never ${effect}`;
    report(field, message, `Raise ${spell(field)} or lower ${spell("minMw")}.`);
  };
  below("maxMw", "run");
  if (unit.maxMw < unit.minMw - TOLERANCE_MW) return;
  below("startupLimitMw", "start");
  below("shutdownLimitMw", "stop");
  const { on, outputMw } = unit.initial;
  const [low, high] = on ? [unit.minMw, unit.maxMw] : [0, 0];
  if (outputMw < low - TOLERANCE_MW || outputMw > high + TOLERANCE_MW) {
    report(
      "initial.outputMw",
      `${spell("initial.outputMw")} is ${outputMw}, but it begins ${on ? "on" : "off"}`,
      on ? `Give a value from ${minimum} to ${spell("maxMw")} ${high}.` : "Give 0, or let it begin on.",
    );
  }
}

function checkCurve({ costCurve, minMw, maxMw }: ThermalUnit, spell: UnitSource["spell"], report: Report): void {
  const [first, last] = [costCurve[0].mw, costCurve.at(-1)!.mw];
  if (Math.abs(first - minMw) > TOLERANCE_MW || Math.abs(last - maxMw) > TOLERANCE_MW) {
    return report(
      "costCurve",
      `${spell("costCurve")} runs from ${first} to ${last} MW`,
      `It must run from ${spell("minMw")} ${minMw} to ${spell("maxMw")} ${maxMw}.`,
    );
  }
  const stalled = costCurve.findIndex(({ mw }, k) => k > 0 && mw <= costCurve[k - 1].mw + 2 * TOLERANCE_MW);
  if (stalled > 0) {
    const message = `${spell("costCurve")} has ${costCurve[stalled].mw} MW after ${costCurve[stalled - 1].mw} MW`;
    return report("costCurve", message, "List each point once, in rising order of MW.");
  }
  for (let k = 1; k < costCurve.length - 1; k++) {
    const [left, point, right] = costCurve.slice(k - 1, k + 2);
    const [before, after] = [point.mw - left.mw, right.mw - point.mw];
    const slopeBefore = (point.costPerHour - left.costPerHour) / before;
    const slopeAfter = (right.costPerHour - point.costPerHour) / after;
    const bulge = ((slopeBefore - slopeAfter) * before * after) / (before + after);
    if (bulge <= CONVEXITY_NOISE + 1e-14 * Math.abs(point.costPerHour)) continue;
    return report(
      "costCurve",
      `${spell("costCurve")} is not convex: at ${point.mw} MW its slope falls from ${short(slopeBefore)} to ${short(slopeAfter)} per MWh`,
      "Remove that point, or lower its cost.",
    );
  }
}

function checkStarts({ startCosts }: ThermalUnit, spell: UnitSource["spell"], report: Report): void {
  for (let k = 1; k < startCosts.length; k++) {
    const [hotter, colder] = [startCosts[k - 1], startCosts[k]];
    if (colder.offPeriods >= hotter.offPeriods && colder.cost >= hotter.cost) continue;
    return report(
      "startCosts",
      `${spell("startCosts")} has ${colder.cost} after ${colder.offPeriods} periods off, following ${hotter.cost} after ${hotter.offPeriods}`,
      "List starts from hot to cold: neither the time off nor the cost may fall.",
    );
  }
}

/** A cost that is worked out from a heat and a price can be out of range when neither of them is. */
function checkCostRange({ costCurve, startCosts }: ThermalUnit, report: Report): void {
  const running = costCurve.find(({ costPerHour }) => !(Math.abs(costPerHour) <= LIMITS.money));
  const start = startCosts.find(({ cost }) => !(cost >= 0 && cost <= LIMITS.money));
  const remedy = "Check its costs, its heat and the price of its fuel.";
  if (running)
    report(
      "costCurve",
      `an hour at ${running.mw} MW costs ${running.costPerHour}, and the limit is ${LIMITS.money}`,
      remedy,
    );
  if (start) report("startCosts", `a start costs ${start.cost}, which is outside 0 to ${LIMITS.money}`, remedy);
}

function checkRenewable({ minMw, maxMw }: RenewableUnit, spell: UnitSource["spell"], report: Report): void {
  const t = minMw.findIndex((low, period) => low > maxMw[period]);
  if (t < 0) return;
  const message = `${spell("minMw")} ${minMw[t]} is above ${spell("maxMw")} ${maxMw[t]} in period ${t + 1}`;
  report("minMw", message, "Lower the one or raise the other.");
}

/** Returns it without an inflow that is always 0. */
function checkStore(unit: StoreUnit, spell: UnitSource["spell"], report: Report): StoreUnit {
  for (const field of ["chargeEfficiency", "dischargeEfficiency"] as const) {
    const share = unit[field];
    if (share > 0 && share <= 1) continue;
    const remedy = `Give a share above 0 and at most 1, such as ${share > 1 && share <= 100 ? `${short(share / 100)} for ${share}%` : 0.9}.`;
    report(field, `${spell(field)} ${share} is outside (0, 1]`, remedy);
  }
  for (const field of ["openingMwh", "endMinimumMwh"] as const) {
    // An end minimum that is the opening level has the same fault.
    if (unit[field] <= unit.capacityMwh || (field === "endMinimumMwh" && unit[field] === unit.openingMwh)) continue;
    const message = `${spell(field)} ${unit[field]} is above ${spell("capacityMwh")} ${unit.capacityMwh}`;
    report(field, message, `Give a level from 0 to ${unit.capacityMwh} MWh, or raise ${spell("capacityMwh")}.`);
  }
  const { inflowMw, ...dry } = unit;
  if (!inflowMw?.some(Boolean)) return dry;
  if (unit.maxChargeMw > 0) {
    const message = `it has inflow and also charges, which is not modelled`;
    report("inflowMw", message, `Set ${spell("maxChargeMw")} to 0, or split it into a reservoir and a pumped store.`);
  }
  return unit;
}

const SERIES: Record<Unit["kind"], readonly UnitField[]> = {
  thermal: ["availableMw", "adderPerMwh"],
  renewable: ["minMw", "maxMw", "costPerMwh", "actualMw"],
  bid: ["quantityMw", "valuePerMwh"],
  store: ["inflowMw", "availableMw"],
};

/** The same unit without rounding noise, and without the forms that mean the same as a plainer one. */
function tidy(unit: ThermalUnit): ThermalUnit {
  const { minMw, costCurve, initial, startCosts } = unit;
  const maxMw = costCurve.length === 1 ? minMw : unit.maxMw;
  const last = costCurve.length - 1;
  return {
    ...unit,
    maxMw,
    rampUpMw: Math.min(unit.rampUpMw, LIMITS.mw),
    rampDownMw: Math.min(unit.rampDownMw, LIMITS.mw),
    startupLimitMw: clamp(unit.startupLimitMw, minMw, LIMITS.mw),
    shutdownLimitMw: clamp(unit.shutdownLimitMw, minMw, LIMITS.mw),
    minUpPeriods: Math.max(1, unit.minUpPeriods),
    minDownPeriods: Math.max(1, unit.minDownPeriods),
    costCurve: costCurve.map((point, k) => ({ ...point, mw: k === 0 ? minMw : k === last ? maxMw : point.mw })),
    startCosts: startCosts.map((entry) => ({ ...entry, offPeriods: Math.max(1, entry.offPeriods) })),
    initial: { ...initial, outputMw: initial.on ? clamp(initial.outputMw, minMw, maxMw) : 0 },
  };
}

/** Reports what is wrong with the unit. Returns it as the solvers expect it. */
export function checkUnit<Kind extends Unit>(
  unit: Kind,
  periods: number,
  source: UnitSource,
  problems: Problems,
): Kind {
  const { spell, locate } = source;
  const report: Report = (field, message, remedy) =>
    problems.add({ ...locate([spell(field)]), message: `unit ${show(unit.name)}: ${message}`, remedy });
  for (const field of SERIES[unit.kind]) {
    const series = (unit as Partial<Record<UnitField, unknown>>)[field] as readonly number[] | undefined;
    if (!series || series.length === periods) continue;
    report(field, `${spell(field)} has ${series.length} values for ${periods} periods`, "Give one for each period.");
  }
  if (unit.kind === "renewable") checkRenewable(unit, spell, report);
  if (unit.kind === "store") return checkStore(unit, spell, report) as Kind;
  if (unit.kind !== "thermal") return unit;
  checkLimits(unit, spell, report);
  if (unit.minMw <= unit.maxMw + TOLERANCE_MW) checkCurve(unit, spell, report);
  checkStarts(unit, spell, report);
  checkCostRange(unit, report);
  return tidy(unit) as Kind;
}

/** Reports an empty or oversized fleet, and repeated names. `locate` takes a unit's index, or nothing. */
export function checkFleet(names: readonly string[], locate: Locate, problems: Problems): void {
  if (names.length === 0) problems.add({ ...locate([]), message: "there are no units", remedy: "Add at least one." });
  if (names.length > LIMITS.units) {
    const message = `there are ${names.length} units, and the limit is ${LIMITS.units}`;
    problems.add({ ...locate([]), message, remedy: "Merge small units." });
    throw problems.error();
  }
  const seen = new Set<string>();
  names.forEach((name, i) => {
    if (seen.has(name))
      problems.add({ ...locate([i]), message: `two units are named ${show(name)}`, remedy: "Give each its own name." });
    seen.add(name);
  });
}
