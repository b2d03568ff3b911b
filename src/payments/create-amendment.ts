import { InputError } from "../base/input-error.js";
import { builtIn, pluginOptions } from "../base/plugin.js";
import type { Schedule } from "../market/schedule.js";
import { publishAmendment } from "./support/amendment.js";
import { generalForm } from "./support/general-form.js";
import { givenPosition, givenSchedule, type UnitDispatch } from "./support/given-position.js";
import type { PublishedPayment } from "./payment.js";
import type { Position } from "./position.js";
import { payments } from "./table.js";

export interface Amendment {
  /** N(x), repair included. */
  at(schedule: Schedule): number;
  /** The part of the lost opportunity that the family alone leaves. */
  readonly repair: number;
  readonly lostOpportunity: number;
  readonly maxProfit: number;
}

/** A published payment as a caller sees it. */
export function asAmendment(place: Position, published: PublishedPayment): Amendment {
  return {
    at(schedule) {
      const { uplift, amendment } = published.at(givenSchedule(place.offer, schedule, place.model.periods, "schedule"));
      return uplift + amendment;
    },
    repair: published.repair ?? 0,
    lostOpportunity: place.lostOpportunity,
    maxProfit: place.maxProfit,
  };
}

/** One unit's revenue amendment of the named family. */
export async function createAmendment(request: UnitDispatch & { readonly family: string }): Promise<Amendment> {
  const entries = payments.entries.filter(({ amendment }) => amendment);
  const family = builtIn({ ...payments, kind: "amendment family", entries }, request.family);
  const place = await givenPosition(request);
  if (family.needsLinearRevenue && place.revenue.withinBand) {
    const fitting = entries.filter(({ needsLinearRevenue }) => !needsLinearRevenue).map(({ name }) => name);
    throw new InputError({
      place: "revenue.withinBand",
      message: `the family "${family.name}" needs revenue that is linear in the schedule`,
      remedy: `Use one of: ${fitting.join(", ")}.`,
    });
  }
  return asAmendment(place, family.publish(place, pluginOptions(family, {}, "family")));
}

/** Proposition 6's general form (24). It meets (2)-(4) for any `gamma` that is never negative. */
export async function createGeneralAmendment(
  request: UnitDispatch & { readonly gamma: (schedule: Schedule) => number },
): Promise<Amendment> {
  const { gamma } = request;
  if (typeof gamma !== "function")
    throw new InputError({ place: "gamma", message: "is not a function", remedy: "Give a function of a schedule." });
  const place = await givenPosition(request);
  const family = generalForm(place, (schedule) => {
    const value = gamma(schedule);
    if (typeof value === "number" && value >= 0) return value;
    const message = `is ${value} at ${JSON.stringify(schedule)}`;
    throw new InputError({ place: "gamma", message, remedy: "Return 0 or more at every feasible schedule." });
  });
  return asAmendment(
    place,
    publishAmendment(place, () => family),
  );
}
