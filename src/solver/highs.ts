import highsModule, { type Highs } from "highs";

// The package's types do not fit NodeNext: the default import is the loader itself at run time.
const loadHighs = highsModule as unknown as typeof highsModule.default;

let loading: Promise<void> | undefined;
let instance: Highs | undefined;

/** Await this once before any synchronous code that solves. Later calls cost nothing. */
export function loadSolver(): Promise<void> {
  loading ??= loadHighs({ print: () => {}, printErr: () => {} }).then((highs) => {
    instance = highs;
  });
  return loading;
}

export function solverInstance(): Highs {
  if (!instance) throw new Error("The solver is not loaded: await loadSolver() first.");
  return instance;
}

/** An abort leaves the WebAssembly instance unusable. Drops it, so that `loadSolver` makes another, and explains. */
export function explainAbort(error: unknown): unknown {
  if (!(error instanceof Error) || (error.name !== "RuntimeError" && !error.message.startsWith("Aborted(")))
    return error;
  loading = instance = undefined;
  return new Error(
    "The solver stopped, most likely because it ran out of memory (its limit is 2 GiB). " +
      "Use a wider --gap, fewer periods or fewer units.",
    { cause: error },
  );
}
