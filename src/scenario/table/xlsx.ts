import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { InputError } from "../../market/input-error.js";
import { LIMITS } from "../limits.js";
import { readBytes } from "../text.js";
import type { Cell, Grid } from "./grid.js";

type Sheets = { sheet: string; data: unknown[][] }[];

/** What a zip file says that it unpacks to: the sum over the entries of its directory. */
function unpackedBytes(zip: Buffer): number {
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  if (end < 0 || end + 22 > zip.length) return 0;
  let total = 0;
  for (let at = zip.readUInt32LE(end + 16); at + 46 <= end && zip.readUInt32LE(at) === 0x02014b50;) {
    total += zip.readUInt32LE(at + 24);
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  return total;
}

/** On a thread with a memory limit: one stray cell in a far corner makes a small file into billions of empty cells. */
function parseSheets(bytes: Buffer): Promise<Sheets> {
  const library = createRequire(import.meta.url).resolve("read-excel-file/node");
  const code = `(async () => {
    const { parentPort, workerData } = await import("node:worker_threads");
    const read = (await import("node:module")).createRequire(workerData.library)(workerData.library);
    parentPort.postMessage(await (read.default ?? read)(Buffer.from(workerData.bytes)));
  })()`;
  const resourceLimits = { maxOldGenerationSizeMb: 1024 };
  const worker = new Worker(code, { eval: true, workerData: { library, bytes }, resourceLimits });
  return new Promise<Sheets>((resolve, reject) => {
    worker.on("message", resolve).on("error", reject);
    worker.on("exit", () => reject(new Error("it ends too soon")));
  }).finally(() => worker.terminate());
}

/** Excel counts days from here. A time with no date lands on this day or the next. */
const EXCEL_EPOCH = Date.UTC(1899, 11, 30);

function toCell(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (!(value instanceof Date))
    return String(value ?? "")
      .trim()
      .normalize("NFC");
  const rounded = new Date(Math.round(value.getTime() / 1000) * 1000);
  if (Number.isNaN(rounded.getTime())) return "#DATE";
  const text = rounded.toISOString().slice(0, 19).replace("T", " ");
  const days = (rounded.getTime() - EXCEL_EPOCH) / 86_400_000;
  return days === 1 ? "24:00" : days >= 0 && days < 1 ? text.slice(11) : text;
}

export async function readWorkbook(file: string): Promise<Grid[]> {
  const bytes = await readBytes(file);
  const tooLarge = new InputError({
    file,
    message: `unpacks to more than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`,
    remedy: "Delete unused rows, columns and sheets, or save the tables as CSV.",
  });
  if (unpackedBytes(bytes) > LIMITS.fileBytes) throw tooLarge;
  const sheets = await parseSheets(bytes).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ERR_WORKER_OUT_OF_MEMORY") throw tooLarge;
    const message = `cannot be read as a workbook (${String(error.message).split("\n")[0].slice(0, 100)})`;
    throw new InputError({ file, message, remedy: "Save it as .xlsx with no password, or as CSV." });
  });
  return sheets.map(({ sheet, data }) => ({ file, sheet, rows: data.map((cells) => cells.map(toCell)) }));
}
