import type { Command } from "commander";
import { InputError } from "../../base/input-error.js";
import { writeNewFolder } from "../../scenario/readers/folder/new-folder.js";
import type { TableKey } from "../../scenario/readers/folder/schema.js";
import { filesAround, starterFiles } from "../../scenario/readers/folder/starter.js";
import { plain } from "../print.js";

export function register(command: Command): void {
  command
    .description(
      "Write a scenario folder: a working example to edit or, with --units and --demand, one around copies of your own CSV or .xlsx tables. Nothing is overwritten.",
    )
    .argument("[folder]", "where to write it", "my-scenario")
    .option("--units <file>", "your fleet: a row for each unit, with at least a name, a capacity and a cost")
    .option("--demand <file>", "your load: a row for each period")
    .option("--reserve <file>", "the reserve to hold in each period")
    .option("--renewables <file>", "what each renewable can produce in each period")
    .option("--fuel-prices <file>", "each fuel's price by day")
    .option("--outages <file>", "scheduled outages and derates")
    .option("--stores <file>", "batteries and reservoirs: a row for each")
    .option("--lines <file>", "lines and links: a row for each, with the buses at its ends")
    .option("--buses <file>", "a row for each bus, with its share of load")
    .option("--unit-series <file>", "units' prices and capacities, and stores' inflows, in each period")
    .action(async (folder: string, tables: Partial<Record<TableKey, string>>) => {
      const own = Object.keys(tables).length > 0;
      for (const key of own ? (["units", "demand"] as const) : []) {
        const remedy = "Give both --units and --demand, or no table for an example.";
        if (!tables[key]) throw new InputError({ place: `--${key}`, message: "is missing", remedy });
      }
      const files = await writeNewFolder(folder, own ? await filesAround(folder, tables) : await starterFiles());
      console.log(plain(`Wrote ${files.join(", ")} in ${folder}.`));
      console.log(`Check the folder with "uplift validate", then use it with "uplift run" or "uplift compare".`);
    });
}
