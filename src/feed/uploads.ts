// Makes a scenario folder of the tables that a client sends. Only tables are taken, so an upload can name no other file.
import { writeFile } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { join } from "node:path";
import { stringify as yaml } from "yaml";
import { z } from "zod";
import { LIMITS } from "../scenario/limits.js";
import { show } from "../scenario/problems.js";
import { SCENARIO_VERSION, TABLE_NAMES, tableSchema } from "../scenario/readers/folder/schema.js";
import { checked, readBody } from "./transport/http.js";
import type { Catalogue } from "./protocol.js";
import { Refusal } from "./transport/refusal.js";

export const UPLOADS: Catalogue["uploads"] = { tables: TABLE_NAMES, maxBytes: LIMITS.fileBytes };

const PLAIN_NAME = /^[\p{L}\p{N}_(][\p{L}\p{M}\p{N} _.,+&'()-]{0,119}\.(csv|tsv|txt|xls[xm])$/iu;

const tableFile = z
  .instanceof(File, { error: "Send a file." })
  .refine(({ name }) => PLAIN_NAME.test(name) && !name.includes("..") && Buffer.byteLength(name) < 250, {
    error: ({ input }) =>
      `${show((input as File).name)} is not the plain name of a table\nSend a .csv or .xlsx file, with no folder or ".." in its name.`,
  });

const uploadSchema = tableSchema
  .pick({ decimal: true, dateOrder: true, timestamps: true })
  .extend({ name: z.string().max(80).optional(), workbook: tableFile.optional() })
  .extend(Object.fromEntries(Object.keys(TABLE_NAMES).map((key) => [key, tableFile.optional()])));

export interface Upload {
  readonly name: string;
  /** By the table that each holds, or "workbook". */
  readonly files: readonly (readonly [table: string, file: File])[];
  /** How to read the tables, where they do not show it. */
  readonly reading: object;
}

async function readForm(request: IncomingMessage): Promise<FormData> {
  const type = request.headers["content-type"] ?? "";
  if (!/^multipart\/form-data\b/i.test(type)) throw new Refusal(415, "Send the files as multipart/form-data.");
  const body = await readBody(request, UPLOADS.maxBytes);
  return new Response(body, { headers: { "content-type": type } }).formData().catch(() => {
    throw new Refusal(400, "The request is not a whole multipart form.");
  });
}

const repeated = (names: readonly string[]): string | undefined => names.find((name, k) => names.indexOf(name) < k);

/** Checks all of it before anything is written. */
export async function readUpload(request: IncomingMessage): Promise<Upload> {
  const form = await readForm(request);
  const { name = "my data", ...given } = checked<Record<string, unknown>>(uploadSchema, Object.fromEntries(form));
  const files = Object.entries(given).filter((entry): entry is [string, File] => entry[1] instanceof File);
  const twice = repeated([...form.keys()]);
  if (twice) throw new Refusal(400, `Two files are given as ${twice}. Give one for each table.`);
  const alike = repeated(files.map(([, file]) => file.name.toLowerCase()));
  if (alike) throw new Refusal(400, `Two files are called ${show(alike)}. Rename one.`);
  if (!given.workbook && !(given.units && given.demand))
    throw new Refusal(400, "Give a table of units and one of demand, or a workbook that has both.");
  const reading = Object.fromEntries(Object.entries(given).filter(([, value]) => typeof value === "string"));
  return { name: String(name), files, reading };
}

/** `dir` is new and empty. */
export async function writeUpload(dir: string, { files, reading }: Upload): Promise<void> {
  for (const [, file] of files)
    await writeFile(join(dir, file.name), Buffer.from(await file.arrayBuffer()), { flag: "wx" });
  const tables = files.map(([key, { name }]) => [key, key === "workbook" ? name : { file: name, ...reading }]);
  // The workbook's own sheets are read in the same way, unless a file stands in for one.
  const sheets = Object.keys(reading).length > 0 && { units: { ...reading }, demand: { ...reading } };
  const outline = {
    version: SCENARIO_VERSION,
    ...sheets,
    ...Object.fromEntries(tables),
    settings: { rulebook: "operator" },
  };
  await writeFile(join(dir, "scenario.yaml"), yaml(outline), { flag: "wx" });
}
