import { plain, warn } from "./print.js";

export interface Progress {
  show(text: string): void;
  /** Clears the line, before anything else is printed. */
  done(): void;
}

/** On standard error: one line that is rewritten on a terminal, and a line every few seconds elsewhere. */
export function progress(): Progress {
  const { stderr } = process;
  const pauseMs = stderr.isTTY ? 100 : 2000;
  let last = stderr.isTTY ? -Infinity : performance.now();
  return {
    show(text) {
      if (performance.now() - last < pauseMs) return;
      last = performance.now();
      stderr.write(stderr.isTTY ? `\r\x1b[K${plain(text).slice(0, (stderr.columns || 80) - 1)}` : `${plain(text)}\n`);
    },
    done() {
      if (stderr.isTTY) stderr.write("\r\x1b[K");
    },
  };
}

/** A run's progress, with each day's warnings. */
export function dayReporter(days: number): { onDay(day: number, warnings: readonly string[]): void; done(): void } {
  const line = progress();
  return {
    onDay(day, warnings) {
      if (warnings.length > 0) line.done();
      for (const warning of warnings) warn(`day ${day}: ${warning}`);
      line.show(`Day ${day} of ${days}`);
    },
    done: line.done,
  };
}
