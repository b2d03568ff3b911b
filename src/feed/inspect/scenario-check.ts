// Reads a scenario as `uplift validate` does, and says what was understood.
import { basename, sep } from "node:path";
import { isInputError } from "../../base/input-error.js";
import { resolveSettings } from "../../scenario/resolve.js";
import { scenarioWarnings } from "../../scenario/warnings.js";
import type { ScenarioCheck } from "../protocol.js";
import { rulesOf } from "../rules.js";
import { openSource, type Source } from "../../runs/source.js";

export async function checkScenario(source: Source): Promise<ScenarioCheck> {
  // The reader knows the files by their own names.
  const local = (text: string): string => ("path" in source ? text.replaceAll(source.path + sep, "") : text);
  try {
    const { scenario, settings: given } = await openSource(source, {});
    const settings = resolveSettings(scenario, given);
    const own = { ...scenario.settings, ...given };
    return {
      problems: [],
      warnings: [...scenario.notes, ...scenarioWarnings(scenario, settings)].map(local),
      facts: [["Days", String(settings.days)]],
      rules: { ...rulesOf(own), rulebook: own.rulebook },
    };
  } catch (error) {
    if (!isInputError(error)) throw error;
    const problems = error.problems.map(({ file, message, ...rest }) => ({
      ...rest,
      file: file && basename(file),
      message: local(message),
    }));
    return { problems, warnings: [], facts: [], rules: {} };
  }
}
