// What the server keeps beside a run or a study, so that a later server knows what this one knew.
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { studyRequest } from "./requests.js";

/** A small JSON file of ours in a folder that other code owns. One that is missing or unreadable reads as undefined. */
class Note<Content extends object> {
  constructor(
    private readonly name: string,
    private readonly schema: z.ZodType<Content>,
  ) {}

  fileIn(dir: string): string {
    return join(dir, `${this.name}.json`);
  }

  read(dir: string): Content | undefined {
    try {
      const json: unknown = JSON.parse(readFileSync(this.fileIn(dir), "utf8"));
      z.object({ format: z.literal(`uplift-${this.name}`), version: z.literal(1) }).parse(json);
      return this.schema.parse(json);
    } catch {
      return undefined;
    }
  }

  write(dir: string, content: Content): void {
    const partial = `${this.fileIn(dir)}.partial`;
    writeFileSync(partial, JSON.stringify({ format: `uplift-${this.name}`, version: 1, ...content }), { flush: true });
    renameSync(partial, this.fileIn(dir));
  }

  remove(dir: string): void {
    rmSync(this.fileIn(dir), { force: true });
  }
}

/** In a run's folder: the stress finding that it replays. */
export const findingNote = new Note(
  "finding",
  z.object({
    study: z.string(),
    attack: z.string(),
    owner: z.string(),
    description: z.string(),
    status: z.string(),
    gain: z.number(),
    truthfulProfit: z.number(),
  }),
);

/** In a study's folder: what was asked for, which is checked again like any request, and why it stopped. */
export const requestNote = new Note(
  "request",
  z.object({
    request: studyRequest,
    dataSha256: z.string(),
    ending: z.object({ state: z.enum(["cancelled", "failed"]), error: z.string().optional() }).optional(),
  }),
);
