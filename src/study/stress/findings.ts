// Gathers jobs' results, in whatever order they end, into findings and the matrix.
import { groupBy } from "../../base/group-by.js";
import { sum } from "../../market/schedule.js";
import { dayDate } from "../../scenario/days.js";
import { atGap } from "../repeats.js";
import { buildName } from "../runner/build.js";
import { STEADY_SHARE, verdict } from "./confirm.js";
import type { Played } from "./earnings.js";
import { gainOf, leastGainOf, type Runs } from "./gain.js";
import { describeMove, withMove } from "./move.js";
import type { Candidate, SearchResult } from "./owner-search.js";
import { beatsSingles, PAIR } from "./pairs.js";
import type { Prepared } from "./prepare.js";
import { isGaming, stands } from "./ranking.js";
import { STRESS_FORMAT } from "./result.js";
import type { Cell, Finding, Remedies, RuleTrial, StressResult, TruthfulRun } from "./result.js";

/** What the jobs have given so far. Lists by job have holes for those that have not ended. */
export class Evidence {
  readonly searches: SearchResult[] = [];
  readonly remedies: Remedies[] = [];
  readonly truthful: TruthfulRun[] = [];
  readonly playedAgain = new Map<Candidate, readonly Runs[]>();
  readonly ruleTrials = new Map<Candidate, readonly RuleTrial[]>();
  readonly failures: string[] = [];

  get candidates(): Candidate[] {
    const searches = this.searches.flat();
    return searches
      .flatMap(({ candidates }) => candidates)
      .filter((own) => own.attack !== PAIR || beatsSingles(searches, own, leastGainOf(own.truthful)));
  }
}

export function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => unknown[]): Item[][] {
  return [...groupBy(items, (item) => JSON.stringify(keyOf(item))).values()];
}

function findingOf({ designs, search }: Prepared, evidence: Evidence, candidate: Candidate): Finding | undefined {
  const { attack, owner, move } = candidate;
  const design = designs[candidate.design];
  const again = evidence.playedAgain.get(candidate) ?? [];
  const { status, runs, gain, paymentGain } = verdict(attack, candidate, again);
  if (!status) return undefined;
  const rise = (figure: keyof Played): number => Number(runs.attacked[figure]) - Number(runs.truthful[figure]);
  const rules = evidence.ruleTrials.get(candidate);
  const recheck = again[0] && {
    searchGap: design.gap,
    searchGain: candidate.gain,
    gap: search.confirmGap,
    gain: gainOf(attack, again[0]),
    noise: STEADY_SHARE * gain.high,
    dispatches: again.length,
  };
  return {
    attack,
    owner,
    gain: gain.value,
    paymentGain: paymentGain.value,
    marketGain: gain.value - paymentGain.value,
    ranges: { gain, paymentGain },
    status,
    pricing: design.pricing,
    payment: design.payment,
    description: describeMove(move),
    ...move,
    truthfulProfit: runs.truthful.profit,
    profit: runs.attacked.profit,
    consumerCost: rise("consumerPayment"),
    systemCost: rise("systemCost"),
    unrecoveredCost: rise("unrecoveredCost"),
    unservedCost: rise("unservedCost"),
    beyondBandMwh: runs.attacked.beyondBandMwh,
    atLimit: candidate.atLimit,
    ...(recheck && { recheck }),
    ...(rules && { rules }),
    settings: withMove(runs === candidate ? design : atGap(design, search.confirmGap), move),
  };
}

/** Every candidate that has not been refuted, largest gain first. */
export function allFindings(prepared: Prepared, evidence: Evidence): Map<Finding, Candidate> {
  const found = evidence.candidates.flatMap((candidate): [Finding, Candidate][] => {
    const finding = findingOf(prepared, evidence, candidate);
    return finding ? [[finding, candidate]] : [];
  });
  return new Map(found.sort(([a], [b]) => b.gain - a.gain));
}

/** For each owner and cell: the largest gain that stands, any larger unresolved one, and the same among gaming. */
export function worthReporting(findings: readonly Finding[]): Finding[] {
  const downToStanding = (own: readonly Finding[]): Finding[] => own.slice(0, own.findIndex(stands) + 1 || undefined);
  const cells = grouped(findings, ({ attack, owner, pricing, payment }) => [attack, owner, pricing, payment]);
  const kept = new Set(cells.flatMap((own) => [own, own.filter(isGaming)].flatMap(downToStanding)));
  return findings.filter((finding) => kept.has(finding));
}

export function resultOf(prepared: Prepared, evidence: Evidence, finished: boolean): StressResult {
  const { scenario, designs, owners, search, skipped, key } = prepared;
  const attacks = [...prepared.attacks, ...(search.pairs ? [PAIR] : [])];
  const findings = worthReporting([...allFindings(prepared, evidence).keys()]);
  const searches = evidence.searches.flat().map(({ searched }) => searched);
  const cells = designs.flatMap(({ pricing, payment }) =>
    attacks.map((attack): Cell => {
      const own = findings.filter((f) => f.attack === attack && f.pricing === pricing && f.payment === payment);
      const [standing, done] = [own.find(stands), searches.filter((searched) => searched.attack === attack)];
      return {
        pricing,
        payment,
        attack,
        gain: standing?.gain ?? 0,
        owner: standing?.owner ?? null,
        unresolvedGain: own[0] === standing ? 0 : own[0].gain,
        ownersSearched: done.length,
        trials: sum(done.map(({ trials }) => trials)),
      };
    }),
  );
  const [firstDate, lastDate] = [1, designs[0].days].map((day) => dayDate(scenario, designs[0], day));
  return {
    ...STRESS_FORMAT,
    findings,
    cells,
    remedies: evidence.remedies.flat(),
    searches,
    complete: finished && evidence.failures.length === 0,
    failures: evidence.failures.toSorted(),
    skipped,
    scenario: scenario.name,
    ...(scenario.currency && { currency: scenario.currency }),
    ...(firstDate && { firstDate, lastDate }),
    settings: designs[0],
    designs: designs.map(({ pricing, payment }) => ({ pricing, payment })),
    truthful: evidence.truthful.flat(),
    attacks,
    owners,
    search,
    key,
    build: buildName(),
  };
}
