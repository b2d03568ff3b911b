import type { Command } from "commander";
import { InputError } from "../../base/input-error.js";
import { importScenario } from "../../scenario/import.js";
import { settingsFromFlags } from "../flags.js";
import { plain, printJson } from "../print.js";

const PART_KEYS = ["network", "storage", "actuals", "unsupported"];

export function register(command: Command): void {
  command
    .description(
      "Convert another tool's file or folder to a scenario folder of CSV tables, and say what was scaled or left out. Nothing is overwritten.",
    )
    .argument("<source>", "a pglib-uc, UnitCommitment.jl or MATPOWER file, or a PyPSA or RTS-GMLC folder")
    .argument("<folder>", "where to write the scenario")
    .option("--set <key=value>", `one of ${PART_KEYS.join(", ")}; may be repeated`, (text, all: string[] = []) => [
      ...all,
      text,
    ])
    .option("--json", "print one JSON document")
    .action(async (source: string, folder: string, flags: { readonly json?: boolean }) => {
      const settings = settingsFromFlags(flags);
      const other = Object.keys(settings).find((key) => !PART_KEYS.includes(key));
      if (other) {
        const remedy = "Add it to the settings of the new scenario.yaml.";
        throw new InputError({ place: `--set ${other}`, message: "does not change what is imported", remedy });
      }
      const { scenario, files, remarks } = await importScenario(source, folder, settings);
      const [units, periods] = [scenario.units.length, scenario.demandMw.length];
      if (flags.json) return printJson({ folder, files, units, periods, remarks });
      console.log(plain(`Wrote ${files.join(", ")} in ${folder}: ${units} units over ${periods} periods.`));
      for (const remark of remarks) console.log(plain(`- ${remark}`));
    });
}
