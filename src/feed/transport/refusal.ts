import { isInputError, type Problem } from "../../base/input-error.js";
import type { Refused } from "../protocol.js";

/** A request that the server will not serve. The message says what to do instead. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly status: number,
    message: string,
    readonly fields?: Refused["fields"],
  ) {
    super(message);
  }
}

/** The request's field for a problem's place, which may be a command's flag such as --band-mw. */
function fieldAt({ file, place }: Problem): string | undefined {
  const [, name] = (file === undefined && /^(?:--|settings\.)?([a-zA-Z-]+)$/.exec(place ?? "")) || [];
  return name?.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

const FLAG_WORDS: readonly (readonly [RegExp, string])[] = [
  [/Leave out --start/g, "Leave the first date empty"],
  [/ with --band-mw/g, " among the rules"],
  [/add --set (?:network|storage)=true/g, "turn it on among the rules"],
  [/add (one with )?--rulebook operator/g, "choose the rulebook operator"],
  [/Add --rulebook operator/g, "Choose the rulebook operator"],
  [/--dispatches (\d+)(?! or)/g, "$1 dispatches"],
  [/Add --dispatches (\d+) or --confirm-gap/g, "Run it on $1 dispatches"],
  [/Add --seeds/g, "Give more seeds"],
];

/** A command's advice, for a reader who has a form and no flags. */
export function withoutFlags(text: string): string {
  return FLAG_WORDS.reduce((changed, [flag, words]) => changed.replace(flag, words), text);
}

/** Refuses a request for what is wrong with it. A fault that has a field can be shown beside that. */
export function badRequest(faults: readonly { readonly field?: string; readonly text: string }[]): Refusal {
  const lines = faults.map(({ field, text }) => (field ? `${field}: ${text}` : text));
  const fields = Object.fromEntries(faults.flatMap(({ field, text }) => (field ? [[field, text]] : [])));
  return new Refusal(400, lines.join("\n"), faults.every(({ field }) => field) ? fields : undefined);
}

/** Any failure as an HTTP status and a message. */
export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (!isInputError(error)) return new Refusal(500, error instanceof Error ? error.message : String(error));
  if (!error.problems?.every(fieldAt)) return new Refusal(400, error.message);
  return badRequest(
    error.problems.map((problem) => ({
      field: fieldAt(problem),
      text: withoutFlags([problem.message.replace(/\.$/, ""), problem.remedy].filter(Boolean).join(". ")),
    })),
  );
}
