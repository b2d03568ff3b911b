// How designs and figures are worded, the same in the terminal and in the report.
import { basename } from "node:path";
import { isModulePath } from "../../base/plugin.js";
import { plural } from "../../base/plural.js";
import { PLUGIN_KEYS } from "../../scenario/settings.js";
import { gapPercent, percent, spanText, type MoneyWriter } from "../report/wording.js";
import type { MeasureKind } from "./measures.js";
import type { StudyResult } from "./result.js";
import { sweepTerms, type DesignKey, type DesignNames } from "./study.js";
import type { CellLabel } from "./summary.js";

/** A plug-in's name, with a module's folders left off unless they tell it from another among `all`. */
export function shortName(label: DesignNames, key: DesignKey, all: readonly DesignNames[]): string {
  const name = label[key];
  if (!isModulePath(name)) return name;
  return all.some((other) => other[key] !== name && basename(other[key]) === basename(name)) ? name : basename(name);
}

/** Names each design by what tells it from the others. */
export function designNamer(all: readonly DesignNames[]): (label: DesignNames) => string {
  const varying = PLUGIN_KEYS.filter((key) => all.some((other) => other[key] !== all[0][key]));
  const keys = varying.length > 0 ? varying : PLUGIN_KEYS;
  return (label) => keys.map((key) => shortName(label, key, all)).join(" / ");
}

/** The scenario and the point of the sweep. */
export function caseName({ scenario, sweep }: CellLabel): string {
  return [scenario, ...sweepTerms(sweep)].join(", ");
}

export function runName(run: CellLabel & { seed: number }): string {
  return `${caseName(run)}, ${PLUGIN_KEYS.map((key) => run[key]).join(" / ")}, seed ${run.seed}`;
}

export type FigureWriter = (value: number, signed?: boolean) => string;

/** Writes figures of one kind with the decimals that suit `among`. What is small but real never reads as zero. */
export function figureWriter(kind: MeasureKind, among: readonly number[], money?: MoneyWriter): FigureWriter {
  if (kind === "share") return (value) => percent(value);
  if (kind === "gap") return (value) => (value === 0 ? "0" : gapPercent(value));
  if (money && (kind === "money" || kind === "price")) return (value, signed) => money(value, { signed, short: true });
  const large = kind !== "price" && among.some((value) => Math.abs(value) >= (kind === "money" ? 10_000 : 1000));
  const usual = kind === "count" ? Number(!among.every(Number.isInteger)) : large ? 0 : kind === "energy" ? 1 : 2;
  return (value, signed = false) => {
    const size = Math.abs(value);
    const digits = size >= 0.005 && size < 0.5 * 10 ** -usual ? 2 : usual;
    return value.toLocaleString("en-US", {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
      signDisplay: signed ? "exceptZero" : "negative",
    });
  };
}

/** What was run, and against which baseline, in a line. */
export function studyScope({ rows, summary, study }: StudyResult): string {
  const { burnIn = 0, dispatches = 1 } = study;
  const distinct = (values: readonly string[]): string[] => [...new Set(values)];
  const full = (cell: CellLabel): string => PLUGIN_KEYS.map((key) => shortName(cell, key, summary)).join(" / ");
  const designs = distinct(summary.map(full));
  const points = distinct(summary.map(({ sweep }) => JSON.stringify(sweep))).length;
  const scope = [
    plural(designs.length, "design"),
    points > 1 && `${points} points of ${Object.keys(study.sweep).join(" and ")}`,
    distinct(rows.map(({ settings, dates }) => spanText(settings.days - burnIn, ...(dates ?? [])))).join(" or "),
    burnIn > 0 && `after a burn-in of ${plural(burnIn, "day")}`,
    study.seeds > 1 && plural(study.seeds, "seed"),
    dispatches > 1 && `${dispatches} dispatches`,
    `rulebook ${distinct(rows.map(({ settings }) => settings.rulebook ?? "paper")).join(" or ")}`,
  ];
  const baselines = distinct(summary.filter(({ baseline }) => baseline).map(full)).join(" or ");
  const at = study.baseline.filter((term) => term.includes("=")).map((term) => `, at ${term}`);
  const against = summary.some(({ differences }) => differences) ? ` Baseline: ${baselines}${at.join("")}.` : "";
  return `${scope.filter(Boolean).join(", ")}.${against}`;
}
