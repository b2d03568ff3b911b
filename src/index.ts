// The library's whole public surface. A program written against it keeps working in every later release.

// The market
export { checkSchedule, scheduleCost, type Violation } from "./market/check.js";
export { InputError, type Problem } from "./base/input-error.js";
export type { Flows, Market } from "./market/market.js";
export type { Bus, Line, Link, Network } from "./market/network.js";
export { pricesAt, type Prices, type Schedule } from "./market/schedule.js";
export type { DemandBid, RenewableUnit, StoreUnit, ThermalUnit, Unit } from "./market/unit.js";

// Reading, clearing and running
export { openRun, type StoredRun } from "./runs/open.js";
export { loadScenario } from "./scenario/load.js";
export { readCase } from "./scenario/readers/pglib.js";
export type { Scenario } from "./scenario/scenario.js";
export type { SettingsInput } from "./scenario/settings.js";
export { clearCase, type ClearedCase } from "./settlement/clear-case.js";
export { loadDayInputs, type DayInputs, type Opening } from "./simulation/day-inputs.js";
export type { Carry, DayResult, RunEvent, UnitDay } from "./simulation/events.js";
export { runDay } from "./simulation/run-day.js";
export { simulate } from "./simulation/simulate.js";
export type { Breakdown, Totals } from "./simulation/totals.js";

// Stress tests
export type { Finding, StressResult } from "./study/stress/result.js";
export { stress, type StressOptions } from "./study/stress/run-stress.js";
export type { StressSpec } from "./study/stress/spec.js";

// The paper
export { analyseConstraints, type ConstraintAnalysis } from "./paper/analyse-constraints.js";
export { closedForms, type ClosedForms, type OnePeriod } from "./paper/closed-forms.js";
export { explainUnitDay, type Explanation } from "./paper/explain.js";
export type { RedundantConstraint } from "./paper/user-constraints.js";
export { verifyDay, type DayCheck } from "./paper/verify.js";
export { createAmendment, createGeneralAmendment, type Amendment } from "./payments/create-amendment.js";
export type { UnitDispatch } from "./payments/support/given-position.js";

// For writing a pricing rule, a payment or a strategy
export type { Strategy } from "../agents/strategy.js";
export type { Choice } from "./market/choice.js";
export type { Pricing, PricingInput, PricingRule } from "./pricing/rule.js";
export type { Payment, PublishedPayment, SidePayment } from "./payments/payment.js";
export type { Position } from "./payments/position.js";

// Studies
export type { StudyResult } from "./study/compare/result.js";
export { runStudy as compare, type StudyOptions } from "./study/compare/run-study.js";
export type { StudyInput } from "./study/compare/study.js";
export type { Review } from "./study/review/record.js";
export { review, type ReviewOptions } from "./study/review/run-review.js";
export type { ReviewInput } from "./study/review/spec.js";
