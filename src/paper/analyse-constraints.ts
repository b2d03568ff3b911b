// Sections III and IV and the appendix, for constraints of the user's own.
import { dot, sameSchedule, sum, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { publishAmendment } from "../payments/support/amendment.js";
import { asAmendment, type Amendment } from "../payments/create-amendment.js";
import { generalForm, lossAt } from "../payments/support/general-form.js";
import { givenPosition, type UnitDispatch } from "../payments/support/given-position.js";
import type { Position } from "../payments/position.js";
import { maximiseMultipliers, type Cut, type Multipliers } from "./multipliers.js";
import { UserConstraints, type RedundantConstraint, type Scaled } from "./user-constraints.js";
import { money } from "./wording.js";

export interface ConstraintResult {
  readonly name: string;
  /** -rho at the dispatch. */
  readonly slack: number;
  /** Proposition 7: alone, it may have any multiplier from 0 to this. Infinity if rho is 0 at every schedule. */
  readonly maxMultiplier: number;
  /** The schedule that would earn more than P+ at any larger one. */
  readonly limitedBy: Schedule | null;
  /** Its part of a solution of (14)-(15). The solution need not be unique. */
  readonly multiplier: number;
  /** Whether its redundancy and its range are proved, and not only searched for. */
  readonly proved: boolean;
}

export interface NotRedundant {
  readonly redundant: false;
  /** For each constraint found broken, a feasible schedule at which rho is positive. */
  readonly broken: readonly { readonly name: string; readonly rho: number; readonly schedule: Schedule }[];
}

export interface Redundant {
  readonly redundant: true;
  /** False if any result rests on a search. Ranges may then be too wide, and the uplift left too small. */
  readonly proved: boolean;
  readonly constraints: readonly ConstraintResult[];
  readonly lostOpportunity: number;
  readonly upliftLeft: number;
  readonly reason: "none-left" | "no-slack" | "too-weak" | "conflict";
  readonly explanation: string;
  /** The schedules that already earn P+ at the multipliers, and so stop them from paying more. */
  readonly blockedBy: readonly Schedule[];
  /** Repaired by (19). It is capped as in (24), so it meets (2)-(4) even where a search missed something. */
  readonly amendment: Amendment;
}

export type ConstraintAnalysis = Redundant | NotRedundant;

function slacksAt(constraints: readonly Scaled[], schedule: Schedule): number[] {
  return constraints.map(({ slack }) => Math.max(0, slack(schedule)));
}

function maximise(
  position: Position,
  all: UserConstraints,
  some: readonly Scaled[],
  gains: number[],
  bound: Schedule,
): Multipliers {
  const cut = (schedule: Schedule): Cut => ({
    schedule,
    slacks: slacksAt(some, schedule),
    loss: lossAt(position, schedule),
  });
  return maximiseMultipliers(gains, [cut(bound), cut(position.preferred)], (weights) =>
    cut(all.best(some, weights, true)),
  );
}

function range(
  position: Position,
  all: UserConstraints,
  one: Scaled,
): Pick<ConstraintResult, "maxMultiplier" | "limitedBy"> {
  const slackest = all.best([one], [1], false);
  if (one.slack(slackest) <= one.tolerance) return { maxMultiplier: Infinity, limitedBy: null };
  const { values, binding } = maximise(position, all, [one], [1], slackest);
  return { maxMultiplier: values[0] / one.scale, limitedBy: binding[0]?.schedule ?? position.preferred };
}

function why(
  lost: number,
  left: number,
  results: readonly ConstraintResult[],
): Pick<Redundant, "reason" | "explanation"> {
  if (left === 0) return { reason: "none-left", explanation: "No uplift is left: (17) and (18) both hold." };
  const slack = results.filter((result) => result.slack > 0);
  const alone = sum(slack.map((result) => result.slack * result.maxMultiplier));
  const stays = `${money(left)} of ${money(lost)} is left as uplift.`;
  if (slack.length === 0) {
    const explanation = `${stays} Every constraint binds at the dispatch, so none pays anything there (Proposition 5, (20)).`;
    return { reason: "no-slack", explanation };
  }
  if (alone < lost - TOLERANCE_MONEY) {
    const explanation = `${stays} Even with each multiplier at its own maximum, the constraints would pay only ${money(alone)} at the dispatch (Proposition 10).`;
    return { reason: "too-weak", explanation };
  }
  const explanation = `${stays} At their own maxima the multipliers would pay ${money(alone)}, but they cannot be that large together: another schedule reaches the maximum profit before the dispatch does (Proposition 5, (23)).`;
  return { reason: "conflict", explanation };
}

/**
 * Checks that each rho(x) <= 0 on the unit's feasible set, and finds the multipliers that leave the least uplift. This is
 * exact for linear constraints. For a function it is a search from `seed`, and the result says so.
 */
export async function analyseConstraints(
  request: UnitDispatch & { readonly constraints: readonly RedundantConstraint[]; readonly seed?: number },
): Promise<ConstraintAnalysis> {
  const position = await givenPosition(request);
  const { dispatch, lostOpportunity } = position;
  const all = new UserConstraints(position, request.constraints, request.seed ?? 1);
  const { scaled } = all;
  const broken = scaled.flatMap((one) => {
    const schedule = all.best([one], [-1], false);
    const slack = one.slack(schedule);
    return slack < -one.tolerance ? [{ name: one.name, rho: -slack * one.scale, schedule }] : [];
  });
  if (broken.length > 0) return { redundant: false, broken };

  const gains = slacksAt(scaled, dispatch).map((slack, k) => (slack > scaled[k].tolerance ? slack : 0));
  const ranges = scaled.map((one) => range(position, all, one));
  const { values, binding } = maximise(position, all, scaled, gains, dispatch);
  const constraints = scaled.map((one, k) => ({
    name: one.name,
    slack: gains[k] * one.scale,
    ...ranges[k],
    multiplier: values[k] / one.scale,
    proved: all.provable([one]),
  }));
  const left = lostOpportunity - dot(values, gains);
  const upliftLeft = left > TOLERANCE_MONEY ? left : 0;
  const proved = all.provable(scaled);
  const { reason, explanation } = why(lostOpportunity, upliftLeft, constraints);
  const family = { ...generalForm(position, (x) => dot(values, slacksAt(scaled, x))), repair: upliftLeft };
  return {
    redundant: true,
    proved,
    constraints,
    lostOpportunity,
    upliftLeft,
    reason,
    explanation: proved ? explanation : `${explanation} This rests on a search, and is no proof.`,
    blockedBy:
      upliftLeft === 0 ? [] : binding.map(({ schedule }) => schedule).filter((x) => !sameSchedule(x, dispatch)),
    amendment: asAmendment(
      position,
      publishAmendment(position, () => family),
    ),
  };
}
