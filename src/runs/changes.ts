// What differs between the inputs of a stored run and those that would resume it.
import { isModulePath } from "../base/plugin.js";
import type { Problem } from "../base/input-error.js";
import { scenarioInUse } from "../scenario/in-use.js";
import { isRecord } from "../scenario/json.js";
import { show } from "../scenario/problems.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Settings } from "../scenario/settings.js";
import type { Manifest } from "./manifest.js";

export interface Inputs {
  readonly manifest: Manifest;
  readonly scenario: Scenario;
}

const MOST_SHOWN = 10;
const LABELS: readonly (keyof Scenario)[] = ["name", "description", "notes", "firstInstant", "timeZone", "currency"];

export function modulePaths({ pricing, payment, strategy, assignments }: Settings): string[] {
  return [pricing, payment, strategy, ...assignments.map((assignment) => assignment.strategy)].filter(isModulePath);
}

const text = (value: unknown): string => (value === undefined ? "not given" : show(value));
const nameOf = (item: unknown): unknown => (isRecord(item) ? item.name : undefined);

/** Each difference, but only the first of a series. `same` can accept two values that differ. */
function* differences(
  was: unknown,
  now: unknown,
  path: string[],
  same: (was: unknown, now: unknown) => boolean = () => false,
): Generator<Problem> {
  if (was === now || same(was, now)) return;
  const place = path.join(", ");
  if (Array.isArray(was) && Array.isArray(now)) {
    if (was.length !== now.length)
      return yield { place, message: `had ${was.length} entries, and now has ${now.length}` };
    for (let i = 0; i < was.length; i++) {
      if (was[i] === now[i]) continue;
      const [name, newName] = [nameOf(was[i]), nameOf(now[i])];
      if (name !== newName) return yield* differences(name, newName, [...path, `entry ${i + 1}`]);
      yield* differences(was[i], now[i], [...path, name === undefined ? `entry ${i + 1}` : show(name)], same);
      if (typeof was[i] === "number") return;
    }
  } else if (isRecord(was) && isRecord(now)) {
    for (const key of Object.keys({ ...was, ...now })) yield* differences(was[key], now[key], [...path, key], same);
  } else {
    yield { place, message: `was ${text(was)}, and is now ${text(now)}` };
  }
}

/** Labels change no result, and settings are compared once resolved. The scenario's own day sets how noise is drawn. */
function dataOf({ scenario, manifest }: Inputs): object {
  const labels = Object.fromEntries(LABELS.map((key) => [key, undefined]));
  const settings = { periods: scenario.settings.periods };
  return { ...scenarioInUse(scenario, manifest.settings), ...labels, settings };
}

function* allChanges(was: Inputs, now: Inputs): Generator<Problem> {
  const [before, after] = [was.manifest, now.manifest];
  const sameModule = (a: unknown, b: unknown): boolean =>
    typeof a === "string" && typeof b === "string" && isModulePath(a) && (before.modules[a] ?? 0) === after.modules[b];
  // More days only extend the run.
  const days = Math.max(before.settings.days, after.settings.days);
  const settings = { ...before.settings, days };
  yield* differences(settings, after.settings, ["settings"], sameModule);
  for (const [file, hash] of Object.entries(after.modules))
    if ((before.modules[file] ?? hash) !== hash) yield { file, message: "this module has changed" };
  yield* differences(dataOf(was), dataOf({ ...now, manifest: before }), ["data"]);
}

export function changedInputs(was: Inputs, now: Inputs): Problem[] {
  const changes: Problem[] = [];
  for (const change of allChanges(was, now)) {
    if (changes.length === MOST_SHOWN) return [...changes, { message: "and more" }];
    changes.push(change);
  }
  return changes;
}
