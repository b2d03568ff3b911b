// A review, as the feed runs and tells it.
import { briefOf } from "../../study/review/brief.js";
import { readReview, REVIEW_FILE } from "../../study/review/folder.js";
import { BILL_PARTS, type Criterion, type Review, type ReviewedDesign as Design } from "../../study/review/record.js";
import { review } from "../../study/review/run-review.js";
import { RESOLVED_MEANING } from "../../study/resolved.js";
import type { ReviewedDesign, ReviewQuestion } from "../protocol.js";
import { withoutFlags } from "../transport/refusal.js";
import { NO_RUN, recordedRun, studySettings, type Origin, type Results, type StudyKind } from "./study-results.js";

type Key = "consumerPayment" | Exclude<keyof Design["ranges"], `profitBy${string}`>;

const QUESTIONS: Readonly<Record<Key, readonly [label: string, unit: ReviewQuestion["unit"], meaning: string]>> = {
  consumerPayment: ["Consumers pay", "money", "With every producer following its dispatch."],
  unservedCost: ["Unserved load", "money", "Load that is shed, at its scarcity price. A bill does not show it."],
  unrecoveredCost: ["Cost left unrecovered", "money", "Offered costs that prices and side payments do not cover."],
  incentiveLeft: ["Incentive left to deviate", "money", "What units could gain by deviating if prices did not move."],
  deviations: ["Unit-days of deviation", "unit-days", "When each producer leaves its dispatch whenever that pays."],
  deviationCost: ["Cost of deviations", "money", "How much those deviations raise the cost of the system."],
  buyBackGain: ["Gain by buying back", "money", "The most that one owner gained by buying its output back."],
  keptUnderNoise: ["Honest units keep", "share", "Side payments received over those due, with 2% control error."],
  paidToDeviatorsUnderDrift: ["Paid to deviators", "money", "Side payments that deviators collect when costs drift."],
  gaming: ["Gain from gaming", "money", "The largest confirmed rise in one owner's side payments."],
};

const KEYS = Object.keys(QUESTIONS) as Key[];

const keyOf = ({ pricing, payment }: Review["baseline"]): string => JSON.stringify([pricing, payment]);

function told(design: Design, { baseline, verdict }: Review): ReviewedDesign {
  const { pricing, payment, consumerPayment, ranges, differences, why } = design;
  const answers = KEYS.flatMap((key) => {
    const range = key === "consumerPayment" ? consumerPayment : ranges[key];
    return range ? [[key, { ...range, difference: differences?.[key as Criterion] }]] : [];
  });
  const parts = BILL_PARTS.map((part) => ({
    label: part[0].toUpperCase() + part.slice(1),
    amount: why?.parts[part] ?? 0,
  }));
  return {
    key: keyOf(design),
    pricing,
    payment,
    baseline: keyOf(design) === keyOf(baseline),
    unbeaten: verdict.designs.some((own) => keyOf(own) === keyOf(design)),
    answers: Object.fromEntries(answers),
    why: why && { ...why, parts: parts.filter(({ amount }) => Math.abs(amount) >= 0.005) },
  };
}

function reviewResults(record: Review, origin: Origin): Results {
  const { data, designs, planned, spec } = record;
  const shed = designs.some(({ ranges }) => ranges.unservedCost?.high);
  return {
    kind: "review",
    title: `${planned.length} ${planned.length === 1 ? "design" : "designs"} on ${data.name}`,
    fingerprint: record.key,
    dataSha256: data.sha256,
    finished: record.finished,
    message: {
      type: "review",
      currency: data.currency,
      rulebook: record.rulebook,
      verdict: record.verdict.sentences,
      questions: KEYS.filter((key) => key !== "unservedCost" || shed).map((key) => {
        const [label, unit, meaning] = QUESTIONS[key];
        return { key, label, unit, meaning };
      }),
      designs: designs.map((design) => told(design, record)),
      planned: planned.length,
      notes: [RESOLVED_MEANING, ...record.skipped.map((reason) => `Left out: ${reason}`)].map(withoutFlags),
      warnings: [...record.failures, ...record.warnings],
    },
    brief: record.finished ? () => briefOf(record) : undefined,
    runOf(key) {
      const design = designs.find((own) => keyOf(own) === key);
      if (!design) throw NO_RUN;
      const inputs = [{ kind: "scenario" as const, source: spec.source, sha256: data.sha256 }];
      const run = { source: spec.source, settings: { ...record.settings, ...design.settings } };
      return recordedRun(run, { inputs, workingFolder: process.cwd() }, origin);
    },
  };
}

export const reviewStudy: StudyKind = {
  record: REVIEW_FILE,
  read: async (origin) => reviewResults(await readReview(origin.dir), origin),
  async run(request, source, runner, show) {
    const { pricing, payment, dispatches, stress } = request;
    const asked = { pricing: [...pricing], payment: [...payment], dispatches, stress, skipIncompatible: true };
    await review(
      { source: source.path, ...asked, settings: studySettings(request, source) },
      { ...runner, onUpdate: (record) => show(reviewResults(record, { dir: runner.folder })) },
    );
  },
};
