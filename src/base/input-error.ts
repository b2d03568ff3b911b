/** One thing wrong with the user's input. */
export interface Problem {
  readonly file?: string;
  /** Where in the file or command, such as `row 4, column "max MW"` or `--gap`. */
  readonly place?: string;
  /** What is wrong, with the offending value. */
  readonly message: string;
  /** What to do about it. */
  readonly remedy?: string;
}

function describeProblem({ file, place, message, remedy }: Problem): string {
  return [file, place, remedy ? `${message.replace(/\.$/, "")}. ${remedy}` : message].filter(Boolean).join(": ");
}

/** Bad input or usage, as opposed to a fault of ours. Commands exit with 2 on it. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: readonly Problem[];

  constructor(problems: Problem | readonly Problem[]) {
    const list = "message" in problems ? [problems] : problems;
    super(list.map(describeProblem).join("\n"));
    this.problems = list;
  }
}

/** Goes by name, so that it also recognises an error rebuilt on the far side of a thread or queue. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}
