// Reads a scenario as `uplift validate` does, and says what was understood.
import { basename, sep } from "node:path";
import { isInputError } from "../../base/input-error.js";
import { plural } from "../../base/plural.js";
import { sourceNotes } from "../../scenario/in-use.js";
import { overview, type Overview } from "../../scenario/overview.js";
import { resolveSettings } from "../../scenario/resolve.js";
import { scenarioWarnings } from "../../scenario/warnings.js";
import type { ScenarioCheck } from "../protocol.js";
import { rulesOf } from "../rules.js";
import { withoutFlags } from "../transport/refusal.js";
import { openSource, type Source } from "../../runs/source.js";

const amount = (value: number): string => value.toLocaleString("en-US", { maximumFractionDigits: 1 });

function factsOf(seen: Overview): ScenarioCheck["facts"] {
  const facts: (ScenarioCheck["facts"][number] | false)[] = [
    ["Days", `${seen.days}${seen.start ? `, from ${seen.start}` : ""}`],
    ["Periods in a day", `${seen.periods} of ${seen.periodMinutes} minutes`],
    ["Demand", `${amount(seen.lowestDemandMw)} to ${amount(seen.peakDemandMw)} MW`],
    ["Thermal units", `${seen.thermalUnits}, with ${amount(seen.thermalCapacityMw)} MW`],
    ["Renewables", String(seen.renewables)],
    seen.bids > 0 && ["Bids", String(seen.bids)],
    seen.stores > 0 && ["Stores", `${seen.stores}, with ${amount(seen.storageMwh)} MWh`],
    seen.buses > 1 && ["Network", `${seen.buses} buses, ${plural(seen.lines, "line")}, ${plural(seen.links, "link")}`],
    ["Owners", String(seen.owners)],
  ];
  return facts.filter((fact) => fact !== false);
}

export async function checkScenario(source: Source): Promise<ScenarioCheck> {
  // The reader knows the files by their own names.
  const local = (text: string): string => ("path" in source ? text.replaceAll(source.path + sep, "") : text);
  try {
    const { scenario, settings: given } = await openSource(source, {});
    const settings = resolveSettings(scenario, given);
    const own = { ...scenario.settings, ...given };
    return {
      problems: [],
      warnings: [...sourceNotes(scenario, settings), ...scenarioWarnings(scenario, settings)]
        .map(local)
        .map(withoutFlags),
      facts: factsOf(overview(scenario, settings)),
      rules: { ...rulesOf(own), rulebook: own.rulebook },
    };
  } catch (error) {
    if (!isInputError(error)) throw error;
    const problems = error.problems.map(({ file, message, remedy, place }) => ({
      place,
      remedy: remedy && withoutFlags(remedy),
      file: file && basename(file),
      message: local(message),
    }));
    return { problems, warnings: [], facts: [], rules: {} };
  }
}
