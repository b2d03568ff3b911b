import { isInputError } from "../base/input-error.js";

/** A request that the server will not serve. The message says what to do instead. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Any failure as an HTTP status and a message. */
export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  return new Refusal(isInputError(error) ? 400 : 500, error instanceof Error ? error.message : String(error));
}
