import { audit, Subject, timer, type Observer, type Subscription } from "rxjs";
import type { Message, State, StatusMessage } from "../protocol.js";

/** Stages can end by the hundred each second, and nobody reads them that fast. */
const STAGE_EVERY_MS = 100;
/** Each sample costs a write to every client, so a crowd shares 200 of them a second. */
const STAGE_MS_PER_CLIENT = 5;

/** A message as it is sent, less the opening brace, in whose place each connection writes its own number. */
export const encode = (message: Message): Buffer => Buffer.from(JSON.stringify(message).slice(1));

const isLive = (state: State): boolean => state === "running" || state === "paused";

/**
 * All that the feed has to say about one run or study: an opening, items in order, and the latest status.
 * Each is encoded once. A client is only a place in the items, so it costs no more memory for being behind.
 */
export class Channel {
  readonly opening: Buffer;
  readonly items: Buffer[] = [];
  /** Replaced, never altered, so a connection can tell whether it has sent the latest. */
  encodedStatus!: Buffer;
  /** A study's results so far, replaced in the same way. */
  results?: Buffer;
  private current: Omit<StatusMessage, "type" | "done">;
  private readonly changes = new Subject<void>();
  private following = 0;
  private readonly stages = new Subject<void>();

  constructor(opening: Message, status: Omit<StatusMessage, "type" | "done">) {
    this.opening = encode(opening);
    this.current = status;
    this.stages
      .pipe(audit(() => timer(Math.max(STAGE_EVERY_MS, STAGE_MS_PER_CLIENT * this.clients))))
      .subscribe(() => isLive(this.current.state) && this.publish());
    this.publish();
  }

  get status(): StatusMessage {
    return { type: "status", ...this.current, done: this.items.length };
  }

  get clients(): number {
    return this.following;
  }

  /** `next` hears of each change, and `complete` that the channel is retired. */
  follow(client: Partial<Observer<void>>): Subscription {
    const subscription = this.changes.subscribe(client);
    this.following++;
    subscription.add(() => this.following--);
    return subscription;
  }

  /** Tells its clients to connect again, since what it was read from has changed. */
  retire(): void {
    this.changes.complete();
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
