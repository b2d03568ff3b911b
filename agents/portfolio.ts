import { sum } from "../src/market/schedule.js";
import type { Unit } from "../src/market/unit.js";
import { canMisreport, misreported } from "../src/resources/kinds.js";
import type { Misreport } from "../src/resources/resource.js";
import { chooseArm, lessonOf, rewarded, type Bandit } from "./bandit.js";
import { menuSchema, type Menu } from "./menu.js";
import { describeMisreport } from "./misreport.js";
import { decideRationally } from "./rational.js";
import type { Strategy } from "./strategy.js";

/** The truth; then each offer of the menu for all the units that it fits, and for each of them alone. */
function plans(units: readonly Unit[], { offers }: Menu): { offer: Misreport; units: number[] }[] {
  const departures = offers.flatMap((offer) => {
    const fitting = [...units.keys()].filter((k) => canMisreport(units[k], offer));
    const groups = [...(fitting.length > 1 ? [fitting] : []), ...fitting.map((k) => [k])];
    return groups.map((group) => ({ offer, units: group }));
  });
  return [{ offer: {}, units: [] }, ...departures];
}

/**
 * One bandit for the whole owner, so one unit may give up profit to lift the price for the rest. Once prices are
 * published each unit is settled alone, so the units' own best responses are also the best for the owner.
 */
export const portfolio: Strategy<Menu, Bandit> = {
  name: "portfolio",
  summary: "Chooses all its units' offers together, for the owner's total profit",
  options: menuSchema,
  offer(units, { options, memory, random, horizon }) {
    const menu = plans(units, options);
    const bandit = chooseArm(memory, menu.length, options.exploration, random);
    const plan = menu[bandit.arm];
    return {
      offers: units.map((unit, k) => (plan.units.includes(k) ? misreported(unit, plan.offer, horizon) : unit)),
      memory: bandit,
    };
  },
  decide: (choices, { options }) => decideRationally(choices, options),
  learn: (outcomes, { memory }) => rewarded(memory!, sum(outcomes.map(({ profit }) => profit))),
  lessons(bandit, units, options) {
    const names = units.map(({ name }) => name);
    const lesson = lessonOf(bandit, (arm) => {
      const plan = plans(units, options)[arm];
      const truthful = plan.units.length === 0;
      const where = truthful ? "" : ` for ${plan.units.map((k) => names[k]).join(", ")}`;
      return { best: `offer ${describeMisreport(plan.offer)}${where}`, truthful };
    });
    return [{ units: names, ...lesson }];
  },
};
