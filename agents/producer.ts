import { assign, setup } from "xstate";
import { randomStream } from "../src/base/random.js";
import type { Choice } from "../src/market/choice.js";
import type { Unit } from "../src/market/unit.js";
import { awaitsRehearsal, type Decision, type DecisionRules } from "./decision.js";
import type { Outcome, Turn } from "./strategy.js";
import { decide, learn, submit, type Step, type Submission, type Trader } from "./trader.js";

export interface Owner {
  readonly owner: string;
  readonly traders: readonly Trader[];
}

/** What an owner knows as its day opens. */
export interface ProducerDay extends Owner, Pick<Turn, "day" | "periods" | "horizon"> {
  readonly seed: number;
  /** JSON, one entry for each trader. It is all that outlives a day. */
  readonly memory: readonly unknown[];
}

export interface ProducerContext extends ProducerDay {
  readonly submissions: readonly Submission[];
  readonly decisions: readonly Decision[];
}

/** Each list covers the whole market, and a trader reads only its own units from it. */
export type ProducerEvent =
  | { readonly type: "open"; readonly today: ProducerDay; readonly units: readonly Unit[] }
  | { readonly type: "dispatch" }
  | { readonly type: "weigh"; readonly choices: readonly Choice[]; readonly rules: DecisionRules }
  | { readonly type: "rehearsed"; readonly decisions: readonly Decision[] }
  | { readonly type: "settle"; readonly outcomes: readonly Outcome[] };

export type ProducerState = "idle" | "offered" | "weighing" | "rehearsing" | "following" | "deviating" | "settled";

/** Gives every trader its turn, and gathers what they return and remember. */
function eachTrader<Item>(
  { owner, seed, day, periods, horizon, traders, memory }: ProducerDay,
  step: string,
  act: (trader: Trader, turn: Turn) => Step<Item>,
): { items: Item[]; memory: unknown[] } {
  const steps = traders.map((trader, k) => {
    const random = randomStream(seed, "agent", owner, k, step, day);
    return act(trader, { day, periods, horizon, options: trader.options, memory: memory[k] ?? null, random });
  });
  return { items: steps.flatMap(({ items }) => items), memory: steps.map((done) => done.memory ?? null) };
}

const NO_DAY = { owner: "", traders: [], day: 0, periods: 0, horizon: 0, seed: 0, memory: [] };

/** One owner's day: offer, receive the dispatch, weigh it, rehearse a deviation, follow or deviate, be settled. */
export const producerMachine = setup({
  types: {} as { context: ProducerContext; events: ProducerEvent },
  guards: {
    rehearses: ({ context }) => context.decisions.some(awaitsRehearsal),
    deviates: ({ context }) => context.decisions.some(({ deviated }) => deviated),
  },
  actions: {
    offer: assign(({ event }) => {
      if (event.type !== "open") return {};
      const { items, memory } = eachTrader(event.today, "offer", (trader, turn) => submit(trader, event.units, turn));
      return { ...event.today, submissions: items, memory };
    }),
    weigh: assign(({ context, event }) => {
      if (event.type !== "weigh") return {};
      const { choices, rules } = event;
      const { items, memory } = eachTrader(context, "decide", (trader, turn) => decide(trader, choices, turn, rules));
      return { decisions: items, memory };
    }),
    revise: assign(({ context, event }) =>
      event.type === "rehearsed" ? { decisions: context.decisions.map(({ index }) => event.decisions[index]) } : {},
    ),
    learn: assign(({ context, event }) => {
      if (event.type !== "settle") return {};
      return { memory: eachTrader(context, "learn", (trader, turn) => learn(trader, event.outcomes, turn)).memory };
    }),
  },
}).createMachine({
  id: "producer",
  context: { ...NO_DAY, submissions: [], decisions: [] },
  initial: "idle",
  states: {
    idle: { on: { open: { target: "offered", actions: "offer" } } },
    offered: { on: { dispatch: "weighing" } },
    weighing: { on: { weigh: { target: "decided", actions: "weigh" } } },
    rehearsing: { on: { rehearsed: { target: "decided", actions: "revise" } } },
    decided: {
      always: [
        { guard: "rehearses", target: "rehearsing" },
        { guard: "deviates", target: "deviating" },
        { target: "following" },
      ],
    },
    following: { on: { settle: { target: "settled", actions: "learn" } } },
    deviating: { on: { settle: { target: "settled", actions: "learn" } } },
    settled: {},
  },
});
