// The order in which findings are put to a reader.
import type { Finding } from "./result.js";

/** This many of each group lead a report, and have the rulebook's rules tried on them. */
const LEADING = 6;

export function stands({ status }: Finding): boolean {
  return status !== "unresolved";
}

/** Whether side payments are the larger part of the gain. The rest is market power. */
export function isGaming({ paymentGain = 0, marketGain = 0 }: Finding): boolean {
  return paymentGain > marketGain;
}

/** Of findings that come largest first: each attack's largest before any attack's second, and then in their order. */
export function leading(findings: readonly Finding[]): Finding[] {
  const firsts = findings.filter((finding) => findings.find(({ attack }) => attack === finding.attack) === finding);
  const chosen = [...new Set([...firsts, ...findings])].slice(0, Math.max(LEADING, firsts.length));
  return findings.filter((finding) => chosen.includes(finding));
}

export interface FindingGroups {
  readonly gaming: Finding[];
  readonly marketPower: Finding[];
  /** Those that stand, in an early record that does not split gains. */
  readonly unsplit: Finding[];
  readonly unresolved: Finding[];
}

export function groupFindings(findings: readonly Finding[]): FindingGroups {
  const split = findings.filter((finding) => stands(finding) && finding.paymentGain !== undefined);
  return {
    gaming: split.filter(isGaming),
    marketPower: split.filter((finding) => !isGaming(finding)),
    unsplit: findings.filter((finding) => stands(finding) && finding.paymentGain === undefined),
    unresolved: findings.filter((finding) => !stands(finding)),
  };
}
