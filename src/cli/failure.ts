// How a command ends when it does not succeed.
import { CommanderError } from "commander";
import { isInputError } from "../base/input-error.js";
import { Interrupted } from "./interrupt.js";
import { note, plain } from "./print.js";

/** Tells the user, and sets the exit code. */
export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof Interrupted) {
    note(error.message);
    process.exitCode = error.exitCode;
  } else {
    const detail = error instanceof Error ? (process.env.UPLIFT_DEBUG ? error.stack : error.message) : undefined;
    for (const line of (detail ?? String(error)).split("\n")) console.error(`error: ${plain(line)}`);
    process.exitCode = isInputError(error) ? 2 : 1;
  }
}

/** Results that cannot be written end the command. Progress and warnings that cannot be written do not. */
export function guardStreams(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader that stops early, such as `head`, is no failure.
    if (error.code !== "EPIPE") {
      const cause = error.code === "ENOSPC" ? "the disk is full" : error.message;
      reportFailure(new Error(`cannot write to standard output: ${cause}. What it holds is incomplete.`));
    }
    process.exit();
  });
}
