import type { ConditionCheck } from "./conditions.js";
import { guaranteeNotes, type BeyondPaper, type GuaranteeNote } from "./guarantee.js";
import type { SystemWide } from "./system-wide.js";
import type { DayCheck } from "./verify.js";

export interface ConditionCount {
  readonly condition: ConditionCheck["condition"];
  /** Unit-days: broken, proved to hold, and found to hold only at the schedules tried. */
  broken: number;
  proved: number;
  sampled: number;
  worst: ConditionCheck & { readonly day: number; readonly unit: string; readonly maxProfit: number };
}

/** One payment's checks over many days. It keeps the worst unit-day of each condition, and no others. */
export class Verification {
  holds = true;
  unitDays = 0;
  schedulesTried = 0;
  readonly conditions: ConditionCount[] = [];
  readonly systemWide: (SystemWide & { readonly day: number })[] = [];
  notes: readonly GuaranteeNote[] = [];
  #beyondPaper: BeyondPaper | undefined;

  constructor(readonly payment: string) {}

  add({ day, holds, units, systemWide, beyondPaper }: DayCheck): void {
    const soFar = this.#beyondPaper;
    const added = Object.entries(beyondPaper).map(([key, value]) => [
      key,
      value + (soFar?.[key as keyof BeyondPaper] ?? 0),
    ]);
    this.notes = guaranteeNotes((this.#beyondPaper = Object.fromEntries(added)));
    this.holds &&= holds;
    this.unitDays += units.length;
    if (systemWide) this.systemWide.push({ day, ...systemWide });
    for (const { unit, maxProfit, tried, conditions } of units) {
      this.schedulesTried += tried;
      conditions.forEach((check, k) => {
        const here = { day, unit, maxProfit, ...check };
        const count = (this.conditions[k] ??= {
          condition: check.condition,
          broken: 0,
          proved: 0,
          sampled: 0,
          worst: here,
        });
        count[check.holds ? check.method : "broken"]++;
        if (check.holds === count.worst.holds ? check.margin < count.worst.margin : !check.holds) count.worst = here;
      });
    }
  }
}
