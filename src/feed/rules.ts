// The settings that a form offers, in plain words, and what each rulebook makes of them.
import { RULEBOOKS } from "../scenario/rulebooks.js";
import { settingsSchema, type Settings, type SettingsInput } from "../scenario/settings.js";
import type { Rule, Rulebook } from "./protocol.js";

type Words = readonly [label: string, ...choices: (readonly [value: string | boolean, words: string])[]];

const GROUPS = {
  "Real time": {
    realTime: ["A difference from the dispatch is paid", [true, "the real-time price"], [false, "the day-ahead price"]],
    quickStartHours: ["A quick unit's minimum times, in hours"],
    reserveSettlement: ["A deviator's reserve counts", ["awarded", "up to its dispatch"], ["delivered", "in full"]],
    spillPerMwh: ["Cost of surplus energy, per MWh"],
  },
  Deviations: {
    minGain: ["Least gain for which a unit deviates"],
    bandMw: ["Tolerance band, in MW"],
    bandShare: ["Tolerance band, as a share of the dispatch"],
    overChargePerMwh: ["Charge for each MWh above the band"],
    underChargePerMwh: ["Charge for each MWh below the band"],
    regulationShare: ["Regulation, as a share of demand"],
  },
  "Side payments": {
    makeWholeWindow: [
      "Make-whole nets losses over",
      ["day", "the day"],
      ["run", "each stretch of running"],
      ["period", "each period alone"],
    ],
    selfCommitted: ["Must-run offers get make-whole", ["eligible", "yes"], ["ineligible", "no"]],
    forcedLosses: ["Amendments repay an unavoidable loss", ["paid", "yes"], ["unpaid", "no"]],
    carriedOffers: [
      "A unit held on from yesterday is repaid",
      ["frozen", "at most yesterday's offer"],
      ["free", "today's offer"],
    ],
  },
  Offers: {
    offerCapPerMwh: ["Cap on energy offers, per MWh"],
    mitigation: [
      "An offer far above cost is reset",
      ["conduct-impact", "if it moves prices or make-whole"],
      ["conduct", "always"],
      ["none", "never"],
    ],
  },
  Data: {
    network: ["Use the network, if the data has one", [true, "yes"], [false, "no"]],
    storage: ["Use the stores, if the data has any", [true, "yes"], [false, "no"]],
    windError: ["Wind's forecast error, as a share"],
    demandError: ["Demand's forecast error, as a share"],
  },
} as const satisfies Record<string, Partial<Record<keyof Settings, Words>>>;

export const RULES: readonly Rule[] = Object.entries(GROUPS).flatMap(([group, rules]) =>
  Object.entries<Words>(rules).map(([key, [label, ...choices]]) => ({
    key,
    label,
    group,
    ...(choices.length > 0 && { choices }),
  })),
);

/** Those of the settings that are rules. */
export function rulesOf(settings: SettingsInput): Rulebook["values"] {
  return Object.fromEntries(RULES.map(({ key }) => [key, (settings as Rulebook["values"])[key]]));
}

/** A run's settings hold its rulebook's defaults as if they were given, so another rulebook must replace them. */
export function rulesInPlaceOf(was?: Settings["rulebook"], now?: Settings["rulebook"]): SettingsInput {
  if (!was || !now || now === was) return {};
  const defaults = settingsSchema.parse(RULEBOOKS[now]);
  const keys = Object.keys({ ...RULEBOOKS[was], ...RULEBOOKS[now] }) as (keyof Settings)[];
  return Object.fromEntries(keys.map((key) => [key, defaults[key]]));
}

const SUMMARIES: Readonly<Record<Settings["rulebook"], string>> = {
  operator:
    "An operator's market. A unit that leaves its dispatch settles the difference at the real-time price, and offers are checked.",
  paper: "The paper's world. A unit is paid the day-ahead price for whatever it delivers, and nobody checks an offer.",
};

export const RULEBOOK_OPTIONS: readonly Rulebook[] = Object.entries(SUMMARIES).map(([name, summary]) => ({
  name,
  summary,
  values: rulesOf(settingsSchema.parse(RULEBOOKS[name as Settings["rulebook"]])),
}));
