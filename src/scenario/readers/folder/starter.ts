// The files of a new scenario folder.
import { readFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../../base/input-error.js";
import { shippedFolder } from "../../load.js";
import { listFolder } from "../../paths.js";
import { readBytes } from "../../text.js";
import { SCHEMA_LINE, type Files } from "./new-folder.js";
import { SCENARIO_VERSION, type TableKey } from "./schema.js";

/** The shipped starter keeps the default rulebook, but a user's own scenario is for real questions. */
const asOwn = (text: string): string =>
  text.replace(/^.*/, () => SCHEMA_LINE).replace(/^settings:$/m, "settings:\n  rulebook: operator");

/** A working example with every kind of table. */
export async function starterFiles(): Promise<Files> {
  const folder = join(shippedFolder(), "starter");
  const files: Files = new Map();
  for (const name of listFolder(folder)) {
    const text = await readFile(join(folder, name), "utf8");
    files.set(name, name === "scenario.yaml" ? asOwn(text) : text);
  }
  return files;
}

const ADVICE = `
# Where a table does not explain itself, say more beside its file:
#   sheet: Fleet 2025
#   columns: { "Nameplate": capacityMw, "Region": ignore }
#   decimal: comma
#   dateOrder: day-first
#   timestamps: ending

# Spinning reserve, as a share of demand:
# reserveShare: 0.05

settings:
  rulebook: operator
  pricing: marginal
  payment: make-whole
`;

/** A scenario file around the user's own tables, with a copy of each that is not in `folder` already. */
export async function filesAround(folder: string, tables: Partial<Record<TableKey, string>>): Promise<Files> {
  const files: Files = new Map();
  const origins = new Map<string, string>();
  const lines = [SCHEMA_LINE, `version: ${SCENARIO_VERSION}`, ""];
  for (const [key, path] of Object.entries(tables)) {
    const name = basename(path);
    if ((origins.get(name) ?? resolve(path)) !== resolve(path)) {
      throw new InputError({ file: path, message: "has the same name as another table's file", remedy: "Rename one." });
    }
    origins.set(name, resolve(path));
    const bytes = await readBytes(path);
    if (dirname(resolve(path)) !== resolve(folder)) files.set(name, bytes);
    lines.push(`${key}:`, `  file: ${JSON.stringify(name)}`);
  }
  return new Map([["scenario.yaml", `${lines.join("\n")}\n${ADVICE}`], ...files]);
}
