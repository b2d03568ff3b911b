import type { Finding, StressResult } from "../study/stress/result.js";
import {
  cellTexts,
  heading,
  MATRIX_KEY,
  money,
  moveText,
  remedyLines,
  searchedLines,
} from "../study/stress/wording.js";
import { plain, table } from "./print.js";

const SHOWN_FINDINGS = 12;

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

/** The findings that stand come first, and each attack's largest before any attack's second. */
function shown({ findings }: StressResult): Finding[] {
  const ordered = findings.toSorted((a, b) => Number(a.status === "unresolved") - Number(b.status === "unresolved"));
  const firsts = ordered.filter((finding) => ordered.find(({ attack }) => attack === finding.attack) === finding);
  const chosen = new Set([...new Set([...firsts, ...ordered])].slice(0, SHOWN_FINDINGS));
  return ordered.filter((finding) => chosen.has(finding));
}

function findingsTable(result: StressResult): string {
  if (result.findings.length === 0) return "Nothing was found among the moves below. That is no proof.";
  const design = (text: string): string[] => (result.designs.length > 1 ? [text] : []);
  const rows = shown(result).map((finding) => [
    finding.attack,
    ...design(`${finding.pricing}, ${finding.payment}`),
    finding.owner,
    moveText(finding),
    finding.status,
    money(finding.gain),
    money(finding.consumerCost),
  ]);
  const head = ["Attack", ...design("Design"), "Owner", "Move", "Status", "Gain", "Cost to consumers"];
  const more = result.findings.length - rows.length;
  return table([head, ...rows], head.length - 2) + (more > 0 ? `\n${more} more are in --json and the report.` : "");
}

/** A stress test's matrix, findings, remedies and extent, for people. */
export function stressSummary(result: StressResult): string {
  const searched = searchedLines(result).map(([attack, text]) => `${attack}: ${text}`);
  return [
    plain(heading(result)),
    ...(result.attacks.length > 0 ? [matrix(result), findingsTable(result)] : []),
    ...result.remedies.map((own) => block(`Remedies for ${own.pricing} with ${own.payment}`, remedyLines(own, result))),
    ...(searched.length > 0 ? [block("Searched", searched)] : []),
    ...(result.skipped.length > 0 ? [block("Not searched", result.skipped)] : []),
  ].join("\n\n");
}
