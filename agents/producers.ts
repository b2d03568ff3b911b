import { createActor, type Actor } from "xstate";
import {
  producerMachine,
  type ProducerContext,
  type ProducerEvent,
  type ProducerInput,
  type ProducerState,
} from "./producer.js";

/** How many owners' machines are in each state. */
export type StateCounts = Partial<Record<ProducerState, number>>;

/** A strategy may go on to change its memory in place. What is not plain data is left as it is, for the store to refuse. */
function copyMemory<Memory>(memory: Memory): Memory {
  if (Array.isArray(memory)) return memory.map(copyMemory) as Memory;
  if (typeof memory !== "object" || memory === null) return memory;
  if (![Object.prototype, null].includes(Object.getPrototypeOf(memory))) return memory;
  return Object.fromEntries(Object.entries(memory).map(([key, value]) => [key, copyMemory(value)])) as Memory;
}

/** Every owner's machine, stepped together. */
export class Producers {
  private readonly actors: Actor<typeof producerMachine>[];

  constructor(inputs: readonly ProducerInput[]) {
    this.actors = inputs.map((input) => {
      const actor = createActor(producerMachine, { input: { ...input, memory: copyMemory(input.memory) } });
      // Our own `send` throws a failed action's error. Without an observer xstate would throw it later too, uncaught.
      actor.subscribe({ error: () => {} });
      return actor.start();
    });
  }

  send(event: ProducerEvent): ProducerContext[] {
    return this.actors.map((actor) => {
      const before = actor.getSnapshot();
      actor.send(event);
      const after = actor.getSnapshot();
      if (after.status === "error") throw after.error;
      if (after === before) throw new Error(`A producer that is ${before.value} cannot ${event.type}.`);
      return after.context;
    });
  }

  /** What each owner remembers now. */
  memory(): (readonly unknown[])[] {
    return copyMemory(this.actors.map((actor) => actor.getSnapshot().context.memory));
  }

  counts(): StateCounts {
    const counts: StateCounts = {};
    for (const actor of this.actors) {
      const state = actor.getSnapshot().value as ProducerState;
      counts[state] = (counts[state] ?? 0) + 1;
    }
    return counts;
  }
}
