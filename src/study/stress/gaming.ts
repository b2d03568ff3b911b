// The part of a stress test that a review needs: how far each design's side payment can be gamed, and buying back.
import type { Scenario } from "../../scenario/scenario.js";
import type { RunSettings } from "../../scenario/settings.js";
import type { Range } from "../range.js";
import type { RunnerOptions } from "../runner/run-jobs.js";
import { BUY_BACK } from "./attacks.js";
import { allFindings, Evidence } from "./findings.js";
import { parseSpec, prepareSearch, TRUTHFUL } from "./prepare.js";
import { stands } from "./ranking.js";
import type { Finding, Searched } from "./result.js";
import type { StressSpec } from "./spec.js";
import { runSteps } from "./steps.js";

export interface GamingSpec extends Pick<
  StressSpec,
  "attacks" | "owners" | "largest" | "trials" | "dispatches" | "confirmGap"
> {
  /** They differ only in their rule and payment. Their strategies are set aside. */
  readonly designs: readonly RunSettings[];
}

/** The largest figure that stands, or 0. `high` also covers any larger one that is unresolved. */
interface Largest extends Range {
  readonly attack: string | null;
  readonly owner: string | null;
  readonly description: string | null;
  /** The rise in that owner's profit. */
  readonly netGain: number;
}

export interface DesignGaming {
  readonly pricing: string;
  readonly payment: string;
  /** The rise in an owner's side payments, by a move that also raises its profit. */
  readonly gaming: Omit<Largest, "value"> & { readonly gain: number };
  /** Null where it was not searched, as without a real-time market. */
  readonly buyBackGain: Largest | null;
}

export interface GamingResult {
  /** In the order of the request's. */
  readonly designs: readonly DesignGaming[];
  readonly owners: readonly string[];
  readonly attacks: readonly string[];
  readonly searches: readonly Searched[];
  readonly failures: readonly string[];
}

const [LARGEST_OWNERS, TRIALS] = [2, 4];

function largestOf(findings: readonly Finding[], figure: "gain" | "paymentGain"): Largest {
  const range = (finding: Finding): Range => finding.ranges![figure];
  const ranked = findings.filter((own) => range(own).value > 0.005).sort((a, b) => range(b).value - range(a).value);
  const top = ranked.find(stands);
  const { value, low, high } = top ? range(top) : { value: 0, low: 0, high: 0 };
  return {
    value,
    low,
    high: Math.max(high, ...ranked.filter((own) => !stands(own)).map((own) => range(own).value)),
    attack: top?.attack ?? null,
    owner: top?.owner ?? null,
    description: top?.description ?? null,
    netGain: top?.gain ?? 0,
  };
}

/** With a `folder`, which the caller holds, it keeps its jobs there and nothing else. */
export async function searchGaming(
  scenario: Scenario,
  { designs, ...asked }: GamingSpec,
  options: RunnerOptions = {},
): Promise<GamingResult> {
  const { trials = TRIALS, largest = asked.owners ? undefined : LARGEST_OWNERS } = asked;
  const truthful = designs.map((design) => ({ ...design, ...TRUTHFUL }));
  const prepared = {
    ...(await prepareSearch(scenario, truthful, parseSpec({ ...asked, trials, largest }))),
    gamingOnly: true,
  };
  const evidence = new Evidence();
  await runSteps(prepared, evidence, options);
  const found = [...allFindings(prepared, evidence)];
  const { owners, attacks } = prepared;
  const figures = designs.map(({ pricing, payment }, k): DesignGaming => {
    const own = found.filter(([, { design }]) => design === k).map(([finding]) => finding);
    const buyBacks = own.filter(({ attack }) => attack === BUY_BACK);
    const { value: gain, ...gaming } = largestOf(own, "paymentGain");
    const buyBackGain = attacks.includes(BUY_BACK) ? largestOf(buyBacks, "gain") : null;
    return { pricing, payment, gaming: { gain, ...gaming }, buyBackGain };
  });
  const searches = evidence.searches.flat().map(({ searched }) => searched);
  return { designs: figures, owners, attacks, searches, failures: evidence.failures.toSorted() };
}
