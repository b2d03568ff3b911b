// A strategy of your own: uplift run demo --days 3 --strategy examples/cautious-strategy.mjs
// After a day on which it lost money, a unit adds that loss to its start-up offer. It deviates only for a large gain.

const WORTH_THE_TROUBLE = 500;

export default {
  name: "cautious",

  // Return changed copies: the units themselves are frozen.
  offer(units, { memory }) {
    const offers = units.map((unit) => {
      const loss = memory?.losses[unit.name] ?? 0;
      if (unit.kind !== "thermal" || loss === 0) return unit;
      return { ...unit, startCosts: unit.startCosts.map((start) => ({ ...start, cost: start.cost + loss })) };
    });
    return { offers };
  },

  decide(choices) {
    const schedules = choices.map((choice) => {
      const best = choice.best();
      return best.payoff > choice.payoff(choice.dispatch) + WORTH_THE_TROUBLE ? best.schedule : choice.dispatch;
    });
    return { schedules };
  },

  // What this returns is tomorrow's memory. It must be plain JSON.
  learn(outcomes) {
    return { losses: Object.fromEntries(outcomes.map(({ name, profit }) => [name, Math.max(0, -profit)])) };
  },
};
