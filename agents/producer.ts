import { assign, setup } from "xstate";
import type { Choice } from "../src/market/choice.js";
import { randomStream } from "../src/base/random.js";
import type { Unit } from "../src/market/unit.js";
import { decide, submit, type Decision, type Desk, type Submission } from "./desk.js";
import type { Outcome, Turn } from "./strategy.js";

export interface ProducerInput {
  readonly owner: string;
  readonly seed: number;
  readonly periods: number;
  readonly desks: readonly Desk[];
  /** JSON, one entry for each desk. It is all that outlives a day. */
  readonly memory: readonly unknown[];
}

export interface ProducerContext extends ProducerInput {
  readonly day: number;
  readonly horizon: number;
  readonly submissions: readonly Submission[];
  readonly decisions: readonly Decision[];
}

/** Each list covers the whole market, and a desk reads only its own units from it. */
export type ProducerEvent =
  | { readonly type: "open"; readonly day: number; readonly horizon: number; readonly units: readonly Unit[] }
  | { readonly type: "dispatch" }
  | { readonly type: "weigh"; readonly choices: readonly Choice[] }
  | { readonly type: "settle"; readonly outcomes: readonly Outcome[] };

export type ProducerState = "idle" | "offered" | "weighing" | "following" | "deviating" | "settled";

/** Gives every desk its turn, and gathers what they return and remember. */
function eachDesk<Item>(
  { owner, seed, periods, desks, memory }: ProducerInput,
  { day, horizon }: Pick<ProducerContext, "day" | "horizon">,
  step: string,
  act: (desk: Desk, turn: Turn) => { items: Item[]; memory: unknown },
): { items: Item[]; memory: unknown[] } {
  const gathered: { items: Item[]; memory: unknown[] } = { items: [], memory: [] };
  desks.forEach((desk, k) => {
    const random = randomStream(seed, "agent", owner, k, step, day);
    const result = act(desk, { day, periods, horizon, options: desk.options, memory: memory[k] ?? null, random });
    for (const item of result.items) gathered.items.push(item);
    gathered.memory.push(result.memory ?? null);
  });
  return gathered;
}

/** One owner's day: offer, receive the dispatch, weigh it, follow or deviate, be settled. */
export const producerMachine = setup({
  types: {} as { context: ProducerContext; events: ProducerEvent; input: ProducerInput },
  guards: { deviates: ({ context }) => context.decisions.some(({ deviated }) => deviated) },
  actions: {
    offer: assign(({ context, event }) => {
      if (event.type !== "open") return {};
      const { items, memory } = eachDesk(context, event, "offer", (desk, turn) => submit(desk, event.units, turn));
      return { day: event.day, horizon: event.horizon, submissions: items, decisions: [], memory };
    }),
    weigh: assign(({ context, event }) => {
      if (event.type !== "weigh") return {};
      const { items, memory } = eachDesk(context, context, "decide", (desk, turn) => decide(desk, event.choices, turn));
      return { decisions: items, memory };
    }),
    learn: assign(({ context, event }) => {
      if (event.type !== "settle") return {};
      const { memory } = eachDesk(context, context, "learn", ({ strategy, units }, turn) => ({
        items: [],
        memory:
          strategy.learn?.(
            units.map((index) => event.outcomes[index]),
            turn,
          ) ?? turn.memory,
      }));
      return { memory };
    }),
  },
}).createMachine({
  id: "producer",
  context: ({ input }) => ({ ...input, day: 0, horizon: input.periods, submissions: [], decisions: [] }),
  initial: "idle",
  states: {
    idle: { on: { open: { target: "offered", actions: "offer" } } },
    offered: { on: { dispatch: "weighing" } },
    weighing: { on: { weigh: { target: "decided", actions: "weigh" } } },
    decided: { always: [{ guard: "deviates", target: "deviating" }, { target: "following" }] },
    following: { on: { settle: { target: "settled", actions: "learn" } } },
    deviating: { on: { settle: { target: "settled", actions: "learn" } } },
    settled: { on: { open: { target: "offered", actions: "offer" } } },
  },
});
