// Makes the record from whatever has ended so far, in whatever order it did.
import { groupBy } from "../../base/group-by.js";
import { plural } from "../../base/plural.js";
import { dayDate, dayMarket } from "../../scenario/days.js";
import { dataHash } from "../../scenario/scenario.js";
import { learnerWarnings } from "../compare/lessons.js";
import { isUnconverged, type RunFigures } from "../compare/run-figures.js";
import type { Followed } from "../jobs/review.js";
import type { Range } from "../range.js";
import { repeatsOf } from "../repeats.js";
import { ruleTitle, type MarketDesign } from "../report/designs.js";
import { capitalised, HALF_CENT } from "../report/wording.js";
import { differenceOf } from "../resolved.js";
import { buildName } from "../runner/build.js";
import type { GamingResult } from "../stress/gaming.js";
import { billParts, byName, evidenceOf, mapParts, rangeOver, READINGS, scoresOf, type Pairs } from "./answers.js";
import { groupTitle } from "./groups.js";
import type { ReviewPlan, ReviewRun } from "./plan.js";
import { rank } from "./ranking.js";
import { REVIEW_FORMAT, type Answers, type Review, type ReviewedDesign } from "./record.js";
import { commandOf } from "./spec.js";
import { verdictOf } from "./verdict.js";

export interface Findings {
  /** Each run's result, or the message with which it failed. */
  readonly ends: Map<ReviewRun, RunFigures | string>;
  /** Or the message with which the whole search failed. */
  gaming?: GamingResult | string;
}

/** Prices that are found by iteration leave bills this near, as a share, where they should be equal. */
const SAME_BILL = 1e-7;

const named = ({ pricing, payment }: MarketDesign): MarketDesign => ({ pricing, payment });

function pairsByDesign({ runs, designs, spec }: ReviewPlan, { ends }: Findings): Pairs[] {
  const all = designs.map(() => repeatsOf(spec).map((): Pairs[0][0][] => []));
  for (const [follow, play] of groupBy(runs, ({ design, repeat, settings }) =>
    [design, repeat, settings.seed].join(),
  ).values()) {
    const [followed, played] = [ends.get(follow), ends.get(play ?? follow)];
    if (typeof followed !== "object") continue;
    const pair = { seed: follow.settings.seed, followed: followed as Followed };
    all[follow.design][follow.repeat].push(typeof played === "object" ? { ...pair, played } : pair);
  }
  return all;
}

function failuresOf({ runs, designs }: ReviewPlan, { ends, gaming }: Findings): string[] {
  const failed = runs.flatMap((run) => {
    const end = ends.get(run);
    const disturbed = typeof end === "object" && (end as Followed).disturbed;
    if (typeof disturbed === "string")
      return [{ run, what: "The tests of control error and moved costs", why: disturbed }];
    const what = run.part === "follow" ? "The run in which everyone follows" : "The test of whether following pays";
    return typeof end === "string" ? [{ run, what, why: end }] : [];
  });
  const lines = [...groupBy(failed, ({ what, why }) => what + why).values()].map((own) => {
    const title = groupTitle(
      own.map(({ run }) => run.settings),
      designs,
    );
    return `${own[0].what} failed under ${title} (${plural(own.length, "run")}): ${own[0].why}`;
  });
  const stressed = typeof gaming === "string" ? [gaming] : (gaming?.failures ?? []);
  return [...lines, ...stressed.map((why) => `The search for gaming failed: ${why}`)];
}

/** One for each rule: a price that did not converge matters more than one that is merely high. */
function warningsOf({ runs }: ReviewPlan, { ends }: Findings): string[] {
  return [...groupBy(runs, ({ settings }) => settings.pricing)].flatMap(([pricing, own]) => {
    const all = [...new Set(own.flatMap((run) => (ends.get(run) as RunFigures | undefined)?.warnings ?? []))];
    const more = all.length > 1 ? " There were others." : "";
    return all.length > 0 ? `${capitalised(ruleTitle(pricing))}, ${all.find(isUnconverged) ?? all[0]}${more}` : [];
  });
}

function dataOf({ scenario, designs: [settings], spec: { burnIn }, random }: ReviewPlan): Review["data"] {
  const { name, description, currency, periodHours } = scenario;
  const { units, network } = dayMarket(scenario, settings, 1);
  return {
    ...{ name, description, currency, periodHours, random },
    units: units.length,
    owners: new Set(units.map(({ owner }) => owner)).size,
    buses: network?.buses.length ?? 0,
    days: settings.days - burnIn,
    firstDate: dayDate(scenario, settings, burnIn + 1),
    lastDate: dayDate(scenario, settings, settings.days),
    sha256: dataHash(scenario),
  };
}

type Stressed = GamingResult["designs"][number] | undefined;

const gamingRange = (own: Stressed): Range | undefined =>
  own && { value: own.gaming.gain, low: own.gaming.low, high: own.gaming.high };

