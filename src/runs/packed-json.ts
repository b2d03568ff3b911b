// JSON that is short and loses nothing. A list of like records is written by column, a list that repeats itself by run,
// and a key of the data that begins with "~" gets one more. Unlike JSON.stringify, it keeps -0 and the infinities, and
// refuses what it cannot give back.
import { isRecord } from "../scenario/json.js";

const COLUMNS = "~columns";
const RUNS = "~runs";

function isPlain(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

const keysOf = (record: Record<string, unknown>): string[] =>
  Object.keys(record).filter((k) => record[k] !== undefined);

/** The keys that every item has, in the same order, if the items are records worth writing by column. */
function sharedKeys(items: readonly unknown[]): string[] | undefined {
  if (items.length < 3 || !isPlain(items[0])) return undefined;
  const keys = keysOf(items[0]);
  const alike = (own: string[]): boolean => own.length === keys.length && own.every((key, k) => key === keys[k]);
  for (const item of items) if (!isPlain(item) || !alike(keysOf(item))) return undefined;
  return keys.length > 0 ? keys : undefined;
}

function packFields(keys: readonly string[], valueOf: (key: string) => unknown, path: string): string {
  const field = (key: string): string =>
    `${JSON.stringify(key.startsWith("~") ? `~${key}` : key)}:${pack(valueOf(key), `${path}.${key}`)}`;
  return `{${keys.map(field).join(",")}}`;
}

function packList(items: readonly unknown[], path: string): string {
  const keys = sharedKeys(items);
  if (keys) {
    const column = (key: string): unknown[] => items.map((item) => (item as Record<string, unknown>)[key]);
    return `{"${COLUMNS}":${packFields(keys, column, path)}}`;
  }
  // Most series repeat themselves, and writing out a number is slow.
  const texts: string[] = [];
  for (let k = 0; k < items.length; k++)
    texts.push(k > 0 && Object.is(items[k], items[k - 1]) ? texts[k - 1] : pack(items[k], path));
  const runs: (string | number)[] = [];
  for (let from = 0, to = 1; from < texts.length; from = to++) {
    while (texts[to] === texts[from]) to++;
    runs.push(texts[from], to - from);
  }
  const listed = `[${texts.join(",")}]`;
  if (runs.length === 2 * texts.length) return listed;
  const byRun = `{"${RUNS}":[${runs.join(",")}]}`;
  return byRun.length < listed.length ? byRun : listed;
}

/** One line of JSON. `path` names the value in the error for one that JSON cannot hold. */
export function pack(value: unknown, path: string): string {
  if (typeof value === "number" && !Number.isNaN(value)) {
    if (!Number.isFinite(value)) return value > 0 ? "1e999" : "-1e999";
    return Object.is(value, -0) ? "-0" : String(value);
  }
  if (value === null || typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
  if (Array.isArray(value)) return packList(value, path);
  if (isPlain(value)) return packFields(keysOf(value), (key) => value[key], path);
  const what = value === undefined || typeof value === "number" ? value : `a ${Object(value).constructor?.name}`;
  throw new Error(`Cannot store ${path}: it holds ${what}. Use only plain objects, lists, numbers, text and booleans.`);
}

function expand(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(expand);
  if (!isRecord(value)) return value;
  if (RUNS in value) {
    const runs = value[RUNS] as unknown[];
    const items: unknown[] = [];
    for (let k = 0; k < runs.length; k += 2)
      for (let n = runs[k + 1] as number; n > 0; n--) items.push(expand(runs[k]));
    return items;
  }
  if (COLUMNS in value) {
    const columns = Object.entries(expand(value[COLUMNS]) as Record<string, unknown[]>);
    return columns[0][1].map((_, i) => Object.fromEntries(columns.map(([key, column]) => [key, column[i]])));
  }
  return Object.fromEntries(
    Object.entries(value).map(([key, field]) => [key.startsWith("~") ? key.slice(1) : key, expand(field)]),
  );
}

export function unpack(text: string): unknown {
  return expand(JSON.parse(text));
}
