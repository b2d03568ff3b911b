import { deserialize, serialize } from "node:v8";
import { jsonHash } from "./hash.js";

/** Remembers the results of pure work by its JSON input, and forgets the least recently used beyond `mostBytes`. */
export class Memo {
  /** Calls that had to do the work. */
  misses: number = 0;
  bytes: number = 0;
  private readonly entries = new Map<string, Buffer>();

  constructor(private readonly mostBytes: number) {}

  /** Every caller gets its own copy, so that one who changes a result cannot harm the next. */
  get<Result>(input: unknown, work: () => Result): Result {
    const key = jsonHash(input);
    const known = this.entries.get(key);
    if (known) {
      this.entries.delete(key);
      this.entries.set(key, known);
      return deserialize(known) as Result;
    }
    this.misses++;
    const result = work();
    const stored = serialize(result);
    this.entries.set(key, stored);
    this.bytes += stored.length;
    for (const [oldest, { length }] of this.entries) {
      if (this.bytes <= this.mostBytes) break;
      this.entries.delete(oldest);
      this.bytes -= length;
    }
    return result;
  }
}
