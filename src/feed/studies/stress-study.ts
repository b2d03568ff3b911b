// A stress test, as the feed runs and tells it.
import { join } from "node:path";
import { jsonHash } from "../../base/hash.js";
import { modulePaths } from "../../runs/changes.js";
import { loadScenario } from "../../scenario/load.js";
import { dataHash } from "../../scenario/scenario.js";
import { readStress } from "../../study/stress/folder.js";
import { moneyWriter } from "../../study/report/wording.js";
import { groupFindings, type FindingGroups } from "../../study/stress/ranking.js";
import { stoppedText } from "../../study/stress/rule-wording.js";
import type { Finding, StressResult } from "../../study/stress/result.js";
import { runStress } from "../../study/stress/run-stress.js";
import { GROUP_TITLES, heading, moveText, remedyLines } from "../../study/stress/wording.js";
import { withoutFlags } from "../transport/refusal.js";
import { checkInside, NO_RUN, studySettings, type Origin, type Results, type StudyKind } from "./study-results.js";

const findingKey = ({ settings }: Finding): string => jsonHash(settings).slice(0, 16);

function stressResults(result: StressResult, origin: Origin): Results {
  const cells = result.cells.map(({ pricing, payment, attack, trials, ownersSearched }) => {
    return { pricing, payment, attack, trials, searched: ownersSearched >= result.owners.length };
  });
  const groups = Object.entries(groupFindings(result.findings)) as [keyof FindingGroups, Finding[]][];
  const groupOf = new Map(groups.flatMap(([group, own]) => own.map((finding) => [finding, GROUP_TITLES[group]])));
  const findings = result.findings.map((finding) => {
    const { pricing, payment, attack, owner, gain, status, consumerCost, paymentGain, marketGain } = finding;
    return {
      key: findingKey(finding),
      ...{ pricing, payment, attack, owner, gain, status, consumerCost, paymentGain, marketGain },
      range: finding.ranges?.gain,
      group: groupOf.get(finding)!,
      description: moveText(finding),
      stopped: stoppedText(finding, moneyWriter(result.currency)),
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
      rulebook: result.settings.rulebook ?? "paper",
      groups: Object.values(GROUP_TITLES),
      cells,
      findings,
      notes: [...remedies, ...result.skipped.map((reason) => `Left out: ${reason}`)].map(withoutFlags),
      warnings: result.failures,
    },
    runOf(key) {
      const found = result.findings.find((own) => findingKey(own) === key);
      if (!found) throw NO_RUN;
      const { settings, attack, owner, status, gain, truthfulProfit } = found;
      const finding = { attack, owner, status, gain, truthfulProfit, description: moveText(found) };
      checkInside(origin, modulePaths(settings));
      if (origin.served !== undefined && found.file) {
        const path = join(origin.dir, found.file);
        checkInside(origin, [path]);
        return { source: { path }, settings, finding };
      }
      if (!origin.source) throw NO_RUN;
      return { source: origin.source(), settings, finding };
    },
  };
}

export const stressStudy: StudyKind = {
  record: "stress.json",
  read: async (origin) => stressResults(await readStress(origin.dir), origin),
  async run(request, source, runner, show) {
    const { pricing, payment, attacks, largest, dispatches } = request;
    const scenario = await loadScenario(source.path);
    const dataSha256 = dataHash(scenario);
    const origin = { dir: runner.folder, source: () => ({ path: source.path, sha256: dataSha256 }) };
    const onUpdate = (result: StressResult): void => show({ ...stressResults(result, origin), dataSha256 });
    const spec = {
      pricing: [...pricing],
      payment: [...payment],
      attacks,
      largest,
      dispatches,
      settings: studySettings(request, source),
    };
    await runStress(scenario, spec, { ...runner, onUpdate });
  },
};
