import type { Unit } from "../market/unit.js";

/** The first match wins. Short codes count only as whole words, as in `101_CT_1`. */
const PATTERNS: readonly (readonly [technology: string, kind: Unit["kind"], pattern: RegExp])[] = [
  ["wind", "renewable", /wind/],
  ["solar", "renewable", /solar|\b(rt)?pv\b|\bcsp\b/],
  ["hydro", "renewable", /hydro|\bror\b/],
  ["nuclear", "thermal", /nuclear/],
  ["coal", "thermal", /coal|lignite/],
  ["combined cycle", "thermal", /\bcc(gt)?\b/],
  ["combustion turbine", "thermal", /\b(ct|gt|ocgt)\b/],
  ["steam", "thermal", /steam/],
];

/** A label for a unit whose source gives none, from its name. */
export function guessTechnology(name: string, kind: Unit["kind"]): string {
  const words = name.toLowerCase().replace(/[^a-z]+/g, " ");
  return PATTERNS.find(([, itsKind, pattern]) => itsKind === kind && pattern.test(words))?.[0] ?? kind;
}

export const isImport = (technology: string): boolean => /\b(imports?|interconnector|intertie)\b/i.test(technology);

export function isWind(unit: Unit): boolean {
  return unit.kind === "renewable" && /wind/i.test(unit.technology);
}
