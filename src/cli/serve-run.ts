import { basename, resolve } from "node:path";
import { startServer, type FeedServer } from "../feed/server.js";
import type { Permission } from "../runs/folder.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings } from "../scenario/settings.js";
import { reportFailure } from "./failure.js";
import { Interrupted, onInterrupt } from "./interrupt.js";
import { note } from "./print.js";
import type { RunReporter } from "./run-reporter.js";

interface ServeRunOptions extends Permission {
  readonly scenario: Scenario;
  readonly settings: RunSettings;
  /** Without it, nothing is kept. */
  readonly out?: string;
  readonly port?: number;
  /** Whether a JSON document owns standard output, so that the address goes to standard error. */
  readonly json?: boolean;
  readonly reporter: RunReporter;
}

/** Does `begin`, serves until interrupted, and closes the server whatever happens. Returns the signal. */
export async function serveUntilInterrupted(
  server: FeedServer,
  begin: () => Promise<void> | void,
): Promise<NodeJS.Signals> {
  let release!: () => void;
  const interrupted = new Promise<NodeJS.Signals>((resolve) => (release = onInterrupt(resolve)));
  try {
    return await Promise.race([interrupted, Promise.resolve(begin()).then(() => interrupted)]);
  } finally {
    await server.close();
    release();
  }
}

/** `uplift run --serve`. Bad input fails before the address is printed. */
export async function serveRun(options: ServeRunOptions): Promise<void> {
  const { scenario, settings, out, resume, overwrite, port, json, reporter } = options;
  const server = await startServer({ port });
  const { lab } = server;
  let over = false;
  const begin = async (): Promise<void> => {
    const source = { scenario, settings };
    const at = out === undefined ? undefined : { id: lab.workplace.reserve(basename(resolve(out))), dir: out };
    const job = { source, settings: {}, ...(at && { resume, overwrite }) };
    const { id, run } = await lab.runs.start(job, { at, words: [scenario.name], onReport: reporter.hear });
    lab.main = { id, name: scenario.name, source };
    (json ? console.error : console.log)(`Dashboard at ${server.address}`);
    void run.ended.then((ending) => {
      reporter.close();
      if (ending.state === "finished") reporter.print(ending.totals);
      else if (ending.state === "failed") reportFailure(ending.error);
      else return;
      over = true;
      note(`Still serving ${server.address} (Ctrl-C stops it).`);
    });
  };
  const signal = await serveUntilInterrupted(server, () => (lab.ready = begin()));
  const how = out === undefined ? "" : " Go on with it by --resume.";
  if (!over) throw new Interrupted(signal, `The run stopped before its last day.${how}`);
}
