// The paper's numerical example, recomputed by the code that runs every market.
import { join } from "node:path";
import { sum } from "../market/schedule.js";
import { loadScenario, shippedFolder } from "../scenario/load.js";
import type { DayResult, UnitDay } from "../simulation/events.js";
import { runToEnd } from "../simulation/simulate.js";
import { publishOn, totalAt } from "./published.js";

export interface Figure {
  readonly demandMw: number;
  readonly what: string;
  readonly printed: number;
  readonly computed: number;
  /** "erratum" is a known slip of the paper's. "differs" would be a fault of ours. */
  readonly status: "agrees" | "erratum" | "differs";
}

/** What is printed at demands 10 and 40. A slip is given as [printed, correct]. */
type Printed = number | readonly [number, number] | undefined;
type Row = readonly [what: string, at10: Printed, at40: Printed, computed: number];

/** Half of the last printed decimal, and a hair for halves that the paper rounds up. */
const ROUNDING = 0.000501;

function ofType({ units }: DayResult, type: string, on: 0 | 1): UnitDay[] {
  return units.filter(({ offer, dispatch }) => offer.technology === type && dispatch.on[0] === on);
}

/** A unit's amendment and amended profit as functions of its output, where 0 MW is off. */
async function curves(
  day: DayResult,
  unit: UnitDay,
  family: string,
): Promise<Record<"paid" | "profit", (mw: number) => number>> {
  const { position, payment } = await publishOn(day, unit, family, {});
  const at = (mw: number): UnitDay["dispatch"] => ({ on: [mw > 0 ? 1 : 0], outputMw: [mw], reserveMw: [0] });
  const paid = (mw: number): number => totalAt(payment, at(mw));
  return { paid, profit: (mw) => position.profitAt(at(mw)) + paid(mw) };
}

function tableTwo(day: DayResult): Row[] {
  const type = (name: string, counts: [number, number], outputs: [number, number]): Row[] => {
    const running = ofType(day, name.toLowerCase(), 1);
    const each = sum(running.map(({ dispatch }) => dispatch.outputMw[0])) / (running.length || 1);
    return [
      [`${name} units on`, ...counts, running.length],
      [`${name} output of each, MW`, ...outputs, each],
    ];
  };
  return [
    ...type("Smokestack", [0, 1], [0, 16]),
    ...type("High Tech", [1, 3], [7, 7]),
    ...type("Med Tech", [1, 1], [3, 3]),
    ["Convex hull price", 6.2857, 6.3125, day.pricing.prices.energy[0]],
    ["Total uplift", 2.143, 2.438, day.pricing.lostOpportunity],
  ];
}

async function medTech(day: DayResult): Promise<Row[]> {
  const [unit] = ofType(day, "med tech", 1);
  const [hull, output, linear] = await Promise.all(
    ["hull", "output-hull", "linear"].map((name) => curves(day, unit, name)),
  );
  const slope = output.profit(4) - output.profit(5);
  return [
    ["Med Tech's loss", 2.143, 2.063, -unit.profit],
    ["Med Tech, (34): N = k min[g - 2u; 2u - g/3]", 2.143, 2.063, hull.paid(2.5) / 0.5],
    ["Med Tech, (34): profit = -k |g - 3u|", 1.429, 1.375, -hull.profit(4)],
    ["Med Tech, (35): N = k min[g; 6 - g]", 0.714, 0.688, output.paid(2) / 2],
    ["Med Tech, (35): profit = k min[3 - g; 0]", [2.143, 1.429], undefined, slope],
    ["Med Tech, (35): profit = min[0; k - 1.375g]", undefined, [4.126, 4.125], output.profit(4) + 4 * slope],
    ["Med Tech, (35): profit = min[0; 4.125 - kg]", undefined, 1.375, slope],
    ["Med Tech, (33): multiplier of 2u - g <= 0", 1.071, 1.031, linear.paid(6) / 4],
    ["Med Tech, (33): multiplier of g - 6u <= 0", 0.357, 0.344, linear.paid(2) / 4],
    ["Med Tech, (33): profit = k at every output", 0, 0, linear.profit(5)],
  ];
}

async function idleHighTech(day: DayResult): Promise<Row[]> {
  const [unit] = ofType(day, "high tech", 0);
  const [hull, output, linear] = await Promise.all(
    ["hull", "output-hull", "linear"].map((name) => curves(day, unit, name)),
  );
  const slope = hull.profit(2) - hull.profit(1);
  return [
    ["Idle High Tech's lost profit", undefined, 0.188, unit.lostOpportunity],
    ["High Tech, (27): N = k(1 - u)", undefined, 0.188, hull.paid(0)],
    ["High Tech, (33): N = k(1 - u)", undefined, 0.188, linear.paid(0)],
    ["High Tech, (27): profit = 0.188 + kg - 30.188u", undefined, 4.313, slope],
    ["High Tech, (27): profit = 0.188 + 4.313g - ku", undefined, 30.188, hull.profit(0) + slope - hull.profit(1)],
    ["High Tech, output alone: profit = k at every output", undefined, 0.188, output.profit(3)],
  ];
}

export function compareFigure(printed: NonNullable<Printed>, computed: number): Pick<Figure, "printed" | "status"> {
  const [shown, correct] = typeof printed === "number" ? [printed, printed] : printed;
  if (!(Math.abs(computed - correct) <= ROUNDING)) return { printed: shown, status: "differs" };
  return { printed: shown, status: shown === correct ? "agrees" : "erratum" };
}

/** Every figure of Section VIII, beside what Uplift Lab makes of it. */
export async function sectionEight(): Promise<Figure[]> {
  const days: DayResult[] = [];
  const scarf = await loadScenario(join(shippedFolder(), "scarf"));
  await runToEnd(scarf, { pricing: "convex-hull", payment: "hull", gap: 0 }, { onDay: (day) => days.push(day) });
  const figures: Figure[] = [];
  for (const [k, day] of days.entries()) {
    for (const [what, at10, at40, computed] of [
      ...tableTwo(day),
      ...(await medTech(day)),
      ...(await idleHighTech(day)),
    ]) {
      const printed = [at10, at40][k];
      if (printed !== undefined)
        figures.push({ demandMw: day.demandMw[0], what, computed, ...compareFigure(printed, computed) });
    }
  }
  return figures;
}
