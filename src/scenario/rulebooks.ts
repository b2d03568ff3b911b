import type { Settings } from "./settings.js";

/** Each rulebook's defaults, where they are not the settings' own. The operator's are round numbers that copy no market. */
export const RULEBOOKS: Readonly<Record<Settings["rulebook"], Partial<Settings>>> = {
  paper: {},
  operator: {
    realTime: true,
    quickStartHours: 3,
    reserveSettlement: "awarded",
    minGain: 100,
    bandMw: 5,
    bandShare: 0.05,
    spillPerMwh: 250,
    selfCommitted: "ineligible",
    forcedLosses: "paid",
    carriedOffers: "frozen",
    offerCapPerMwh: 1000,
    mitigation: "conduct-impact",
  },
};
