// A study's results as the feed tells them, and the run behind each of their cells.
import { join, resolve } from "node:path";
import { jsonHash } from "../base/hash.js";
import { modulePaths } from "../runs/changes.js";
import { shippedFolder, shippedScenarios } from "../scenario/load.js";
import type { RunSettings } from "../scenario/settings.js";
import { TOTALS_FIELDS } from "../simulation/totals.js";
import { studyNotes, studyWarnings } from "../study/compare/caveats.js";
import type { RunLabel } from "../study/compare/plan.js";
import type { StudyResult } from "../study/compare/result.js";
import { sweepTerms } from "../study/compare/study.js";
import { cellKey } from "../study/compare/summary.js";
import { mapModules } from "../study/runner/modules.js";
import type { Finding, StressResult } from "../study/stress/result.js";
import { heading, moveText, remedyLines } from "../study/stress/wording.js";
import { hasContent, isInside } from "./folder-scan.js";
import type { ComparedDesign, ComparisonMessage, MatrixMessage, StudyInfo } from "./protocol.js";
import { Refusal } from "./refusal.js";
import { changedSinceStudy, type Source } from "./source.js";

export interface Results extends Pick<StudyInfo, "kind" | "title"> {
  readonly fingerprint: string;
  readonly finished: boolean;
  readonly message: ComparisonMessage | MatrixMessage;
  runOf(key: string): { source: Source; settings: RunSettings };
}

/** Where a study came from. One that was found in the served folder may name nothing outside it. */
export type Origin = { readonly started: Source } | { readonly dir: string; readonly served: string };

const NO_RUN = new Refusal(404, "This cell has no run yet. Wait for its job to finish.");

function checkInside(origin: Origin, files: readonly string[]): void {
  const outside = "served" in origin && files.find((file) => !isInside(origin.served, file));
  if (outside)
    throw new Refusal(
      403,
      `This run needs ${outside}, which is not in the served folder. Serve a folder that holds both.`,
    );
}

function comparisonTitle({ study, planned }: StudyResult, runs: readonly RunLabel[]): string {
  const designs = planned / study.seeds;
  const scenarios = [...new Set(runs.map(({ scenario }) => scenario))].join(", ");
  return study.title ?? `${designs} ${designs === 1 ? "design" : "designs"}${scenarios && ` on ${scenarios}`}`;
}

/** `runs` name its scenarios. Those of the plan do so before any has a result. */
export function comparisonResults(
  result: StudyResult,
  origin: Origin,
  runs: readonly RunLabel[] = result.rows,
): Results {
  const { study, summary, rows, inputs, workingFolder } = result;
  const designs = summary.map((cell): ComparedDesign => {
    const { scenario, pricing, payment, strategy, baseline, seeds, differences } = cell;
    const figures = Object.fromEntries(
      [...TOTALS_FIELDS, "gapCost" as const].map((field) => [field, cell.figures[field]]),
    );
    return {
      key: cellKey(cell),
      ...{ scenario, pricing, payment, strategy, baseline, seeds },
      sweep: sweepTerms(cell.sweep).join(", "),
      figures: figures as ComparedDesign["figures"],
      differences: differences && { consumerPayment: differences.consumerPayment, systemCost: differences.systemCost },
    };
  });
  return {
    kind: "compare",
    title: comparisonTitle(result, runs),
    fingerprint: jsonHash([study, inputs]),
    finished: result.finished,
    message: { type: "comparison", designs, notes: studyNotes(result), warnings: studyWarnings(result) },
    runOf(key) {
      const row = rows.find((own) => cellKey(own) === key);
      if (!row) throw NO_RUN;
      const settings = mapModules(row.settings, (path) => resolve(workingFolder, path));
      const path = shippedScenarios().includes(row.source)
        ? join(shippedFolder(), row.source)
        : resolve(workingFolder, row.source);
      checkInside(origin, [...(isInside(shippedFolder(), path) ? [] : [path]), ...modulePaths(settings)]);
      const hashOf = (named: string): string | undefined => inputs.find(({ source }) => source === named)?.sha256;
      for (const module of modulePaths(row.settings)) {
        const [file, hash] = [resolve(workingFolder, module), hashOf(module)];
        if (hash && !hasContent(file, hash)) throw changedSinceStudy(file);
      }
      return { source: { path, sha256: hashOf(row.source) }, settings };
    },
  };
}

const findingKey = ({ settings }: Finding): string => jsonHash(settings).slice(0, 16);

export function stressResults(result: StressResult, origin: Origin): Results {
  const cells = result.cells.map(({ pricing, payment, attack, trials, ownersSearched }) => {
    return { pricing, payment, attack, trials, searched: ownersSearched >= result.owners.length };
  });
  const findings = result.findings.map((finding) => {
    const { pricing, payment, attack, owner, gain, status, consumerCost } = finding;
    return {
      key: findingKey(finding),
      pricing,
      payment,
      attack,
      owner,
      gain,
      status,
      consumerCost,
      description: moveText(finding),
    };
  });
  const remedies = result.remedies.map(
    (own) => `${own.pricing} with ${own.payment}: ${remedyLines(own, result).join(" ")}`,
  );
  return {
    kind: "stress",
    title: heading(result),
    fingerprint: result.key,
    finished: result.complete,
    message: {
      type: "matrix",
      cells,
      findings,
      notes: [...remedies, ...result.skipped.map((reason) => `Left out: ${reason}`)],
      warnings: result.failures,
    },
    runOf(key) {
      const finding = result.findings.find((own) => findingKey(own) === key);
      if (finding && "started" in origin) return { source: origin.started, settings: finding.settings };
      if (!finding?.file || "started" in origin) throw NO_RUN;
      const path = join(origin.dir, finding.file);
      checkInside(origin, [path, ...modulePaths(finding.settings)]);
      return { source: { path }, settings: finding.settings };
    },
  };
}
