// Which amendment suits the fleet. They all cost the same under one rule, so only the other questions part them.
import { ruleTitle } from "../report/designs.js";
import { capitalised, listText, moneyWriter, withRange } from "../report/wording.js";
import { isSame } from "../resolved.js";
import { isAmendment, paymentsTitle } from "./groups.js";
import { resolvedOn, type Ranking } from "./ranking.js";
import type { Criterion, Review } from "./record.js";
import { wholePercent } from "./tables.js";

type Found = Pick<Review, "designs" | "data">;

/** `own` are places among the designs: the amendments of one rule that no other of its amendments beats. */
function adviceOn({ designs, data }: Found, ranking: Ranking, own: readonly number[]): string {
  const money = moneyWriter(data.currency);
  const title = (places: readonly number[]): string =>
    paymentsTitle(
      places.map((k) => designs[k]),
      designs,
    );
  const kept = (k: number): string | null =>
    designs[k].ranges.keptUnderNoise && withRange(designs[k].ranges.keptUnderNoise, wholePercent);
  const paid = (k: number): string => withRange(designs[k].ranges.paidToDeviatorsUnderDrift!, money);
  if (own.every((k) => Object.values(ranking.between(k, own[0])).every(isSame))) {
    const figures =
      kept(own[0]) && `, as honest units keep ${kept(own[0])} of what is due and deviators collect ${paid(own[0])}`;
    return `${title(own)} suits the fleet best${figures ?? ""}`;
  }
  const leadersOn = (criterion: Criterion): number[] => {
    const noWorse = (a: number, b: number): boolean =>
      isSame(ranking.between(a, b)[criterion]) || resolvedOn(ranking.between(a, b), "lower").includes(criterion);
    const leaders = own.filter((a) => own.every((b) => noWorse(a, b)));
    return leaders.length < own.length ? leaders : [];
  };
  const [honest, strict] = [leadersOn("keptUnderNoise"), leadersOn("paidToDeviatorsUnderDrift")];
  const ends = [
    honest.length > 0 &&
      kept(honest[0]) &&
      `${title(honest)} leaves honest units nearest to what is due, at ${kept(honest[0])}`,
    strict.length > 0 && `${title(strict)} pays deviators least, at ${paid(strict[0])}`,
  ].filter(Boolean);
  const names = listText(own.map((k) => designs[k].payment));
  return `the choice of amendment lies between ${names}${ends.length > 0 ? `: ${ends.join(", while ")}` : ", and none of them beats another"}`;
}

/** Under the first of the `rules` that has an unbeaten amendment, or else the first that has any. */
export function amendmentSentence(review: Found, ranking: Ranking, rules: readonly string[]): string | false {
  const { designs } = review;
  const tried = [...designs.keys()].filter((k) => isAmendment(designs[k].payment));
  if (tried.length === 0) return false;
  const useful = ranking.unbeaten.filter((tie) => tie.every((k) => tried.includes(k))).flat();
  const under = (places: readonly number[]): string | undefined =>
    rules.find((rule) => places.some((k) => designs[k].pricing === rule));
  const pricing = under(useful) ?? under(tried)!;
  const rivals = tried.filter((k) => designs[k].pricing === pricing);
  const own = rivals.filter((k) => rivals.every((other) => !ranking.beats(other, k)));
  const advice = own.length > 0 && `at ${ruleTitle(pricing)}, ${adviceOn(review, ranking, own)}`;
  if (useful.length > 0) return advice && `${capitalised(advice)}.`;
  const wanted = advice && own.length < rivals.length ? `; but if one is wanted ${advice}` : "";
  return `This fleet needs no amendment, as each is beaten or ties with a design that has none${wanted}.`;
}
