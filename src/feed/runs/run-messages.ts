import { sha256 } from "../../base/hash.js";
import type { Manifest } from "../../runs/manifest.js";
import type { DaySummary } from "../../runs/summary.js";
import type { DayMessage, RunInfo, RunMessage } from "../protocol.js";
import { rulesOf } from "../rules.js";

export function runInfo(id: string, { scenario, settings, startedAt, firstDate }: Manifest): RunInfo {
  const { pricing, payment, strategy, seed, days, rulebook } = settings;
  const assigned = [...new Set(settings.assignments.map((own) => own.strategy))];
  return { id, scenario, pricing, payment, strategy, seed, days, rulebook, assigned, startedAt, firstDate };
}

export function runMessage(id: string, manifest: Manifest): RunMessage {
  const { scenarioSha256, settings, modules, packageVersion, units } = manifest;
  return {
    type: "run",
    ...runInfo(id, manifest),
    fingerprint: sha256(JSON.stringify([scenarioSha256, settings, modules, packageVersion])),
    currency: manifest.currency,
    rules: rulesOf(settings),
    periods: settings.periods,
    periodHours: units[0]?.periodHours ?? 1,
    units: units.map(({ name, owner, technology, bus }) => ({ name, owner, technology, bus })),
  };
}

export function dayMessage(summary: DaySummary): DayMessage {
  return { type: "day", ...summary };
}
