// Every command that a signal stops short of its work ends with the code that shells give to that signal.
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Work that a signal stopped. The message says what was kept, and is no error. */
export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals, message: string) {
    super(message);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Calls `stop` on Ctrl-C, SIGTERM or a hang-up, until the function that it returns is called. */
export function onInterrupt(stop: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of SIGNALS) process.on(signal, stop);
  return () => SIGNALS.forEach((signal) => process.off(signal, stop));
}

/** A thread's ending. A signal stops the thread and throws `Interrupted`, with what `kept` says once it is gone. */
export async function interruptible<Ending extends { state: string }>(
  thread: { readonly ended: Promise<Ending>; stop(): void },
  kept: () => string,
): Promise<Extract<Ending, { state: "finished" }>> {
  let received: NodeJS.Signals | undefined;
  const release = onInterrupt((signal) => {
    received ??= signal;
    thread.stop();
  });
  const ending = await thread.ended.finally(release);
  if ("error" in ending) throw ending.error;
  if (ending.state !== "finished") throw new Interrupted(received!, kept());
  return ending as Extract<Ending, { state: "finished" }>;
}
