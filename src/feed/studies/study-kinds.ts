import { existsSync } from "node:fs";
import { join } from "node:path";
import type { StudyInfo } from "../protocol.js";
import { compareStudy } from "./compare-study.js";
import { reviewStudy } from "./review-study.js";
import { stressStudy } from "./stress-study.js";
import type { StudyKind } from "./study-results.js";

export const STUDY_KINDS: Readonly<Record<StudyInfo["kind"], StudyKind>> = {
  compare: compareStudy,
  stress: stressStudy,
  review: reviewStudy,
};

/** The kind of study that a folder holds, if it holds one. */
export function kindIn(dir: string): StudyKind | undefined {
  return Object.values(STUDY_KINDS).find(({ record }) => existsSync(join(dir, record)));
}
