// A review's folder: review.json is its record, brief.html is made from that, and jobs/ is the runner's.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/input-error.js";
import { isRecord, readJson } from "../../scenario/json.js";
import { startFolder, writeWhole } from "../runner/results.js";
import { REVIEW_FORMAT, type Review } from "./record.js";

export const REVIEW_FILE = "review.json";
export const BRIEF_FILE = "brief.html";

function isReviewFolder(folder: string): boolean {
  return existsSync(join(folder, REVIEW_FILE));
}

/** The review stored in a folder. One that is running, or was stopped, is not `finished`. */
export async function readReview(folder: string): Promise<Review> {
  const file = join(folder, REVIEW_FILE);
  const json = await readJson(file);
  if (!isRecord(json) || json.format !== REVIEW_FORMAT.format || json.version !== REVIEW_FORMAT.version) {
    const message = `is not version ${REVIEW_FORMAT.version} of the format "${REVIEW_FORMAT.format}"`;
    throw new InputError({ file, message, remedy: "A later version needs a newer uplift-lab." });
  }
  const broken =
    ["designs", "planned", "failures", "skipped", "warnings", "prices"].find((field) => !Array.isArray(json[field])) ??
    ["baseline", "verdict", "data", "gaps", "spec", "settings"].find((field) => !isRecord(json[field]));
  if (broken)
    throw new InputError({ file, message: `has no "${broken}"`, remedy: "Run the review again in a new folder." });
  return json as unknown as Review;
}

export function writeReview(folder: string, review: Review): Promise<void> {
  return writeWhole(join(folder, REVIEW_FILE), `${JSON.stringify(review)}\n`);
}

export async function writeBrief(folder: string, review: Review): Promise<void> {
  await writeWhole(join(folder, BRIEF_FILE), (await import("./brief.js")).briefOf(review));
}

/** Starts an empty folder, and refuses one that holds anything but this same review. Returns what it holds. */
export async function openFolder(folder: string, blank: Review): Promise<Review> {
  if (await startFolder(folder, () => writeReview(folder, blank))) return blank;
  if (!isReviewFolder(folder))
    throw new InputError({ file: folder, message: "holds files but no review", remedy: "Name a new or empty folder." });
  const stored = await readReview(folder);
  if (stored.key === blank.key) return stored;
  throw new InputError({
    file: folder,
    message: "cannot resume this review: its data, designs, seeds or settings were others",
    remedy: `It began as: ${stored.command}. Repeat that on the same files, or name another folder.`,
  });
}
