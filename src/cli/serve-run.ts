import { basename, resolve } from "node:path";
import type { DayMessage } from "../feed/protocol.js";
import { startServer, type FeedServer } from "../feed/server.js";
import { isInputError } from "../base/input-error.js";
import type { Permission } from "../runs/folder.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings } from "../scenario/settings.js";
import type { Carry } from "../simulation/events.js";
import { note, plain } from "./print.js";
import { dayReporter } from "./progress.js";

interface ServeRunOptions extends Permission {
  readonly scenario: Scenario;
  readonly settings: RunSettings;
  /** Without it, nothing is kept. */
  readonly out?: string;
  readonly port?: number;
  /** Whether a JSON document owns standard output, so that the address goes to standard error. */
  readonly json?: boolean;
  /** Called once all days are run. The server goes on. */
  readonly onEnd?: (carry: Carry) => void;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Does `begin`, serves until interrupted, and closes the server whatever happens. */
export async function serveUntilInterrupted(server: FeedServer, begin: () => Promise<void> | void): Promise<void> {
  let interrupt!: () => void;
  const interrupted = new Promise<void>((resolve) => (interrupt = resolve));
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    await Promise.race([interrupted, Promise.resolve(begin()).then(() => interrupted)]);
  } finally {
    await server.close();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** `uplift run --serve`. Bad input fails before the address is printed. */
export async function serveRun(options: ServeRunOptions): Promise<void> {
  const { scenario, settings, out, resume, overwrite, port, json, onEnd } = options;
  const server = await startServer({ port });
  const { lab } = server;
  const line = dayReporter(settings.days);
  const onDay = ({ day, warnings }: DayMessage): void => line.onDay(day, warnings);
  const begin = async (): Promise<void> => {
    const source = { scenario, settings };
    const at = out === undefined ? undefined : { id: lab.workplace.reserve(basename(resolve(out))), dir: out };
    const job = { source, settings: {}, ...(at && { resume, overwrite }) };
    const { id, run } = await lab.runs.start(job, { at, words: [scenario.name], onDay });
    lab.main = { id, name: scenario.name, source };
    (json ? console.error : console.log)(`Dashboard at ${server.address}`);
    void run.ended.then((ending) => {
      line.done();
      if (ending.state === "cancelled")
        return note(`The run stopped before its last day.${at ? " Go on with it by --resume." : ""}`);
      if (ending.state === "finished") onEnd?.(ending.carry);
      else {
        for (const text of ending.error.message.split("\n")) console.error(`error: ${plain(text)}`);
        process.exitCode = isInputError(ending.error) ? 2 : 1;
      }
      note(`Still serving ${server.address} (Ctrl-C stops it).`);
    });
  };
  await serveUntilInterrupted(server, () => (lab.ready = begin()));
}
