import type { Command } from "commander";
import { importScenario } from "../../scenario/import.js";
import { plain, printJson } from "../print.js";

export function register(command: Command): void {
  command
    .description(
      "Convert a pglib-uc file or an RTS-GMLC folder to a scenario folder of CSV tables, and say what was scaled or left out. Nothing is overwritten.",
    )
    .argument("<source>", "a pglib-uc JSON file, or the folder that holds RTS_Data")
    .argument("<folder>", "where to write the scenario")
    .option("--json", "print one JSON document")
    .action(async (source: string, folder: string, flags: { readonly json?: boolean }) => {
      const { scenario, files, remarks } = await importScenario(source, folder);
      const [units, periods] = [scenario.units.length, scenario.demandMw.length];
      if (flags.json) return printJson({ folder, files, units, periods, remarks });
      console.log(plain(`Wrote ${files.join(", ")} in ${folder}: ${units} units over ${periods} periods.`));
      for (const remark of remarks) console.log(plain(`- ${remark}`));
    });
}
