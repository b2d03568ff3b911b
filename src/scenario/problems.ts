import type { z } from "zod";
import { InputError, type Problem } from "../base/input-error.js";
import { nameRemedy } from "../base/names.js";

export type Path = readonly PropertyKey[];

/** Says where a field is, in the terms of the file that it came from. */
export type Locate = (path: Path) => Pick<Problem, "file" | "place">;

const MOST_LISTED = 200;
export const MOST_OF_A_KIND = 10;

/** Gathers problems, so that the user sees all of them at once. */
export class Problems {
  private readonly list: Problem[] = [];
  private readonly kinds = new Map<string, number>();
  count = 0;

  /** Further problems are only counted, so their remedies are not worth working out. */
  get full(): boolean {
    return this.list.length >= MOST_LISTED;
  }

  /** Of the problems that share a `kind`, only the first few are listed, so that they leave room for others. */
  add(problem: Problem, kind?: string): void {
    this.count++;
    if (kind !== undefined) this.kinds.set(kind, (this.kinds.get(kind) ?? 0) + 1);
    if (!this.full && (kind === undefined || this.kinds.get(kind)! <= MOST_OF_A_KIND)) this.list.push(problem);
  }

  /** The result of `work`, or nothing if it threw an InputError, whose problems are kept, placed `at` by default. */
  async attempt<Result>(work: () => Result | Promise<Result>, at?: ReturnType<Locate>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      error.problems.forEach((problem) => this.add({ ...at, ...problem }));
      return undefined;
    }
  }

  /** `value` as the schema reads it, or nothing if it has problems. Those at paths `reported` already are left out. */
  parse<Schema extends z.ZodType>(
    schema: Schema,
    value: unknown,
    locate: Locate,
    reported?: (path: Path) => boolean,
  ): z.output<Schema> | undefined {
    const parsed = parseExplained(schema, value);
    if (parsed.success) return parsed.data;
    for (const issue of parsed.error.issues) if (!reported?.(issue.path)) this.addIssue(issue, [], locate);
    return undefined;
  }

  private addIssue(issue: z.core.$ZodIssue, parent: Path, locate: Locate): void {
    const path = [...parent, ...issue.path];
    if (issue.code === "unrecognized_keys") {
      const known = issue.message.split("\n");
      for (const key of issue.keys) {
        this.add({
          ...locate([...path, key]),
          message: `unknown key ${show(key)}`,
          remedy: this.full ? undefined : nameRemedy(key, known),
        });
      }
      return;
    }
    const fitting = issue.code === "invalid_union" ? issue.errors.find(hasRightType) : undefined;
    if (fitting) return fitting.forEach((inner) => this.addIssue(inner, path, locate));
    const [message, remedy] = issue.message.split("\n");
    this.add({ ...locate(path), message, remedy });
  }

  error(): InputError {
    const more = this.count - this.list.length;
    return new InputError(
      more > 0 ? [...this.list, { message: `and ${more} more problems of the same kinds` }] : this.list,
    );
  }

  throwIfAny(): void {
    if (this.count > 0) throw this.error();
  }
}

/** The schema's `safeParse`, with each issue's message as `explain` words it. */
export function parseExplained<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): z.ZodSafeParseResult<z.output<Schema>> {
  return schema.safeParse(value, { reportInput: true, error: explain });
}

/** `value` as the schema reads it. Throws if it has problems. */
export function parseOrThrow<Output>(schema: z.ZodType<Output>, value: unknown, locate: Locate): Output {
  const problems = new Problems();
  const parsed = problems.parse(schema, value, locate);
  problems.throwIfAny();
  return parsed as Output;
}

function hasRightType(issues: readonly z.core.$ZodIssue[]): boolean {
  return !issues.some(({ code, path }) => path.length === 0 && (code === "invalid_type" || code === "invalid_value"));
}

/** A user's value, short and with its control characters escaped. */
export function show(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value === null) return "an empty value";
  if (typeof value === "object") return "a set of keys";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value).replace(/\p{Cc}/gu, "\uFFFD");
}

/** Such as `units[3].minMw`. */
export function pathText(path: Path): string {
  const step = (key: PropertyKey): string =>
    typeof key === "string" && /^[\p{L}\p{N}_$ -]{1,60}$/u.test(key) ? `.${key}` : `[${show(key)}]`;
  return path.map(step).join("").replace(/^\./, "");
}

const TYPE_NAMES: Record<string, string> = {
  number: "a finite number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "a set of keys",
  record: "a set of keys",
};

/** An issue as a message, a line break and a remedy; for unknown keys, the known ones. */
function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const value = show(issue.input);
  if (issue.input === undefined) return "is missing\nAdd it.";
  switch (issue.code) {
    case "unrecognized_keys":
      return Object.keys((issue.inst as z.ZodObject).shape).join("\n");
    case "invalid_type":
      if (issue.expected === "number" && /^"-?\d+(\.\d+)?"$/.test(value)) return `${value} is text\nRemove the quotes.`;
      return `${value} is not ${TYPE_NAMES[issue.expected] ?? issue.expected}\nReplace it with ${TYPE_NAMES[issue.expected] ?? "one"}.`;
    case "invalid_value":
      if (typeof issue.values[0] !== "string")
        return `${value} is not allowed\nChoose from: ${issue.values.join(", ")}.`;
      return `${value} is not allowed\n${nameRemedy(value.replaceAll('"', ""), issue.values.map(String))}`;
    case "invalid_format":
      return issue.format === "date" ? `${value} is not a date\nWrite it as YYYY-MM-DD.` : undefined;
    case "invalid_union":
      return `${value} is not allowed here\nSee the forms that it takes in docs/scenario-reference.md.`;
    case "too_small":
      if (issue.origin === "array" || issue.origin === "string") return "is empty\nFill it in.";
      return `${value} is too small\nIt must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}.`;
    case "too_big":
      if (issue.origin === "array" || issue.origin === "string") {
        return `is too long\nThe limit is ${issue.maximum} ${issue.origin === "array" ? "entries" : "characters"}.`;
      }
      return `${value} is too large\nIt must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}.`;
  }
}
