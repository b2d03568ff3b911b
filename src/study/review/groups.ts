// Designs that the brief treats together, and their names.
import { groupBy } from "../../base/group-by.js";
import { payments } from "../../payments/table.js";
import { paymentTitle, ruleTitle, type MarketDesign } from "../report/designs.js";
import { HALF_CENT, listText } from "../report/wording.js";
import type { Review, ReviewedDesign } from "./record.js";

/** Whether it is one of the built-in amendments, which all pay a follower the same and leave it nothing to gain. */
export function isAmendment(payment: string): boolean {
  return payments.entries.some(({ name, amendment }) => amendment && name === payment);
}

export function sameDesign(a: MarketDesign, b: MarketDesign): boolean {
  return a.pricing === b.pricing && a.payment === b.payment;
}

export function designsIn({ designs }: Pick<Review, "designs">, wanted: readonly MarketDesign[]): ReviewedDesign[] {
  return designs.filter((design) => wanted.some((other) => sameDesign(design, other)));
}

/** Those that have one rule and, on every dispatch, one bill. */
export function byBill(designs: readonly ReviewedDesign[]): ReviewedDesign[][] {
  const groups: ReviewedDesign[][] = [];
  for (const design of designs) {
    const alike = ([{ pricing, consumerPayment }]: ReviewedDesign[]): boolean =>
      pricing === design.pricing &&
      (["value", "low", "high"] as const).every(
        (end) => Math.abs(consumerPayment[end] - design.consumerPayment[end]) <= HALF_CENT,
      );
    const group = groups.find(alike);
    if (group) group.push(design);
    else groups.push([design]);
  }
  return groups;
}

/** Such as "make-whole or the hull or linear amendment". `all` are the review's designs. */
export function paymentsTitle(group: readonly MarketDesign[], all: readonly MarketDesign[]): string {
  const names = [...new Set(group.map(({ payment }) => payment))];
  const tried = [...new Set(all.map(({ payment }) => payment))];
  if (names.length > 2 && names.length === tried.length) return "any of the payments";
  const [amendments, every] = [names.filter(isAmendment), tried.filter(isAmendment)];
  const left = every.filter((name) => !amendments.includes(name));
  const amended =
    amendments.length > 2 && left.length < Math.min(3, amendments.length)
      ? `any amendment${every.length < payments.entries.filter(({ amendment }) => amendment).length ? " tried" : ""}${left.length > 0 ? ` but ${listText(left)}` : ""}`
      : `the ${listText(amendments, "disjunction")} amendment`;
  const others = names.filter((name) => !isAmendment(name)).map(paymentTitle);
  return listText([...others, ...(amendments.length > 0 ? [amended] : [])], "disjunction");
}

/** One title for each set of rules that have the same payments in the group. */
export function groupTitles(group: readonly MarketDesign[], all: readonly MarketDesign[]): string[] {
  const byRule = [...groupBy(group, ({ pricing }) => pricing).values()];
  return [...groupBy(byRule, (own) => paymentsTitle(own, all))].map(([paid, rules]) => {
    const titles = rules.map(([{ pricing }]) => ruleTitle(pricing));
    return `${listText(titles, "disjunction")} with ${paid}`;
  });
}

export function groupTitle(group: readonly MarketDesign[], all: readonly MarketDesign[]): string {
  return groupTitles(group, all).join(", or ");
}
