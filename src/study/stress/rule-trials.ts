// Which rule of the operator's rulebook takes a gain away. Each is switched on alone, and the move is played again.
import { RULEBOOKS } from "../../scenario/rulebooks.js";
import type { RunSettings, Settings } from "../../scenario/settings.js";
import { gainOf, leastGainOf } from "./gain.js";
import type { Candidate } from "./owner-search.js";
import { play, type TestMarket } from "./play.js";
import type { RuleTrial } from "./result.js";

/** A rule removes a gain if it leaves no more than this share of it. */
const REMOVED_SHARE = 0.01;

/** These mean nothing to an attacker. */
const NOT_RULES: readonly string[] = ["minGain", "quickStartHours"];

const { bandMw, bandShare, ...OTHERS } = RULEBOOKS.operator;

const RULES: readonly Partial<Settings>[] = [
  { bandMw, bandShare },
  { makeWholeWindow: "day" },
  ...Object.entries(OTHERS).flatMap(([key, value]) => (NOT_RULES.includes(key) ? [] : [{ [key]: value }])),
  { mitigation: "conduct" },
];

/** The design's gap is the search's, so that most rules find their clearings already made. */
export async function tryRules(market: TestMarket, design: RunSettings, candidate: Candidate): Promise<RuleTrial[]> {
  const { attack, owner, move, truthful, attacked } = candidate;
  const matters = (rule: Partial<Settings>): boolean =>
    Object.entries(rule).some(([key, value]) => design[key as keyof Settings] !== value) &&
    (rule.spillPerMwh === undefined || truthful.spilledMwh + attacked.spilledMwh > 0);
  const trials: RuleTrial[] = [];
  for (const settings of RULES.filter(matters)) {
    const ruled = [{ ...design, ...settings }];
    const [[without], [within]] = [await play(market, ruled, owner), await play(market, ruled, owner, move)];
    const gain = gainOf(attack, { truthful: without, attacked: within });
    trials.push({ settings, gain, removes: gain <= Math.max(leastGainOf(truthful), REMOVED_SHARE * candidate.gain) });
  }
  return trials;
}
