import { Piscina } from "piscina";
import { builtFile } from "../../base/built-file.js";
import type { Answer, OwnPayment, Question } from "./inspect-worker.js";
import { Refusal } from "../transport/refusal.js";

const MOST_WAITING = 64;
const PATIENCE_S = 120;

/** Takes questions about stored days and scenarios to one thread, in turn. */
export class Inspector {
  private pool?: Piscina<Question, Answer>;
  /** The hash of each module that the thread may have loaded, by its path. */
  private readonly loaded = new Map<string, string>();
  private turn: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private closed = false;

  /** A question that is no longer `wanted` when its turn comes is skipped. */
  async ask(question: Question, wanted: () => boolean): Promise<unknown> {
    if (this.waiting >= MOST_WAITING) throw new Refusal(429, "Too many questions are waiting. Try again in a moment.");
    this.waiting++;
    const answered = this.turn.then(() => (wanted() && !this.closed ? this.run(question) : undefined));
    this.turn = answered.catch(() => {}).finally(() => this.waiting--);
    return answered;
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.pool?.destroy();
  }

  /** A thread keeps the first version of a module that it loads, so another version needs another thread. */
  private prepareFor({ module }: OwnPayment): void {
    if (!module) return;
    if ((this.loaded.get(module.path) ?? module.sha256) !== module.sha256) {
      void this.pool?.destroy();
      this.pool = undefined;
      this.loaded.clear();
    }
    this.loaded.set(module.path, module.sha256);
  }

  private async run(question: Question): Promise<unknown> {
    if ("ownPayment" in question) this.prepareFor(question.ownPayment);
    const filename = builtFile("src/feed/inspect/inspect-worker.js");
    this.pool ??= new Piscina({ filename, minThreads: 0, maxThreads: 1, idleTimeout: 300_000 });
    const signal = AbortSignal.timeout(PATIENCE_S * 1000);
    const answer = await this.pool.run(question, { signal }).catch((error: unknown) => {
      throw signal.aborted ? new Refusal(503, `This took over ${PATIENCE_S} s. Try another payment or unit.`) : error;
    });
    if ("error" in answer) throw new Refusal(answer.status, answer.error);
    return answer.reply;
  }
}
