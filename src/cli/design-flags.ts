import type { Command } from "commander";
import { strategies } from "../../agents/table.js";
import { pricingRules } from "../pricing/table.js";
import { payments } from "../payments/table.js";
import { namesOf } from "./flags.js";

/** One pricing rule, one payment and one strategy. */
export function addDesignFlags(command: Command): Command {
  return command
    .option("--pricing <rule>", `${namesOf(pricingRules)}, or a module's path (default: marginal)`)
    .option("--payment <payment>", `${namesOf(payments)}, or a module's path (default: make-whole)`)
    .option("--strategy <strategy>", `${namesOf(strategies)}, or a module's path (default: rational)`);
}
