import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { InputError } from "../../base/input-error.js";
import { LIMITS } from "../limits.js";
import { show } from "../problems.js";
import { readBytes } from "../text.js";
import { cleanCell, type Cell, type Grid } from "./grid.js";
import { surveyWorkbook, TooLarge } from "./xlsx-survey.js";

type Sheets = { sheet: string; data: unknown[][] }[];

/** On a thread with a memory limit: a small file can stand for more cells than fit in memory. */
function parseSheets(bytes: Buffer): Promise<Sheets> {
  const library = pathToFileURL(createRequire(import.meta.url).resolve("#excel")).href;
  const code = `(async () => {
    const { parentPort, workerData } = await import("node:worker_threads");
    const { readExcel } = await import(workerData.library);
    parentPort.postMessage(await readExcel(Buffer.from(workerData.bytes)));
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
  if (!(value instanceof Date)) return cleanCell(String(value ?? "").normalize("NFC"));
  const rounded = new Date(Math.round(value.getTime() / 1000) * 1000);
  if (Number.isNaN(rounded.getTime())) return "#DATE";
  const text = rounded.toISOString().slice(0, 19).replace("T", " ");
  const days = (rounded.getTime() - EXCEL_EPOCH) / 86_400_000;
  return days === 1 ? "24:00" : days >= 0 && days < 1 ? text.slice(11) : text;
}

export async function readWorkbook(file: string): Promise<Grid[]> {
  const bytes = await readBytes(file);
  try {
    const mends = surveyWorkbook(bytes);
    return (await parseSheets(bytes)).map(({ sheet, data }, i) => {
      const rows = data.map((cells) => cells.map(toCell));
      mends[i]?.(rows);
      return { file, sheet, rows };
    });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (error instanceof TooLarge || code === "ERR_WORKER_OUT_OF_MEMORY" || code === "ERR_BUFFER_TOO_LARGE") {
      throw new InputError({
        file,
        message: `unpacks to more than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`,
        remedy: "Delete unused rows, columns and sheets, or save the tables as CSV.",
      });
    }
    const remedy = "Save it as .xlsx with no password, or as CSV.";
    throw new InputError({ file, message: `cannot be read as a workbook: ${show(message)}`, remedy });
  }
}
