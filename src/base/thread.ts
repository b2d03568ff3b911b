// The bridge to a worker thread. A solve blocks its thread, timers and signal handlers included, so whatever must stay
// responsive hands its solves to another.
import { once } from "node:events";
import { MessageChannel, parentPort, Worker, workerData, type MessagePort } from "node:worker_threads";
import { builtFile } from "./built-file.js";
import { InputError, isInputError, type Problem } from "./input-error.js";

export type Ending<Result> =
  | { readonly state: "finished"; readonly result: Result }
  | { readonly state: "stopped" }
  | { readonly state: "failed"; readonly error: Error };

export interface Thread<Result> {
  readonly id: number;
  /** Comes once the thread is gone. It never rejects. */
  readonly ended: Promise<Ending<Result>>;
  send(message: unknown): void;
  /** Ends the thread at once, even in the middle of a solve. */
  stop(): void;
}

interface Failure {
  readonly message: string;
  readonly stack?: string;
  readonly problems?: readonly Problem[];
}

type Message<Report, Result> = { report: Report } | { result: Result } | { failure: Failure };

const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

function rebuilt({ message, stack, problems }: Failure): Error {
  return Object.assign(problems ? new InputError(problems) : new Error(message), { stack });
}

interface Launched {
  readonly worker: Worker;
  /** The job comes by a port of its own, so that a thread can start before there is one. */
  readonly jobs: MessagePort;
}

const spares = new Map<string, Launched>();

function launch(file: string): Launched {
  const { port1, port2 } = new MessageChannel();
  return { worker: new Worker(builtFile(file), { workerData: port2, transferList: [port2] }), jobs: port1 };
}

/** Starts the file's thread early, so that it loads its code while this one reads the input. It keeps no process alive. */
export function warmThread(file: string): void {
  if (spares.has(file)) return;
  const spare = launch(file);
  const forget = (): unknown => spares.get(file) === spare && spares.delete(file);
  spare.worker.once("error", forget).once("exit", forget).unref();
  spares.set(file, spare);
}

/** Gives `job` to a file of the built package that calls `serveThread`. If `onReport` throws, the work fails. */
export function startThread<Report, Result>(
  file: string,
  job: unknown,
  onReport: (report: Report) => void,
): Thread<Result> {
  const { worker, jobs } = spares.get(file) ?? launch(file);
  spares.delete(file);
  worker.ref();
  jobs.postMessage(job);
  let ending: Ending<Result> | undefined;
  const end = (how: Ending<Result>): void => {
    ending ??= how;
    void worker.terminate();
  };
  const fail = (thrown: unknown): void => end({ state: "failed", error: asError(thrown) });
  worker.on("error", fail).on("message", (message: Message<Report, Result>) => {
    try {
      if ("report" in message) onReport(message.report);
      else if ("result" in message) ending ??= { state: "finished", result: message.result };
      else ending ??= { state: "failed", error: rebuilt(message.failure) };
    } catch (error) {
      fail(error);
    }
  });
  const ended = new Promise<Ending<Result>>((resolve) =>
    worker.once("exit", (code) =>
      resolve(ending ?? { state: "failed", error: new Error(`The solving thread ended early, with code ${code}.`) }),
    ),
  );
  return {
    id: worker.threadId,
    ended,
    send: (message) => worker.postMessage(message),
    stop: () => end({ state: "stopped" }),
  };
}

/** The far side of `startThread`. It does the work, hands back its result or its error, and ends the thread. */
export async function serveThread<Job, Report, Result>(
  work: (job: Job, report: (report: Report) => void) => Promise<Result>,
): Promise<never> {
  const post = (message: Message<Report, Result>): void => parentPort!.postMessage(message);
  try {
    const [job] = (await once(workerData as MessagePort, "message")) as [Job];
    post({ result: await work(job, (report) => post({ report })) });
  } catch (thrown) {
    const error = asError(thrown);
    const problems = isInputError(error) ? error.problems : undefined;
    post({ failure: { message: error.message, stack: error.stack, problems } });
  }
  // In a worker this ends only the thread, whatever timers a plug-in has left.
  process.exit();
}
