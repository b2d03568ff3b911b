import { fixed } from "../base/fixed.js";
import type { SolveReport } from "../runs/solve-reports.js";
import { gapText, plain } from "./print.js";

export interface Progress {
  show(text: string): void;
  /** Clears the line, before anything else is printed. */
  done(): void;
}

const PATIENCE_MS = 2000;

/** On standard error: one line that is rewritten on a terminal, and a line every few seconds elsewhere. */
export function progress(): Progress {
  const { stderr } = process;
  const pauseMs = stderr.isTTY ? 100 : PATIENCE_MS;
  let last = stderr.isTTY ? -Infinity : performance.now();
  let shown: string | undefined;
  return {
    show(text) {
      if (performance.now() - last < pauseMs || (!stderr.isTTY && text === shown)) return;
      shown = text;
      last = performance.now();
      stderr.write(stderr.isTTY ? `\r\x1b[K${plain(text).slice(0, (stderr.columns || 80) - 1)}` : `${plain(text)}\n`);
    },
    done() {
      if (stderr.isTTY) stderr.write("\r\x1b[K");
    },
  };
}

export interface SolveProgress extends Progress {
  /** Names the solve that is about to begin, such as "Day 3 of 7". Undefined while nothing is being solved. */
  begin(label: string | undefined): void;
  hear(report: Omit<SolveReport, "type">): void;
  /** Names work that follows a search, whose bound and gap no longer apply. */
  moveOn(step: string): void;
  /** Clears the line for good. */
  close(): void;
}

function boundText(known: SolveReport["progress"]): string[] {
  if (known === undefined) return [];
  const { bound, cost, gap } = known;
  return [
    ...(Number.isFinite(bound) ? [`bound ${fixed(bound)}`] : []),
    ...(cost === undefined ? [] : [`cost ${fixed(cost)}`]),
    gap === undefined ? "no dispatch yet, so no gap" : `gap ${gapText(gap)}`,
  ];
}

/** The progress of solves on another thread. One that lasts shows its latest bound and gap, even while it is silent. */
export function solveProgress(label?: string): SolveProgress {
  const line = progress();
  let since = performance.now();
  let latest: Omit<SolveReport, "type"> | undefined;
  const timer = setInterval(() => {
    const ms = performance.now() - since;
    if (label === undefined || ms < PATIENCE_MS) return;
    const parts = [...(latest ? [latest.step, ...boundText(latest.progress)] : []), `${Math.floor(ms / 1000)} s`];
    line.show(`${label}: ${parts.join(", ")}`);
  }, 250).unref();
  return {
    ...line,
    begin(next) {
      [label, since, latest] = [next, performance.now(), undefined];
    },
    hear({ step, progress = latest?.progress }) {
      latest = { step, progress };
    },
    moveOn(step) {
      latest = { step };
    },
    close() {
      clearInterval(timer);
      line.done();
    },
  };
}
