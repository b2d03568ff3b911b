// A study's folder. study.json is its record; the other files are made from that, for people and spreadsheets.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../base/input-error.js";
import { jsonHash } from "../../base/hash.js";
import type { Defaults } from "../../runs/settings.js";
import { hasDataHash } from "../../scenario/scenario.js";
import { WIDE_GAP } from "../../scenario/settings.js";
import { keyedSettings } from "../runner/keys.js";
import { REPORT_FILE, startFolder, writeWhole } from "../runner/results.js";
import { rowsCsv, summaryCsv } from "./csv.js";
import type { Plan } from "./plan.js";
import { RESULT_FORMAT, type StudyResult } from "./result.js";
import { STUDY_FILE, studyText } from "./study-file.js";
import { summarise } from "./summary.js";

const RECORD = "study.json";

/** What a resumed study must share with the one that began: its runs, and how they were grouped into jobs. */
interface Layout {
  readonly runsHash: string;
  readonly lanes: number;
  /** Early records have only its gap, and the earliest neither. */
  readonly defaults?: Defaults;
  readonly defaultGap?: number;
}

type StoredStudy = StudyResult & { readonly layout: Layout };

function isStudyFolder(folder: string): boolean {
  return existsSync(join(folder, RECORD));
}

/** The study stored in a folder. One that is running, or was killed, is not `finished` and may lack rows that it has done. */
export async function readStudy(folder: string): Promise<StoredStudy> {
  const file = join(folder, RECORD);
  const refuse = (message: string, remedy: string): never => {
    throw new InputError({ file, message, remedy });
  };
  const remedy = "Name a folder that uplift compare --out wrote.";
  const stored = await readFile(file, "utf8")
    .then((text) => JSON.parse(text) as Partial<StoredStudy> | null)
    .catch((error: Error) => refuse(`cannot be read: ${error.message}`, remedy));
  if (stored?.format !== RESULT_FORMAT.format) return refuse("is not a stored study", remedy);
  if (stored.version !== RESULT_FORMAT.version)
    refuse(`has format version ${stored.version}, and this reads ${RESULT_FORMAT.version}`, "Update Uplift Lab.");
  const lists = [stored.rows, stored.confirmRows, stored.failures, stored.summary, stored.inputs];
  if (!lists.every(Array.isArray) || !stored.study || !Number.isInteger(stored.layout?.lanes))
    refuse("is damaged: a part of it is missing", "Run the study again in a new folder.");
  const whole = stored as StoredStudy;
  if (stored.dispatchRows) return whole;
  // Its summary has no ranges, and another meaning of "resolved".
  const { rows, confirmRows, study } = whole;
  const planned = whole.summary.some(({ baseline }) => baseline) ? rows : [];
  return { ...whole, dispatchRows: [], summary: summarise(planned, rows, confirmRows, study.baseline) };
}

/** The defaults of the study that the folder holds, if it holds one. */
export async function defaultsBegunWith(folder: string | undefined): Promise<Defaults | undefined> {
  if (folder === undefined || !isStudyFolder(folder)) return undefined;
  const { layout } = await readStudy(folder);
  return layout.defaults ?? { gap: layout.defaultGap ?? WIDE_GAP };
}

/** Starts a study in a new or empty folder, or checks that the one already there is the same. Returns its record. */
export async function openFolder(folder: string, plan: Plan, blank: StudyResult, lanes: number): Promise<StoredStudy> {
  const runsHash = jsonHash(plan.runs.map((run) => ({ ...run, settings: keyedSettings(run.settings) })));
  const layout = { runsHash, lanes, defaults: plan.defaults };
  if (await startFolder(folder, () => writeRecord(folder, blank, layout))) return { ...blank, layout };
  if (!isStudyFolder(folder))
    throw new InputError({ file: folder, message: "holds files but no study", remedy: "Name a new or empty folder." });
  const stored = await readStudy(folder);
  const changed = blank.inputs.find(({ kind, source, sha256 }, k) =>
    kind === "scenario"
      ? !hasDataHash(plan.inputs.scenarios[source], stored.inputs[k]?.sha256)
      : sha256 !== stored.inputs[k]?.sha256,
  );
  const reason =
    stored.layout.runsHash !== layout.runsHash || (stored.study.burnIn ?? 0) !== (blank.study.burnIn ?? 0)
      ? "it has other scenarios, designs, seeds or settings"
      : changed && `${changed.source} has changed since it began`;
  if (!reason) return stored;
  const remedy = "Repeat the first command with the same inputs, or name another folder.";
  throw new InputError({ file: folder, message: `cannot resume this study: ${reason}`, remedy });
}

export async function writeRecord(folder: string, result: StudyResult, layout: Layout): Promise<void> {
  await writeWhole(join(folder, RECORD), JSON.stringify({ ...result, layout }));
  await writeWhole(join(folder, STUDY_FILE), studyText(result.study, folder));
}

export async function writeReports(folder: string, result: StudyResult): Promise<void> {
  await writeWhole(join(folder, "results.csv"), rowsCsv(result));
  if (result.confirmRows.length + result.dispatchRows.length > 0)
    await writeWhole(join(folder, "repeats.csv"), rowsCsv(result, [...result.confirmRows, ...result.dispatchRows]));
  await writeWhole(join(folder, "summary.csv"), summaryCsv(result));
  await writeWhole(join(folder, REPORT_FILE), (await import("./report.js")).studyReport(result));
}
