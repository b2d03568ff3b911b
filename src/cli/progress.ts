import { plain } from "./print.js";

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