function reviewed(
  { pricing, pricingOptions, payment, paymentOptions }: ReviewPlan["designs"][number],
  pairs: Pairs,
  baseline: Pairs | undefined,
  stressed: Stressed,
  sameMoney: number,
): Omit<ReviewedDesign, "differences" | "beatenBy"> {
  const { consumerPayment, ...read } = Object.fromEntries(
    Object.entries(READINGS).map(([field, reading]) => [field, rangeOver(pairs, reading)]),
  ) as Record<keyof typeof READINGS, Range | null>;
  const buyBack = stressed?.buyBackGain;
  const ranges = {
    ...read,
    buyBackGain: buyBack ? { value: buyBack.value, low: buyBack.low, high: buyBack.high } : null,
  };
  const answers = Object.fromEntries(Object.entries(ranges).map(([field, range]) => [field, range?.value ?? null]));
  const profits = <Value>(of: (range: Range) => Value) => ({
    profitByOwner: byName(pairs, "profitByOwner", (reading) => of(rangeOver(pairs, reading)!)),
    profitByTechnology: byName(pairs, "profitByTechnology", (reading) => of(rangeOver(pairs, reading)!)),
  });
  const changes = (field: "profitByOwner" | "profitByTechnology") =>
    byName(pairs, field, (reading) =>
      differenceOf(evidenceOf(pairs, reading), evidenceOf(baseline!, reading), sameMoney)!,
    );
  const [{ followed, seed }] = pairs[0];
  const base = baseline?.[0].find((pair) => pair.seed === seed)?.followed;
  const { gain, attack, owner, description } = stressed?.gaming ?? {};
  return {
    pricing,
    payment,
    consumerPayment: consumerPayment!,
    billParts: mapParts((part) => rangeOver(pairs, (pair) => billParts(pair.followed)[part])!.value),
    ...(answers as unknown as Answers),
    gaming: stressed
      ? { gain: gain!, attack: attack ?? null, owner: owner ?? null, description: description ?? null }
      : null,
    ...profits(({ value }) => value),
    ranges: { ...ranges, gaming: gamingRange(stressed) ?? null, ...profits((range) => range) },
    profitChanges: base ? { owner: changes("profitByOwner"), technology: changes("profitByTechnology") } : null,
    why:
      base && followed.trace
        ? { ...followed.trace, parts: mapParts((part) => billParts(followed)[part] - billParts(base)[part]) }
        : null,
    settings: { pricing, pricingOptions, payment, paymentOptions },
  };
}

/** Returns what makes the record, so that what never changes is worked out once. */
export function assembler(plan: ReviewPlan): (findings: Findings, finished: boolean) => Review {
  const { spec, designs: planned, runs, skipped, key } = plan;
  const data = dataOf(plan);
  return (findings, finished) => {
    const all = pairsByDesign(plan, findings);
    const have = [...planned.keys()].filter((d) => all[d][0].length > 0);
    const search = typeof findings.gaming === "object" ? findings.gaming : undefined;
    const shown = have.flatMap((d) => all[d][0].map(({ followed }) => followed));
    const ended = [...findings.ends.values()].filter((end) => typeof end === "object");
    const sameMoney = Math.max(HALF_CENT, SAME_BILL * Math.abs(shown[0]?.totals.productionCost ?? 0));
    const ranking = rank(
      have.map((d) => scoresOf(all[d], gamingRange(search?.designs[d]))),
      sameMoney,
    );
    const designs = have.map((d, k): ReviewedDesign => {
      const against = d > 0 && have[0] === 0;
      const winner = [...ranking.unbeaten.flat(), ...have.keys()].find((other) => ranking.beats(other, k));
      return {
        ...reviewed(planned[d], all[d], against ? all[0] : undefined, search?.designs[d], sameMoney),
        differences: against ? ranking.between(k, 0) : null,
        beatenBy: winner === undefined ? null : named(planned[have[winner]]),
      };
    });
    const most = (runs: readonly RunFigures[], read: (own: RunFigures) => number): number =>
      runs.reduce((largest, own) => Math.max(largest, read(own)), 0);
    const review: Omit<Review, "verdict"> = {
      ...REVIEW_FORMAT,
      finished,
      rulebook: planned[0].rulebook,
      baseline: named(planned[0]),
      designs,
      planned: planned.map(named),
      failures: failuresOf(plan, findings),
      skipped,
      warnings: [...learnerWarnings(ended, spec.burnIn), ...warningsOf(plan, findings)],
      prices: [...groupBy(have, (d) => planned[d].pricing)].flatMap(([pricing, [d]]) => {
        const profile = all[d][0][0].followed.prices;
        return profile ? [{ pricing, profile }] : [];
      }),
      data,
      gaps: {
        shown: most(shown, ({ statistics }) => statistics.widestGap),
        widest: most(ended, ({ statistics }) => Math.max(statistics.widestGap, statistics.balancingGap)),
        cost: most(shown, ({ breakdown }) => breakdown.gapCost),
      },
      stressedOwners: search?.owners ?? null,
      stressDays: plan.stressDays,
      spec,
      settings: runs[0].settings,
      command: commandOf(spec),
      build: buildName(),
      key,
    };
    return { ...review, verdict: finished ? verdictOf(review, ranking) : { sentences: [], designs: [], ties: [] } };
  };
}
