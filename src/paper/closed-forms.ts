// Section VII, case by case as the paper gives it. It shares no code with the families, and so checks them.
import { InputError } from "../base/input-error.js";

/** A unit that begins off, with cost `startCost * on + costPerMwh * outputMw`, in a market of one hour. */
export interface OnePeriod {
  readonly minMw: number;
  readonly maxMw: number;
  readonly costPerMwh: number;
  readonly startCost: number;
  readonly price: number;
  readonly dispatch: { readonly on: 0 | 1; readonly outputMw: number };
}

/** N at a status and an output. It is 0 at a pair that the unit cannot run. */
export type ClosedForm = (on: 0 | 1, outputMw: number) => number;

export interface ClosedForms {
  readonly maxProfit: number;
  readonly lostOpportunity: number;
  /** Of (33). Null for a unit with one output level that is paid for running, which (33) cannot do. */
  readonly multipliers: readonly [number, number, number] | null;
  /** Equation (33). */
  readonly linear: ClosedForm;
  /** Equation (27) over status and output, which is (34) for a dispatch between the limits. */
  readonly hull: ClosedForm;
  /** Equation (27) over output alone, which is (35) for such a dispatch at a low price. */
  readonly outputHull: ClosedForm;
}

function check({ minMw, maxMw, costPerMwh, startCost, price, dispatch }: OnePeriod): void {
  const refuse = (place: string, value: unknown, remedy: string): never => {
    throw new InputError({ place, message: `is ${typeof value === "number" ? value : JSON.stringify(value)}`, remedy });
  };
  for (const [place, value] of Object.entries({ minMw, maxMw, costPerMwh, startCost, price }))
    if (!Number.isFinite(value)) refuse(place, value, "Give a finite number.");
  if (maxMw <= 0) refuse("maxMw", maxMw, "Give more than 0.");
  if (minMw < 0 || minMw > maxMw) refuse("minMw", minMw, `Give 0 to ${maxMw}.`);
  if (startCost < 0) refuse("startCost", startCost, "Give 0 or more.");
  if (!runnable(minMw, maxMw, dispatch?.on, dispatch?.outputMw))
    refuse("dispatch", dispatch, `Give { on: 0, outputMw: 0 }, or on: 1 with an output of ${minMw} to ${maxMw}.`);
}

function runnable(minMw: number, maxMw: number, u: number, g: number): boolean {
  return u === 1 ? g >= minMw && g <= maxMw : u === 0 && g === 0;
}

export function closedForms(setting: OnePeriod): ClosedForms {
  check(setting);
  const { minMw: low, maxMw: high, costPerMwh: a, startCost: w, price: p } = setting;
  const { on: runs, outputMw: told } = setting.dispatch;
  const profit = (u: number, g: number): number => (p - a) * g - w * u;
  const [atLow, atHigh, range] = [profit(1, low), profit(1, high), high - low];
  const maxProfit = Math.max(0, atHigh);
  const lost = maxProfit - profit(runs, told);
  const highPrice = atHigh >= 0;
  const inner = runs === 1 && told > low && told < high;

  const bestMultipliers = (): ClosedForms["multipliers"] => {
    if (!runs || lost === 0) return [0, 0, lost];
    if (range === 0) return null;
    if (told === low) return [0, lost / range, 0];
    if (told === high) return [lost / range, 0, 0];
    return highPrice ? [0, p - a, 0] : [-atHigh / range, -atLow / range, 0];
  };
  const mu = bestMultipliers();
  const linear: ClosedForm = (u, g) =>
    mu ? mu[0] * (g - u * low) + mu[1] * (u * high - g) + mu[2] * (1 - u) : lost * u;
  const hull: ClosedForm = (u, g) =>
    inner ? lost * Math.min((g - u * low) / (told - low), (u * high - g) / (high - told)) : linear(u, g);
  // The paper's theta(g) is the status here, so that a minimum of 0 is covered too.
  const outputHull: ClosedForm = (u, g) => {
    if (highPrice) {
      if (told === 0) return maxProfit - profit(u, g);
      if (!inner) return maxProfit * u - profit(u, g);
      return Math.min((g * lost + w * (u * told - g)) / told, maxProfit - profit(u, g));
    }
    if (told === high) return -profit(u, g);
    if (!inner) return (-u * (high - g) * atLow) / range;
    return Math.min(-profit(u, g), (told * (profit(u, g) - atHigh) + w * (u * high - g)) / (high - told));
  };
  const switched =
    (form: ClosedForm): ClosedForm =>
    (u, g) =>
      lost > 0 && runnable(low, high, u, g) ? form(u, g) + 0 : 0;
  return {
    maxProfit,
    lostOpportunity: lost,
    multipliers: mu,
    linear: switched(linear),
    hull: switched(hull),
    outputHull: switched(outputHull),
  };
}
