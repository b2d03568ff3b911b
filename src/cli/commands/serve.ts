import { statSync } from "node:fs";
import { resolve } from "node:path";
import { Option, type Command } from "commander";
import { ROOT_ID, scanFolder } from "../../feed/folder-scan.js";
import { DEFAULT_PORT, startServer } from "../../feed/server.js";
import { DEFAULT_MAX_RUNS } from "../../feed/workplace.js";
import { InputError } from "../../base/input-error.js";
import { wholeFlag } from "../flags.js";
import { note } from "../print.js";
import { serveUntilInterrupted } from "../serve-run.js";

interface Flags {
  readonly port: number;
  readonly host: string;
  readonly token?: string;
  readonly maxRuns: number;
}

function checkFolder(dir: string): void {
  let isFolder: boolean;
  try {
    isFolder = statSync(dir).isDirectory();
  } catch {
    const remedy = "Check its name, or make it first. Without a folder, uplift serve keeps nothing.";
    throw new InputError({ file: dir, message: "there is no such folder", remedy });
  }
  if (!isFolder) throw new InputError({ file: dir, message: "is a file", remedy: "Give the folder that holds it." });
}

async function serve(dir: string | undefined, flags: Flags): Promise<void> {
  if (dir !== undefined) checkFolder(dir);
  const folder = resolve(dir ?? ".");
  // The folder of one run or study is no place for others.
  const { runs, studies } = scanFolder(folder);
  const keep = dir !== undefined && !runs.has(ROOT_ID) && !studies.has(ROOT_ID);
  const server = await startServer({ ...flags, folder, keep });
  await serveUntilInterrupted(server, () => {
    console.log(`Dashboard at ${server.address}`);
    if (flags.token !== undefined) note("Open it with /?token= and your token after that address.");
    note(`Runs that you start there are ${keep ? `kept in ${dir}` : "not kept"}. Ctrl-C stops the server.`);
  });
}

export function register(command: Command): void {
  command
    .description("Open the dashboard: start runs and studies, watch them, and look into stored ones.")
    .argument("[dir]", "a folder to show and to keep new runs in (default: show this one, and keep nothing)")
    .option("--port <n>", "the port; 0 picks a free one", wholeFlag(0, 65535), DEFAULT_PORT)
    .option("--host <address>", "where to listen; any other than the default needs a token", "127.0.0.1")
    .addOption(new Option("--token <secret>", "a secret that every client must bring").env("UPLIFT_TOKEN"))
    .option("--max-runs <n>", "how many runs and studies may go at once", wholeFlag(1), DEFAULT_MAX_RUNS)
    .action(serve);
}
