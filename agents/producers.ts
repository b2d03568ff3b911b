// Every owner's machine, as plain snapshots that are stepped together.
import { createEmptyActor, initialTransition, type AnyActorScope, type SnapshotFrom } from "xstate";
import type { Unit } from "../src/market/unit.js";
import type { Decision } from "./decision.js";
import { producerMachine, type ProducerDay, type ProducerEvent, type ProducerState } from "./producer.js";
import type { Submission } from "./trader.js";

type Producer = SnapshotFrom<typeof producerMachine>;

export type Producers = readonly Producer[];

/** How many owners' machines are in each state. */
export type StateCounts = Partial<Record<ProducerState, number>>;

const [IDLE] = initialTransition(producerMachine);

/**
 * The machine only assigns, so every step can share one scope that does nothing. xstate's free-standing `transition`
 * builds such a scope, and an actor for it, on each call, which triples the time of a step.
 */
const INERT = ((): AnyActorScope => {
  const self = createEmptyActor();
  const nothing = (): void => {};
  const effects = { logger: nothing, defer: nothing, emit: nothing, stopChild: nothing, actionExecutor: nothing };
  return { self, system: self.system, id: "", sessionId: "", ...effects };
})();

/** A strategy may go on to change its memory in place. What is not plain data is left as it is, for the store to refuse. */
function copyMemory<Memory>(memory: Memory): Memory {
  if (Array.isArray(memory)) return memory.map(copyMemory) as Memory;
  if (typeof memory !== "object" || memory === null) return memory;
  if (![Object.prototype, null].includes(Object.getPrototypeOf(memory))) return memory;
  return Object.fromEntries(Object.entries(memory).map(([key, value]) => [key, copyMemory(value)])) as Memory;
}

function step(producer: Producer, event: ProducerEvent): Producer {
  const next = producerMachine.transition(producer, event, INERT);
  if (next === producer) throw new Error(`A producer that is ${producer.value} cannot ${event.type}.`);
  return next;
}

/** Every owner, once it has offered its share of the units. */
export function openProducers(days: readonly ProducerDay[], units: readonly Unit[]): Producers {
  return days.map((today) =>
    step(IDLE, { type: "open", today: { ...today, memory: copyMemory(today.memory) }, units }),
  );
}

/** Sends the event to every owner, or only to those in one state. */
export function stepProducers(producers: Producers, event: ProducerEvent, only?: ProducerState): Producers {
  return producers.map((producer) => (only && producer.value !== only ? producer : step(producer, event)));
}

const byIndex = (a: { index: number }, b: { index: number }): number => a.index - b.index;

/** In the order of the market's units. */
export function submissionsOf(producers: Producers): Submission[] {
  return producers.flatMap(({ context }) => context.submissions).sort(byIndex);
}

export function decisionsOf(producers: Producers): Decision[] {
  return producers.flatMap(({ context }) => context.decisions).sort(byIndex);
}

/** What each owner remembers now. */
export function memoryOf(producers: Producers): (readonly unknown[])[] {
  return copyMemory(producers.map(({ context }) => context.memory));
}

export function stateCounts(producers: Producers): StateCounts {
  const counts: StateCounts = {};
  for (const { value } of producers) counts[value as ProducerState] = (counts[value as ProducerState] ?? 0) + 1;
  return counts;
}
