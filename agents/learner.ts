import type { Unit } from "../src/market/unit.js";
import { canMisreport, misreported } from "../src/resources/kinds.js";
import type { Misreport } from "../src/resources/resource.js";
import { chooseArm, lessonOf, rewarded, type Bandit } from "./bandit.js";
import { menuSchema, type Menu } from "./menu.js";
import { describeMisreport } from "./misreport.js";
import { decideRationally } from "./rational.js";
import type { Strategy } from "./strategy.js";

/** Every offer with following, the truth first; then every offer with deviating where that pays. */
function arms(unit: Unit, { offers }: Menu): { offer: Misreport; follows: boolean }[] {
  const own = [{}, ...offers.filter((offer) => canMisreport(unit, offer))];
  return [true, false].flatMap((follows) => own.map((offer) => ({ offer, follows })));
}

/** Each unit has a bandit of its own, which sees that unit's settled profit alone. */
export const learner: Strategy<Menu, readonly Bandit[]> = {
  name: "learner",
  summary: "Learns from each unit's settled profit what to offer and whether to follow",
  options: menuSchema,
  offer(units, { options, memory, random, horizon }) {
    const menus = units.map((unit) => arms(unit, options));
    const bandits = menus.map((menu, k) => chooseArm(memory?.[k], menu.length, options.exploration, random));
    return {
      offers: units.map((unit, k) => misreported(unit, menus[k][bandits[k].arm].offer, horizon)),
      memory: bandits,
    };
  },
  decide: (choices, { options, memory }) =>
    decideRationally(choices, { ...options, follows: (k) => arms(choices[k].truth, options)[memory![k].arm].follows }),
  learn: (outcomes, { memory }) => outcomes.map(({ profit }, k) => rewarded(memory![k], profit)),
  lessons: (bandits, units, options) =>
    bandits.map((bandit, k) => ({
      units: [units[k].name],
      ...lessonOf(bandit, (arm) => {
        const { offer, follows } = arms(units[k], options)[arm];
        const best = `offer ${describeMisreport(offer)}, and ${follows ? "follow" : "deviate where that pays"}`;
        return { best, truthful: Object.keys(offer).length === 0 };
      }),
    })),
};
