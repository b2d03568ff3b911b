// What real time, rehearsal, control error, the network and stores each add to a week of RTS-GMLC.
import { sum } from "../src/market/schedule.js";
import type { StoreUnit } from "../src/market/unit.js";
import { scenarioInUse } from "../src/scenario/in-use.js";
import { loadScenario } from "../src/scenario/load.js";
import type { Scenario } from "../src/scenario/scenario.js";
import type { SettingsInput } from "../src/scenario/settings.js";
import { runToEnd } from "../src/simulation/simulate.js";
import { printHeader, printRow } from "./table.js";

interface Case {
  readonly label: string;
  readonly settings: SettingsInput;
  readonly scenario?: Scenario;
  /** The most that it should take, over the same week under the paper's rules with followers. */
  readonly budget?: number;
}

const WEEKS = ["2020-07-01", "2020-01-01"];

/** The fleet with stores of 5 to 54 MW and 1 to 6 hours, no two alike. */
function withStores(source: Scenario, count: number): Scenario {
  const scenario = scenarioInUse(source, {});
  const stores = Array.from({ length: count }, (_, k): StoreUnit => {
    const [mw, efficiency] = [5 + k, 0.86 + 0.002 * ((7 * k) % count)];
    const capacityMwh = mw * (1 + (k % 6));
    return {
      kind: "store",
      name: `Store ${k + 1}`,
      owner: `Store ${k + 1}`,
      technology: "battery",
      periodHours: scenario.periodHours,
      maxChargeMw: mw,
      maxDischargeMw: mw,
      capacityMwh,
      openingMwh: capacityMwh / 2,
      endMinimumMwh: capacityMwh / 2,
      chargeEfficiency: efficiency,
      dischargeEfficiency: efficiency,
      dischargeCostPerMwh: k % 4,
      holdsReserve: false,
    };
  });
  return { ...scenario, units: [...scenario.units, ...stores] };
}

export async function run({ quick }: { quick: boolean }): Promise<void> {
  const source = await loadScenario("../shared/data/rts-gmlc");
  const cases: Case[] = [
    { label: "Followers, under the paper's rules", settings: {} },
    { label: "Real wind", settings: { rulebook: "operator" }, budget: 2.5 },
    {
      label: "Rehearsing agents, no payment",
      settings: { rulebook: "operator", actuals: false, strategy: "rational", payment: "none" },
      budget: 10,
    },
    { label: "Control error", settings: { strategy: "noisy" }, budget: 1.5 },
    { label: "The network", settings: { network: true } },
    { label: "The battery", settings: { storage: true }, budget: 1.3 },
    { label: "50 different stores", settings: {}, scenario: withStores(source, 50), budget: 3 },
  ];
  // The first week of a process pays for compiling.
  await runToEnd(source, { start: WEEKS[0], days: quick ? 1 : 7, rulebook: "operator" });
  const weeks = quick ? WEEKS.slice(0, 1) : WEEKS;
  printHeader("Case", ...weeks.map((start) => `From ${start}, s`), "Ratio", "Budget", "Widest gap", "In real time");
  let base: number | undefined;
  for (const { label, settings, scenario = source, budget } of cases) {
    const seconds: number[] = [];
    const gaps = [0, 0];
    for (const start of weeks) {
      const began = performance.now();
      const carry = (await runToEnd(scenario, { start, days: quick ? 1 : 7, strategy: "follow", ...settings }))!;
      seconds.push((performance.now() - began) / 1000);
      [carry.widestGap, carry.widestBalancingGap ?? 0].forEach((gap, k) => (gaps[k] = Math.max(gaps[k], gap)));
    }
    base ??= sum(seconds);
    const times = [...seconds, sum(seconds) / base].map((figure) => figure.toFixed(2));
    printRow(label, ...times, budget ?? "", ...gaps.map((gap) => `${(100 * gap).toFixed(2)}%`));
  }
}
