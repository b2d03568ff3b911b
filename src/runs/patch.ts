import { isDeepStrictEqual } from "node:util";

/** The fields in which one record differs from another, with null for one that is gone. */
export type Patch = Record<string, unknown>;

export function patchOf(base: object, changed: object): Patch {
  const [before, after]: Patch[] = [{ ...base }, { ...changed }];
  const keys = Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(before[key], after[key]));
  return Object.fromEntries(keys.map((key) => [key, after[key] ?? null]));
}

export function patched<Value extends object>(base: Value, patch: Patch): Value {
  return Object.fromEntries(Object.entries({ ...base, ...patch }).filter(([, value]) => value !== null)) as Value;
}
