import { describe, expect, it } from "vitest";
import { getAdjacencyMap, getShortestPaths } from "xstate/graph";
import { producerMachine } from "../../agents/producer.js";
import { stateCounts, stepProducers } from "../../agents/producers.js";
import { schedule, thermal } from "../support/units.js";

const unit = thermal();
const choice = (wanted) => ({
  truth: unit,
  dispatch: schedule([10]),
  wanted,
  nearest: (x) => x,
  payoff: (x) => -x.outputMw[0],
});
const strategy = {
  name: "told",
  decide: (choices) => ({ schedules: choices.map(({ wanted }) => wanted), rehearse: [true] }),
  learn: ([{ profit }]) => profit,
};
const today = {
  owner: "G",
  seed: 1,
  day: 1,
  periods: 1,
  horizon: 1,
  traders: [{ strategy, options: {}, units: [0] }],
  memory: [],
};
const weigh = (mw, realTime) => ({ type: "weigh", choices: [choice(schedule([mw]))], rules: { minGain: 0, realTime } });
const rehearsed = (mw) => ({
  type: "rehearsed",
  decisions: [{ index: 0, schedule: schedule([mw]), deviated: mw !== 10 }],
});
const events: any[] = [
  { type: "open", today, units: [unit] },
  { type: "dispatch" },
  ...[weigh(10, false), weigh(0, false), weigh(0, true), rehearsed(10), rehearsed(0)],
  { type: "settle", outcomes: [{ profit: 7 }] },
];
const serializeState = ({ value, context }) => JSON.stringify([value, context.decisions[0]?.schedule.outputMw]);

describe("the producer machine", () => {
  it("reaches every state, and leaves each by just one kind of event", () => {
    const moves = new Set();
    for (const { state, transitions } of Object.values(getAdjacencyMap(producerMachine, { events, serializeState }))) {
      for (const next of Object.values(transitions)) {
        if (next.state !== state) moves.add(`${state.value} -${next.event.type}-> ${next.state.value}`);
      }
    }
    expect([...moves].sort()).toEqual([
      "deviating -settle-> settled",
      "following -settle-> settled",
      "idle -open-> offered",
      "offered -dispatch-> weighing",
      "rehearsing -rehearsed-> deviating",
      "rehearsing -rehearsed-> following",
      "weighing -weigh-> deviating",
      "weighing -weigh-> following",
      "weighing -weigh-> rehearsing",
    ]);
  });

  it("takes producers down each path, and refuses every event that is out of turn", () => {
    const paths = getShortestPaths(producerMachine, { events, serializeState });
    const resting = Object.keys(producerMachine.states).filter((state) => state !== "decided");
    expect(new Set(paths.map(({ state }) => state.value))).toEqual(new Set(resting));
    for (const { state, steps } of paths) {
      const producers = steps.slice(1).reduce((all, { event }) => stepProducers(all, event), [steps[0].state] as any);
      expect(stateCounts(producers)).toEqual({ [state.value as string]: 1 });
      for (const event of events.filter((candidate) => !state.can(candidate))) {
        expect(() => stepProducers(producers, event)).toThrow(`cannot ${event.type}`);
      }
      if (state.value === "settled") expect(state.context.memory).toEqual([7]);
    }
  });
});
