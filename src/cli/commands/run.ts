import type { Command } from "commander";
import { resolveSettings } from "../../scenario/days.js";
import { loadScenario } from "../../scenario/load.js";
import { runToEnd } from "../../simulation/simulate.js";
import { addDesignFlags, addSettingsFlags, settingsFromFlags } from "../flags.js";
import { note, printJson, warn } from "../print.js";
import { progress } from "../progress.js";
import { runSummary } from "../run-summary.js";

export function register(command: Command): void {
  addSettingsFlags(addDesignFlags(command))
    .description("Simulate a market day after day: offer, clear, price, decide, balance and settle.")
    .argument(
      "<source>",
      "a shipped scenario's name, a scenario file or folder, a pglib-uc file, or an RTS-GMLC folder",
    )
    .option("--json", "print one JSON document")
    .action(async (source: string, flags: { json?: boolean }) => {
      const overrides = settingsFromFlags(flags);
      const scenario = await loadScenario(source);
      const settings = resolveSettings(scenario, overrides);
      scenario.notes.forEach(note);
      const line = progress();
      const carry = (await runToEnd(scenario, settings, {
        onDay({ day, pricing }) {
          for (const warning of pricing.warnings) warn(`day ${day}: ${warning}`);
          line.show(`Day ${day} of ${settings.days}`);
        },
      }).finally(line.done))!;
      if (flags.json)
        printJson({ days: carry.day, totals: carry.totals, breakdown: carry.breakdown, widestGap: carry.widestGap });
      else console.log(runSummary(scenario.name, settings, carry));
    });
}
