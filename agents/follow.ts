import type { Strategy } from "./strategy.js";

export const follow: Strategy = {
  name: "follow",
  summary: "Offers the truth and follows the dispatch",
  decide: (choices) => ({ schedules: choices.map((choice) => choice.dispatch) }),
};
