// The summaries file is also the index of the days file, and a day counts as stored once it has its line there.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { damaged, FILES } from "./manifest.js";
import { pack, unpack } from "./packed-json.js";
import type { DaySummary } from "./summary.js";

export interface IndexEntry {
  /** Where the day's line lies in the days file, and its checksum. */
  readonly offset: number;
  readonly bytes: number;
  readonly crc32: number;
  readonly summary: DaySummary;
}

export function indexLine(entry: IndexEntry): string {
  const text = pack(entry, `day ${entry.summary.day}`);
  return `{"crc32":${crc32(text)},"entry":${text}}\n`;
}

function parseLine(line: string): IndexEntry | undefined {
  const [, checksum, text] = /^\{"crc32":(\d+),"entry":(.*)\}$/s.exec(line) ?? [];
  return text !== undefined && crc32(text) === Number(checksum) ? (unpack(text) as IndexEntry) : undefined;
}

/** Calls `read` on one of a run's files, which must be there. */
export function fromFile<Result>(dir: string, name: string, read: (file: string) => Result): Result {
  const file = join(dir, name);
  try {
    return read(file);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ENOENT" ? damaged(file, "this file is missing") : error;
  }
}

/** The whole days, each with the place where its line ends. A torn end of either file is left out. */
export function readIndex(dir: string): (IndexEntry & { readonly lineEnd: number })[] {
  // In this order, as a writer adds to the days first.
  const lines = fromFile(dir, FILES.summaries, (file) => readFileSync(file));
  const { size } = fromFile(dir, FILES.days, (file) => statSync(file));
  const entries = [];
  for (let from = 0, end; (end = lines.indexOf("\n", from)) >= 0; from = end + 1) {
    const day: number = entries.length + 1;
    const entry = parseLine(lines.toString("utf8", from, end));
    if (!entry && end + 1 === lines.length) break;
    if (entry?.summary.day !== day) throw damaged(join(dir, FILES.summaries), `line ${day} is not that of day ${day}`);
    if (entry.offset + entry.bytes > size) break;
    entries.push({ ...entry, lineEnd: end + 1 });
  }
  return entries;
}
