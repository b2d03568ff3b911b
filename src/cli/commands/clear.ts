import type { Command } from "commander";
import { fixed } from "../../base/fixed.js";
import { InputError, isInputError } from "../../base/input-error.js";
import { startThread } from "../../base/thread.js";
import { sliceMarket, type Market } from "../../market/market.js";
import { sum } from "../../market/schedule.js";
import { pricingRules } from "../../pricing/table.js";
import type { SolveReport } from "../../runs/run-thread.js";
import { dayMarket } from "../../scenario/days.js";
import { resolveSettings } from "../../scenario/resolve.js";
import { readJson } from "../../scenario/json.js";
import { loadScenario } from "../../scenario/load.js";
import { parseCase } from "../../scenario/readers/pglib.js";
import { isScenarioJson } from "../../scenario/readers/scenario-json.js";
import type { ClearedCase } from "../../settlement/clear-case.js";
import { GAP_HELP, listFlag, namesOf, numberFlag, settingsFromFlags, wholeFlag } from "../flags.js";
import { interruptible } from "../interrupt.js";
import { gapText, note, printJson, table, warn } from "../print.js";
import { solveProgress } from "../progress.js";

interface Flags {
  readonly periods?: number;
  readonly gap?: number;
  readonly pricing: string[];
  readonly json?: boolean;
}

/** A pglib-uc file is one horizon. Any other source gives its first day. */
async function readMarket(source: string, periods: number | undefined): Promise<Market> {
  const json = /\.json$/i.test(source) ? await readJson(source) : undefined;
  if (json === undefined || isScenarioJson(json)) {
    const scenario = await loadScenario(source);
    scenario.notes.forEach(note);
    return dayMarket(scenario, resolveSettings(scenario, { periods, days: 1, lookAheadPeriods: 0 }), 1);
  }
  const market = parseCase(json, source);
  const length = market.demandMw.length;
  if (periods !== undefined && periods > length) {
    throw new InputError({
      file: source,
      place: "--periods",
      message: `${periods} is more than the case's ${length}`,
      remedy: `Give at most ${length}.`,
    });
  }
  return sliceMarket(market, 0, periods ?? length);
}

function summary(market: Market, cleared: ClearedCase): string {
  const rules = Object.entries(cleared.pricing);
  const schedules = market.units.filter(({ kind }) => kind === "thermal").map(({ name }) => cleared.schedules[name]);
  const hasReserve = sum(market.reserveMw) > 0;
  const overview = [
    ["Cost", fixed(cleared.cost)],
    ["Lower bound", fixed(cleared.lowerBound)],
    ["Gap", gapText(cleared.gap)],
    ...(market.units.some(({ kind }) => kind === "bid")
      ? [
          ["Value of bids served", fixed(cleared.bidValue)],
          ["Welfare", fixed(cleared.welfare)],
        ]
      : []),
  ];
  const optional = (value: number | null): string => (value === null ? "-" : fixed(value));
  const measures = [
    ["Rule", "Lost opportunity", "Local lost opp.", "Make-whole", "Dual value", "Dual gap"],
    ...rules.map(([name, rule]) => [
      name,
      fixed(rule.lostOpportunity),
      fixed(rule.localLostOpportunity),
      fixed(rule.makeWhole),
      optional(rule.dualValue),
      optional(rule.dualGap),
    ]),
  ];
  const periods = [
    ["Period", "Demand MW", "Units on", ...rules.flatMap(([name]) => (hasReserve ? [name, "reserve"] : [name]))],
    ...market.demandMw.map((mw, t) => [
      String(t + 1),
      fixed(mw, 1),
      String(sum(schedules.map(({ on }) => on[t]))),
      ...rules.flatMap(([, { prices }]) =>
        (hasReserve ? [prices.energy[t], prices.reserve[t]] : [prices.energy[t]]).map((price) => fixed(price, 4)),
      ),
    ]),
  ];
  const caveat =
    cleared.gap > 0
      ? [
          `Better clearing could save up to ${fixed(cleared.cost - cleared.lowerBound)}, and convex-hull lost opportunity would fall by as much.\nOther rules' figures can move by more. Use --gap to tighten it.`,
        ]
      : [];
  return [table(overview), table(measures), ...caveat, `Prices per MWh\n${table(periods, 0)}`].join("\n\n");
}

export function register(command: Command): void {
  command
    .description("Clear one horizon at least cost, with no scarcity allowed, and price that dispatch under each rule.")
    .argument("<case>", "a pglib-uc JSON file, or any other source for its first day")
    .option("--periods <n>", "keep the first N periods", wholeFlag(1))
    .option("--gap <share>", GAP_HELP, numberFlag)
    .option("--pricing <a,b>", `any of ${namesOf(pricingRules)}, or modules' paths`, listFlag, ["marginal"])
    .option("--json", "print one JSON document, with every unit's schedule and profit")
    .action(async (source: string, flags: Flags) => {
      const { gap } = settingsFromFlags({ gap: flags.gap });
      const market = await readMarket(source, flags.periods);
      const line = solveProgress("Clearing");
      const job = { market, options: { gap, pricing: flags.pricing } };
      const thread = startThread<SolveReport, ClearedCase>("src/cli/clear-worker.js", job, line.hear);
      const { result: cleared } = await interruptible(thread, () => "Stopped.")
        .catch((error: unknown) => {
          if (!isInputError(error) || !error.problems[0].place?.startsWith("period")) throw error;
          throw new InputError({ ...error.problems[0], file: source });
        })
        .finally(line.close);
      for (const rule of Object.values(cleared.pricing)) rule.warnings.forEach(warn);
      if (flags.json) printJson(cleared);
      else console.log(summary(market, cleared));
    });
}
