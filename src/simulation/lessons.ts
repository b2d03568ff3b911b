import type { Lesson } from "../../agents/strategy.js";
import { dayMarket } from "../scenario/days.js";
import type { DayInputs } from "./day-inputs.js";
import type { Carry } from "./events.js";

export interface OwnerLesson extends Lesson {
  readonly owner: string;
  readonly strategy: string;
}

/** What each strategy that learns has learnt by the end of a day. It is empty where none learns. */
export function lessonsOf({ scenario, settings, design }: DayInputs, { memory }: Carry): OwnerLesson[] {
  const { units: fleet } = dayMarket(scenario, settings, 1);
  return design.owners.flatMap(({ owner, traders }, k) =>
    traders.flatMap(({ strategy, options, units }, j) => {
      const own = units.map((i) => fleet[i]);
      const lessons = memory[k][j] === null ? [] : (strategy.lessons?.(memory[k][j], own, options) ?? []);
      return lessons.map((lesson) => ({ owner, strategy: strategy.name, ...lesson }));
    }),
  );
}
