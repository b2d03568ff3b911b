// Gathers jobs' results, in whatever order they end, into findings and the matrix.
import { sum } from "../../market/schedule.js";
import { groupBy } from "../../base/group-by.js";
import type { ConfirmJob } from "../jobs/stress.js";
import { buildName } from "../runner/build.js";
import { verdict, type Rerun } from "./confirm.js";
import { describeMove } from "./describe.js";
import type { Lead, SearchResult } from "./leads.js";
import { isExact, withMove } from "./play.js";
import type { Prepared } from "./prepare.js";
import { STRESS_FORMAT, type Cell, type Finding, type Remedies, type StressResult } from "./result.js";

/** Lists by job have holes for the jobs that have not ended. */
export interface Tally {
  readonly searches: (SearchResult | undefined)[];
  readonly remedies: (Remedies | undefined)[];
  readonly reruns: Map<Lead, Rerun>;
  readonly failures: string[];
}

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => unknown[]): Item[][] {
  return [...groupBy(items, (item) => JSON.stringify(keyOf(item))).values()];
}

const searchGain = ({ truthful, attacked }: Pick<Lead, "truthful" | "attacked">): number =>
  sum(attacked.profits) - sum(truthful.profits);

function leadsOf({ searches }: Tally): { attack: string; owner: string; lead: Lead }[] {
  return searches.flatMap((result) => result?.leads.map((lead) => ({ ...result.searched, lead })) ?? []);
}

/** The largest gains of each cell that rest on a clearing gap, with those that share a move in one job. */
export function confirmJobs({ designs, search }: Prepared, tally: Tally): ConfirmJob[] {
  const doubtful = leadsOf(tally)
    .filter(({ lead }) => !isExact(lead.truthful, lead.attacked))
    .sort((a, b) => searchGain(b.lead) - searchGain(a.lead));
  const chosen = grouped(doubtful, ({ attack, lead }) => [attack, lead.design]).flatMap((cell) =>
    cell.slice(0, search.confirm),
  );
  return grouped(chosen, ({ attack, lead }) => [attack, lead.move]).map((group) => ({
    kind: "stress",
    step: "confirm",
    attack: group[0].attack,
    owner: group[0].owner,
    designs: designs.map((design) => ({ ...design, gap: search.confirmGap })),
    leads: group.map(({ lead }) => lead),
  }));
}

/** A gain that stands is given at the tighter gap, where the search could not have picked it for its luck. */
function findingOf({ designs, search }: Prepared, attack: string, owner: string, lead: Lead, rerun?: Rerun): Finding[] {
  const design = designs[lead.design];
  const judged = rerun && verdict(attack, lead, rerun);
  const status = judged ? judged.status : isExact(lead.truthful, lead.attacked) ? "exact" : "unresolved";
  if (!status) return [];
  const tighter = rerun?.attacked && status !== "unresolved" && { ...rerun, attacked: rerun.attacked };
  const { truthful, attacked } = tighter || lead;
  const searched = { searchGap: design.gap, searchGain: searchGain(lead), gap: search.confirmGap };
  const finding: Finding = {
    attack,
    owner,
    gain: searchGain({ truthful, attacked }),
    status,
    pricing: design.pricing,
    payment: design.payment,
    description: describeMove(lead.move),
    ...lead.move,
    truthfulProfit: sum(truthful.profits),
    consumerCost: attacked.consumerPayment - truthful.consumerPayment,
    systemCost: attacked.systemCost - truthful.systemCost,
    beyondBandMwh: attacked.beyondBandMwh,
    atLimit: lead.atLimit,
    ...(judged && { recheck: { ...searched, gain: judged.gain, noise: judged.noise } }),
    settings: withMove(tighter ? { ...design, gap: search.confirmGap } : design, lead.move),
  };
  return [finding];
}

const stands = ({ status }: Finding): boolean => status !== "unresolved";

export function resultOf(prepared: Prepared, tally: Tally, finished: boolean): StressResult {
  const { designs, attacks, owners, search, skipped, key } = prepared;
  const all = leadsOf(tally)
    .flatMap(({ attack, owner, lead }) => findingOf(prepared, attack, owner, lead, tally.reruns.get(lead)))
    .sort((a, b) => b.gain - a.gain);
  // For each owner and cell: the largest gain that stands, and an unresolved one only if it is larger.
  const findings = grouped(all, ({ attack, owner, pricing, payment }) => [attack, owner, pricing, payment])
    .flatMap((own) => own.slice(0, own.findIndex(stands) + 1 || undefined))
    .sort((a, b) => b.gain - a.gain);
  const searches = tally.searches.flatMap((result) => result?.searched ?? []);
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
  return {
    ...STRESS_FORMAT,
    findings,
    cells,
    remedies: tally.remedies.flatMap((remedies) => remedies ?? []),
    searches,
    complete: finished && tally.failures.length === 0,
    failures: tally.failures.toSorted(),
    skipped,
    scenario: prepared.scenario.name,
    settings: designs[0],
    designs: designs.map(({ pricing, payment }) => ({ pricing, payment })),
    attacks,
    owners,
    search,
    key,
    build: buildName(),
  };
}
