import type { Unit } from "../src/market/unit.js";
import { chooseArm, rewarded, type Bandit } from "./bandit.js";
import { applies, menuSchema, type Menu } from "./menu.js";
import { misreported, type Misreport } from "./misreport.js";
import { decideRationally } from "./rational.js";
import type { Strategy } from "./strategy.js";

/** Every offer with following, the truth first; then every offer with deviating where that pays. */
function arms(unit: Unit, { offers }: Menu): { offer: Misreport; follows: boolean }[] {
  const own = [{}, ...offers.filter((offer) => applies(offer, unit))];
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
  decide(choices, { options, memory }) {
    const each = choices.map((choice, k) =>
      arms(choice.truth, options)[memory![k].arm].follows ? undefined : decideRationally([choice]),
    );
    return {
      schedules: each.map((own, k) => own?.schedules[0] ?? choices[k].dispatch),
      searched: each.map((own) => own?.searched?.[0] ?? false),
    };
  },
  learn: (outcomes, { memory }) => outcomes.map(({ profit }, k) => rewarded(memory![k], profit)),
};
