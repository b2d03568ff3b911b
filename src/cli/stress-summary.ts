import { groupFindings, leading } from "../study/stress/ranking.js";
import type { Finding, StressResult } from "../study/stress/result.js";
import { RULES_CAVEAT, stoppedText } from "../study/stress/rule-wording.js";
import { cellTexts, GROUP_TITLES, heading, MATRIX_KEY, money, moveText } from "../study/stress/wording.js";
import { remedyLines, searchedLines, statusKey } from "../study/stress/wording.js";
import { rangeText } from "../study/report/wording.js";
import { plain, table } from "./print.js";

const block = (title: string, lines: readonly string[]): string =>
  [title, ...lines.map((line) => `  ${line}`)].map(plain).join("\n");

function matrix(result: StressResult): string {
  const rows = result.designs.flatMap(({ pricing, payment }) => {
    const cells = result.cells.filter((cell) => cell.pricing === pricing && cell.payment === payment);
    const texts = cells.map((cell) => cellTexts(cell, result).filter(Boolean));
    const second = texts.some((lines) => lines.length > 1) ? [["", "", ...texts.map((lines) => lines[1] ?? "")]] : [];
    return [[pricing, payment, ...texts.map(([first]) => first)], ...second];
  });
  return `${table([["Pricing", "Payment", ...result.attacks], ...rows], 2)}\n\n${MATRIX_KEY}`;
}

function findingLines(finding: Finding, { designs }: StressResult): string[] {
  const { attack, owner, gain, status, ranges, paymentGain, consumerCost } = finding;
  const design = designs.length > 1 ? `, under ${finding.pricing} with ${finding.payment}` : "";
  const standing = [status, ranges && rangeText(ranges.gain, money)].filter(Boolean).join(", ");
  const rises = [
    ["the owner's side payments", paymentGain],
    ["what consumers pay", consumerCost],
    ["unrecovered cost", finding.unrecoveredCost],
    ["unserved load", finding.unservedCost || undefined],
  ] as const;
  const effects = rises.flatMap(([what, rise]) => (rise === undefined ? [] : `${what} ${signedMoney(rise)}`));
  const details = [`${moveText(finding)}.`, `Changes: ${effects.join("; ")}.`, stoppedText(finding, money)];
  return [
    `${owner} gains ${money(gain)} (${standing}) by ${attack}${design}`,
    ...details.filter(Boolean).map((line) => `  ${line}`),
  ];
}

const signedMoney = (value: number): string => `${value >= 0.005 ? "+" : ""}${money(value)}`;

function findingBlocks(result: StressResult): string[] {
  if (result.findings.length === 0) return ["Nothing was found among the moves below. That is no proof."];
  const groups = groupFindings(result.findings);
  const blocks = (Object.keys(groups) as (keyof typeof groups)[]).flatMap((group) => {
    const shown = leading(groups[group]);
    const more = groups[group].length - shown.length;
    const lines = shown.flatMap((finding) => findingLines(finding, result));
    if (more > 0) lines.push(`${more} more are in --json and the report.`);
    return lines.length > 0 ? [block(GROUP_TITLES[group], lines)] : [];
  });
  const tried = result.findings.some(({ rules }) => rules?.length);
  return [...blocks, [statusKey(result), ...(tried ? [RULES_CAVEAT] : [])].join("\n")];
}

/** A stress test's matrix, findings, remedies and extent, for people. */
export function stressSummary(result: StressResult): string {
  const searched = searchedLines(result).map(([attack, text]) => `${attack}: ${text}`);
  return [
    plain(heading(result)),
    ...(result.attacks.length > 0 ? [matrix(result), ...findingBlocks(result)] : []),
    ...result.remedies.map((own) => block(`Remedies for ${own.pricing} with ${own.payment}`, remedyLines(own, result))),
    ...(searched.length > 0 ? [block("Searched", searched)] : []),
    ...(result.skipped.length > 0 ? [block("Not searched", result.skipped)] : []),
  ].join("\n\n");
}
