import { once } from "node:events";
import type { Command } from "commander";
import { InputError } from "../../base/input-error.js";
import { nameRemedy } from "../../base/names.js";
import { exportCsv } from "../../runs/export.js";
import { openRun } from "../../runs/open.js";
import { EXPORT_TABLES, type TableName } from "../../runs/tables.js";
import { warn } from "../print.js";
import { progress } from "../progress.js";

const NAMES = Object.keys(EXPORT_TABLES);

export function register(command: Command): void {
  command
    .description("Write one table of a stored run to standard output, as CSV in UTF-8.")
    .argument("<dir>", "a folder that uplift run --out wrote")
    .option("--table <name>", NAMES.join(", "), "days")
    .option("--bom", "begin with a byte-order mark, which Excel needs to show accents")
    .action(async (dir: string, { table, bom }: { table: string; bom?: boolean }) => {
      if (!NAMES.includes(table))
        throw new InputError({
          place: "--table",
          message: `unknown table "${table}"`,
          remedy: nameRemedy(table, NAMES),
        });
      const run = openRun(dir);
      if (!run.finished) warn(`${dir} is unfinished: it has ${run.days} of ${run.settings.days} days`);
      const { stdout } = process;
      const line = stdout.isTTY ? undefined : progress();
      let day = 0;
      try {
        for (const piece of exportCsv(run, table as TableName)) {
          if (!stdout.write(bom && day === 0 ? `\uFEFF${piece}` : piece)) await once(stdout, "drain");
          line?.show(`Day ${day} of ${run.days}`);
          day++;
        }
      } finally {
        line?.done();
      }
    });
}
