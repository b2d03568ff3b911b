// What stops a gain, in the sentences that the terminal and the report share.
import { plural } from "../../base/plural.js";
import type { Settings } from "../../scenario/settings.js";
import { listText } from "../report/wording.js";
import type { Finding, RuleTrial } from "./result.js";

const RULE_TITLES: Readonly<Partial<Record<keyof Settings, string>>> = {
  bandMw: "the tolerance band",
  makeWholeWindow: "netting make-whole over the day",
  realTime: "a real-time market",
  reserveSettlement: "paying only for awarded reserve",
  spillPerMwh: "a lower price on spilled energy",
  selfCommitted: "refusing make-whole to must-run offers",
  forcedLosses: "repaying forced losses",
  carriedOffers: "freezing carried offers",
  offerCapPerMwh: "the offer cap",
};

/** Such as "the offer cap (offerCapPerMwh=1000)". */
function ruleText({ settings }: RuleTrial): string {
  const mitigation =
    settings.mitigation === "conduct" ? "mitigation on conduct alone" : "mitigation on conduct and impact";
  const title = RULE_TITLES[Object.keys(settings)[0] as keyof Settings] ?? mitigation;
  return `${title} (${Object.entries(settings)
    .map((setting) => setting.join("="))
    .join(", ")})`;
}

/** Empty for a finding on which no rule was tried. */
export function stoppedText({ rules, gain, recheck }: Finding, write: (value: number) => string): string {
  if (!rules) return "";
  if (rules.length === 0) return "Every rule that could stop it is already on.";
  const removing = rules.filter(({ removes }) => removes);
  if (removing.length > 0) return `Removed by ${listText(removing.map(ruleText), "disjunction")}.`;
  const [best] = rules.toSorted((a, b) => a.gain - b.gain);
  const none = `No rule that is off removes it (${plural(rules.length, "rule")} tried).`;
  const halves = best.gain <= (recheck?.searchGain ?? gain) / 2;
  return halves ? `${none} It falls to ${write(best.gain)} with ${ruleText(best)}.` : none;
}

export const RULES_CAVEAT =
  "Each rule was switched on alone, against that very move. A smaller move may still pay, so search again with the rule on.";
