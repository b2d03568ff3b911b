import { InputError } from "../base/input-error.js";
import { LIMITS } from "./limits.js";
import { show } from "./problems.js";
import { readText } from "./text.js";

const DEEPEST = 64;

/** An object or a list takes the memory of this many numbers. */
const CONTAINER_VALUES = 8;

/**
 * Throws at the first fault in the text. JSON.parse alone will not do: it often gives no position, and it silently
 * drops the first of two units that have the same name.
 */
function scan(text: string, file: string): void {
  const space = /[ \t\n]*/y;
  // eslint-disable-next-line no-control-regex
  const string = /"[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\0-\x1f]*){0,10000}"/y;
  const scalar = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
  let at = 0;
  let values = 0;

  function fail(message: string, remedy: string, position = at): never {
    const lines = text.slice(0, position).split("\n");
    throw new InputError({ file, place: `line ${lines.length}, column ${lines.at(-1)!.length + 1}`, message, remedy });
  }
  function expected(what: string): never {
    const found = at < text.length ? show(text.slice(at, at + 20).split("\n")[0]) : "the end of the file";
    fail(
      `malformed JSON: expected ${what}, but found ${found}`,
      "JSON has double quotes, no comments and no comma before a closing bracket.",
    );
  }
  function take(token: RegExp): boolean {
    token.lastIndex = at;
    if (!token.test(text)) return false;
    at = token.lastIndex;
    return true;
  }
  function skip(mark: string): boolean {
    take(space);
    if (text[at] !== mark) return false;
    at++;
    return true;
  }
  function key(seen: Set<string>): void {
    take(space);
    const from = at;
    if (!take(string)) expected("a key in double quotes");
    const name = JSON.parse(text.slice(from, at)) as string;
    if (seen.has(name)) fail(`the key ${show(name)} appears twice`, "Rename or remove one.", from);
    seen.add(name);
    if (!skip(":")) expected('":"');
  }
  function value(depth: number): void {
    if (depth > DEEPEST) fail(`is nested more than ${DEEPEST} deep`, "Check that this is the right file.");
    const close = skip("{") ? "}" : skip("[") ? "]" : undefined;
    values += close ? CONTAINER_VALUES : 1;
    if (values > LIMITS.fileValues)
      fail(`holds more than the limit of ${LIMITS.fileValues} values`, "Use fewer days or units.");
    if (!close) return void (take(scalar) || take(string) || expected("a value"));
    if (skip(close)) return;
    const seen = new Set<string>();
    do {
      if (close === "}") key(seen);
      value(depth + 1);
    } while (skip(","));
    if (!skip(close)) expected(`"," or "${close}"`);
  }

  value(0);
  take(space);
  if (at < text.length) expected("the end of the file");
}

/** The keys of all the objects in a value. NaN if it is nested as deep as the limit. */
function countKeys(value: object, depth: number): number {
  if (depth >= DEEPEST) return NaN;
  const parts: unknown[] = Array.isArray(value) ? value : Object.values(value);
  let keys = parts === value ? 0 : parts.length;
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    if (typeof part === "object" && part !== null) keys += countKeys(part, depth + 1);
  }
  return keys;
}

/** The text's value, if it can be seen without a scan that it has no fault. */
function parseIfSound(text: string): unknown {
  // A list is the densest value, at two characters.
  if ((text.length / 2) * CONTAINER_VALUES > LIMITS.fileValues) return undefined;
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return undefined;
  }
  // Every key ends so. A repeated one, which the value has only once, makes the counts differ.
  const keyEnds = text.match(/"[ \t\n]*:/g)?.length ?? 0;
  return isRecord(json) && countKeys(json, 0) === keyEnds ? json : undefined;
}

export async function readJson(file: string): Promise<unknown> {
  const text = await readText(file);
  const json = parseIfSound(text);
  if (json !== undefined) return json;
  scan(text, file);
  return JSON.parse(text);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
