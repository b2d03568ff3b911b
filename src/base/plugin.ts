import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { ZodType } from "zod";
import { InputError } from "./input-error.js";
import { nameRemedy } from "./names.js";

/** What pricing rules, payments and strategies have in common. */
export interface Plugin<Options = unknown> {
  readonly name: string;
  /** One line, for help and menus. */
  readonly summary?: string;
  /** Checks the user's options and fills in defaults. Without it, the plug-in takes none. */
  readonly options?: Pick<ZodType<Options>, "safeParse">;
}

/** A name table, with what is needed to load a user's own entry. */
export interface PluginTable<Entry extends Plugin> {
  /** Such as "pricing rule". */
  readonly kind: string;
  /** The function that a module's default export must have. */
  readonly method: string;
  readonly entries: readonly Entry[];
  /** The entries that a name from the trade may mean. */
  otherNames?(name: string): readonly string[];
}

export function isModulePath(name: string): boolean {
  return /\.[cm]?js$/.test(name);
}

/** A built-in entry by name. */
export function builtIn<Entry extends Plugin>(table: PluginTable<Entry>, name: string): Entry {
  const meant = table.otherNames?.(name) ?? [];
  if (meant.length > 1) {
    throw new InputError({
      message: `"${name}" can mean more than one ${table.kind}`,
      remedy: `Choose from: ${meant.join(", ")}.`,
    });
  }
  const entry = table.entries.find((candidate) => candidate.name === (meant[0] ?? name));
  if (entry) return entry;
  const known = table.entries.map((candidate) => candidate.name);
  throw new InputError({ message: `unknown ${table.kind} "${name}"`, remedy: nameRemedy(name, known) });
}

/** A built-in entry by name, or the default export of the user's module by path. */
export async function findPlugin<Entry extends Plugin>(table: PluginTable<Entry>, name: string): Promise<Entry> {
  if (!isModulePath(name)) return builtIn(table, name);
  let entry: Record<string, unknown> | undefined;
  try {
    entry = ((await import(pathToFileURL(resolve(name)).href)) as { default?: Record<string, unknown> }).default;
  } catch (error) {
    throw new InputError({
      file: name,
      message: `cannot load this ${table.kind}: ${(error as Error).message}`,
      remedy: "Give the path of a JavaScript module.",
    });
  }
  if (typeof entry?.name !== "string" || typeof entry[table.method] !== "function") {
    throw new InputError({
      file: name,
      message: `its default export is not a ${table.kind}`,
      remedy: `Export an object with a \`name\` and a function \`${table.method}\`.`,
    });
  }
  return entry as unknown as Entry;
}

/** The plug-in's options, checked and with defaults filled in. `place` names the setting that holds them. */
export function pluginOptions<Options>(plugin: Plugin<Options>, given: object, place: string): Options {
  if (!plugin.options) {
    const [key] = Object.keys(given);
    if (key === undefined) return {} as Options;
    throw new InputError({
      place,
      message: `"${plugin.name}" takes no options, but got "${key}"`,
      remedy: "Remove it.",
    });
  }
  const parsed = plugin.options.safeParse(given);
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues.map((issue) => ({
      place: [place, ...issue.path.map(String)].join("."),
      message: `${issue.message} in ${JSON.stringify(given)}`,
      remedy: `See the options of "${plugin.name}" in the manual.`,
    })),
  );
}
