import type { Command } from "commander";
import { fixed } from "../../base/fixed.js";
import { isInputError } from "../../base/input-error.js";
import { findPlugin } from "../../base/plugin.js";
import { dayMarket } from "../../scenario/days.js";
import { resolveSettings } from "../../scenario/resolve.js";
import { readSource } from "../../scenario/load.js";
import { sourceNotes } from "../../scenario/in-use.js";
import { overview, type Overview } from "../../scenario/overview.js";
import { scenarioWarnings } from "../../scenario/warnings.js";
import { loadDesign } from "../../simulation/design.js";
import { DESIGN_TABLES } from "../../study/compare/study.js";
import { plural } from "../../base/plural.js";
import { addDesignFlags } from "../design-flags.js";
import { addSettingsFlags, settingsFromFlags } from "../flags.js";
import { plain, printJson, table, warn } from "../print.js";

/** Of a longer merit order, only this many units are printed from each end. */
const MOST_AT_AN_END = 100;

function meritTable({ meritOrder }: Overview): string {
  const hours = (value: number): string => String(Number(value.toFixed(2)));
  const rows = meritOrder.map((unit) => [
    unit.name,
    fixed(unit.costPerMwh, 2),
    ...[unit.minMw, unit.capacityMw, unit.cumulativeMw].map((mw) => fixed(mw, 1)),
    ...(unit.initialOn === null
      ? ["", "", ""]
      : [
          fixed(unit.startCost, 0),
          `${hours(unit.minUpHours)}/${hours(unit.minDownHours)}`,
          unit.initialOn ? "on" : "off",
        ]),
  ]);
  const headers = ["Unit", "Cost/MWh", "Min MW", "Max MW", "Cumulative MW", "Cold start", "Up/down h", "Begins"];
  const hidden = rows.length - 2 * MOST_AT_AN_END;
  if (hidden > 1)
    rows.splice(
      MOST_AT_AN_END,
      hidden,
      headers.map((_, k) => (k === 0 ? `(${hidden} more, in --json)` : "")),
    );
  const title = "Merit order on day 1, by cost at full output with fuel and no-load. Series are given as their means.";
  return rows.length === 0 ? "" : `\n\n${title}\n\n${table([headers, ...rows])}`;
}

function summary(seen: Overview, warnings: number): string {
  const rows = [
    ["Days", `${seen.days}${seen.start ? `, from ${seen.start}` : ""}`],
    ...(seen.firstInstant ? [["First period", seen.firstInstant]] : []),
    ["Periods in a day", `${seen.periods} of ${seen.periodMinutes} minutes`],
    ["Thermal units", `${seen.thermalUnits}, with ${fixed(seen.thermalCapacityMw, 1)} MW`],
    ["Renewables", String(seen.renewables)],
    ...(seen.bids > 0 ? [["Bids", String(seen.bids)]] : []),
    ...(seen.stores > 0 ? [["Stores", `${seen.stores}, with ${fixed(seen.storageMwh, 1)} MWh`]] : []),
    ...(seen.buses > 1
      ? [["Network", `${seen.buses} buses, ${plural(seen.lines, "line")}, ${plural(seen.links, "link")}`]]
      : []),
    ["Owners", String(seen.owners)],
    ["Demand", `${fixed(seen.lowestDemandMw, 1)} to ${fixed(seen.peakDemandMw, 1)} MW`],
    [
      "Design",
      `${seen.rulebook} rulebook, ${seen.pricing} pricing, ${seen.payment} payment, ${seen.strategy} strategy`,
    ],
  ];
  const caveat = warnings === 0 ? "" : `, with ${plural(warnings, "warning")}`;
  return `${plain(seen.name)} is valid${caveat}.\n\n${table(rows, 2)}${meritTable(seen)}`;
}

async function validate(source: string, flags: { readonly json?: boolean }): Promise<void> {
  const overrides = settingsFromFlags(flags);
  const { scenario } = await readSource(source, (kind, name) => findPlugin(DESIGN_TABLES[kind], name));
  const settings = resolveSettings(scenario, overrides);
  await loadDesign(settings, dayMarket(scenario, settings, 1).units);
  const warnings = [...sourceNotes(scenario, settings), ...scenarioWarnings(scenario, settings)];
  const seen = overview(scenario, settings);
  warnings.forEach(warn);
  if (flags.json) printJson({ valid: true, problems: [], warnings, scenario: seen });
  else console.log(summary(seen, warnings.length));
}

export function register(command: Command): void {
  command
    .description("List all of a source's problems, warn of likely mistakes, and show what was understood.")
    .argument("<source>", "a shipped scenario, a scenario file, folder or workbook, or another tool's file or folder");
  addSettingsFlags(addDesignFlags(command))
    .option("--json", "print one JSON document, whether or not the source is valid")
    .action((source: string, flags: { readonly json?: boolean }) =>
      validate(source, flags).catch((error: unknown) => {
        if (flags.json && isInputError(error)) printJson({ valid: false, problems: error.problems, warnings: [] });
        throw error;
      }),
    );
}
