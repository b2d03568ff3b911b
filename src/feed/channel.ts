import { auditTime, Subject } from "rxjs";
import type { Message, State, StatusMessage } from "./protocol.js";

/** Stages can end by the hundred each second, and nobody reads them that fast. */
const STAGE_EVERY_MS = 100;

/** A message as it is sent, less the opening brace, in whose place each connection writes its own number. */
export const encode = (message: Message): Buffer => Buffer.from(JSON.stringify(message).slice(1));

export const isLive = (state: State): boolean => state === "running" || state === "paused";

/**
 * All that the feed has to say about one run or study: an opening, items in order, and the latest status.
 * Each is encoded once. A client is only a place in the items, so it costs no more memory for being behind.
 */
export class Channel {
  readonly opening: Buffer;
  readonly items: Buffer[] = [];
  readonly changes = new Subject<void>();
  /** Replaced, never altered, so a connection can tell whether it has sent the latest. */
  encodedStatus!: Buffer;
  /** A study's results so far, replaced in the same way. */
  results?: Buffer;
  private current: Omit<StatusMessage, "type" | "done">;
  private readonly stages = new Subject<void>();

  constructor(opening: Message, status: Omit<StatusMessage, "type" | "done">) {
    this.opening = encode(opening);
    this.current = status;
    this.stages.pipe(auditTime(STAGE_EVERY_MS)).subscribe(() => isLive(this.current.state) && this.publish());
    this.publish();
  }

  get status(): StatusMessage {
    return { type: "status", ...this.current, done: this.items.length };
  }

  add(item: Message): void {
    this.items.push(encode(item));
    this.stages.next();
    this.changes.next();
  }

  update(change: Partial<Pick<StatusMessage, "state" | "error" | "paceMs" | "share">>): void {
    this.current = { ...this.current, ...change };
    this.publish();
  }

  replaceResults(results: Message): void {
    this.results = encode(results);
    this.changes.next();
  }

  /** Like `update`, for news that may wait a moment. */
  progress(change: Pick<StatusMessage, "stage" | "share">): void {
    this.current = { ...this.current, ...change };
    this.stages.next();
  }

  private publish(): void {
    this.encodedStatus = encode(this.status);
    this.changes.next();
  }
}
