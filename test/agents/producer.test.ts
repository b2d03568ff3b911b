import { describe, expect, it } from "vitest";
import { getAdjacencyMap, getShortestPaths } from "xstate/graph";
import { producerMachine } from "../../agents/producer.js";
import { Producers } from "../../agents/producers.js";
import { schedule, thermal } from "../support/units.js";

const unit = thermal();
const choice = (wanted) => ({ truth: unit, dispatch: schedule([10]), wanted, nearest: (x) => x });
const strategy = {
  name: "told",
  decide: (choices) => ({ schedules: choices.map(({ wanted }) => wanted) }),
  learn: ([{ profit }]) => profit,
};
const input: any = { owner: "G", seed: 1, periods: 1, desks: [{ strategy, options: {}, units: [0] }], memory: [] };
const events: any[] = [
  { type: "open", day: 1, horizon: 1, units: [unit] },
  { type: "dispatch" },
  { type: "weigh", choices: [choice(schedule([10]))] },
  { type: "weigh", choices: [choice(schedule([0]))] },
  { type: "settle", outcomes: [{ profit: 7 }] },
];
const serializeState = ({ value, context }) => JSON.stringify([value, context.decisions[0]?.schedule.outputMw]);

describe("the producer machine", () => {
  it("reaches every state, and leaves each by just one kind of event", () => {
    const moves = new Set();
    for (const { state, transitions } of Object.values(
      getAdjacencyMap(producerMachine, { input, events, serializeState }),
    )) {
      for (const next of Object.values(transitions)) {
        if (next.state !== state) moves.add(`${state.value} -${next.event.type}-> ${next.state.value}`);
      }
    }
    expect([...moves].sort()).toEqual([
      "deviating -settle-> settled",
      "following -settle-> settled",
      "idle -open-> offered",
      "offered -dispatch-> weighing",
      "settled -open-> offered",
      "weighing -weigh-> deviating",
      "weighing -weigh-> following",
    ]);
  });

  it("takes running producers down each path, and refuses every event that is out of turn", () => {
    const paths = getShortestPaths(producerMachine, { input, events, serializeState });
    const resting = Object.keys(producerMachine.states).filter((state) => state !== "decided");
    expect(new Set(paths.map(({ state }) => state.value))).toEqual(new Set(resting));
    for (const { state, steps } of paths) {
      const producers = new Producers([input]);
      for (const { event } of steps.slice(1)) producers.send(event);
      expect(producers.counts()).toEqual({ [state.value as string]: 1 });
      for (const event of events.filter((candidate) => !state.can(candidate))) {
        expect(() => producers.send(event)).toThrow(`cannot ${event.type}`);
      }
      if (state.value === "settled") expect(state.context.memory).toEqual([7]);
    }
  });
});
