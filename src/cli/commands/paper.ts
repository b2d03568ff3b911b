import type { Command } from "commander";
import { fixed } from "../../base/fixed.js";
import { FORMULA_ERRATA } from "../../paper/errata.js";
import { sectionEight, type Figure } from "../../paper/section-eight.js";
import { printJson, table } from "../print.js";

const MARKS = { agrees: "", erratum: "erratum", differs: "DIFFERS" };

function summary(figures: readonly Figure[]): string {
  const demands = [...new Set(figures.map(({ demandMw }) => demandMw))].map((demand) =>
    table([
      [`Demand ${demand}`, "Printed", "Computed", ""],
      ...figures
        .filter(({ demandMw }) => demandMw === demand)
        .map(({ what, printed, computed, status }) => [what, String(printed), fixed(computed, 4), MARKS[status]]),
    ]),
  );
  const count = (status: Figure["status"]): number => figures.filter((figure) => figure.status === status).length;
  return [
    'V. Borokhov, "Utilizing the Redundant Constraints for the Uplift Payment Elimination", Section VIII.\nIn a formula, k is the figure, g the output and u the status.',
    ...demands,
    `Of ${figures.length} figures, ${count("agrees")} agree to the printed decimals, ${count("erratum")} are errata, and ${count("differs")} differ otherwise.`,
    "Errata in the formulas, read from a scanned text:",
    ...FORMULA_ERRATA.map(
      ({ where, printed, correct, why }) => `${where}\n  printed  ${printed}\n  correct  ${correct}\n  ${why}`,
    ),
  ].join("\n\n");
}

export function register(command: Command): void {
  command
    .description("Recompute the paper's Section VIII, and print it beside the printed figures with the errata marked.")
    .option("--json", "print one JSON document")
    .action(async (flags: { json?: boolean }) => {
      const figures = await sectionEight();
      if (flags.json) printJson({ figures, errata: FORMULA_ERRATA });
      else console.log(summary(figures));
      if (figures.some(({ status }) => status === "differs")) process.exitCode = 1;
    });
}
