// The reference page and the JSON Schema for editors, from the schema that validates.
// To write them again: npx vitest run test/scenario/reference.test.ts --update
import { z } from "zod";
import { settingsSchema } from "../../src/scenario/settings.js";
import { headerKey } from "../../src/scenario/tables/headers.js";
import { fieldInfo } from "../../src/scenario/readers/folder/field.js";
import {
  bidSchema,
  fuelSchema,
  outageSchema,
  scenarioFileSchema,
  TABLE_NAMES,
  tableSchema,
} from "../../src/scenario/readers/folder/schema.js";
import { busSchema, lineSchema, storeSchema } from "../../src/scenario/readers/folder/grid-schema.js";
import {
  blockSchema,
  costPointSchema,
  startSchema,
  unitSchema,
} from "../../src/scenario/readers/folder/unit-schema.js";

export function jsonSchema(): object {
  return { title: "Uplift Lab scenario", ...z.toJSONSchema(scenarioFileSchema, { io: "input", target: "draft-7" }) };
}

type Json = z.core.JSONSchema.JSONSchema;

const code = (text: unknown): string => `\`${text}\``;

const properties = (schema: z.ZodType): [string, Json][] =>
  Object.entries(z.toJSONSchema(schema, { io: "input" }).properties!) as [string, Json][];

const choices = (json: Json): string => (json.enum ? ` (${json.enum.map(code).join(", ")})` : "");

/** The page shows a few of a column's other headers. The JSON Schema has them all. */
const MOST_ALIASES = 2;

function fieldList(schema: z.ZodObject): string {
  const entries = properties(schema).map(([key, json]) => {
    const { about, measure, fallback, aliases = [], yamlOnly } = fieldInfo.get(schema.shape[key])!;
    const own = aliases.filter((alias) => !headerKey(key).startsWith(headerKey(alias))).slice(0, MOST_ALIASES);
    const names = [code(key), ...own.map((alias) => `_${alias}_`)].join(", ");
    const unit = measure?.label.includes("MMBtu") ? ` (${measure.label})` : "";
    const otherwise =
      fallback === undefined ? " Required." : /^(none|0|no|no limit)$/.test(fallback) ? "" : ` Default: ${fallback}.`;
    return `- ${names}${unit}${choices(json)}: ${about}${otherwise}${yamlOnly ? " YAML only." : ""}`;
  });
  return entries.join("\n");
}

function settingList(schema: z.ZodType): string {
  const shown = (value: unknown): string => (typeof value === "number" ? `${Number(value.toFixed(4))}` : `${value}`);
  const entries = properties(schema).map(([key, json]) => {
    const plain = json.default !== undefined && typeof json.default !== "object";
    const others = json.enum && { enum: json.enum.filter((choice) => choice !== json.default) };
    const or = others ? ` (or ${others.enum.map(code).join(", ")})` : "";
    return `- ${code(plain ? `${key}=${shown(json.default)}` : key)}${or}: ${json.description}`;
  });
  return entries.join("\n");
}

export function referencePage(): string {
  const otherNames = Object.values(TABLE_NAMES).flatMap(([name, ...others]) =>
    others.length > 0 ? `${code(name)} (${others.join(", ")})` : [],
  );
  return `# Scenario reference

Look up any key, column or setting here; [Scenarios](scenarios.md) explains how they fit together. For example,
\`minUpHours\` is a column of the units table, and \`Min run (h)\` is another header for it.

Names carry their unit of measure, and shares run from 0 to 1. Some other headers are in italics, and
\`scenario.schema.json\` lists them all. Where no default is given, it is 0, no, none or no limit.

## The scenario file

${fieldList(scenarioFileSchema)}

## Naming a table

A table is the path of its file, or these keys.

${fieldList(tableSchema)}

Without a scenario file, a sheet or file is named after its table: ${otherNames.join(", ")}, and so on.

## Units

A unit's costs add up: its curve or blocks, no-load cost, cost per MWh, and heat at its fuel's price.

${fieldList(unitSchema)}

In a table, lists are numbered columns, such as \`Block 1 MW\` or \`costCurve.2.costPerHour\`. A block has:

${fieldList(blockSchema)}

A point of a cost curve has:

${fieldList(costPointSchema)}

A start has:

${fieldList(startSchema)}

## Stores

${fieldList(storeSchema)}

## Lines

${fieldList(lineSchema)}

## Buses

${fieldList(busSchema)}

## Series

Each has [time columns](scenarios.md#time) and these, in MW or money per MWh.

- \`demand\`: \`demandMw\` (_load_), or a column for each bus or zone; also \`reserveMw\` and \`actualDemandMw\`.
- \`renewables\`: a unit's name for what it can produce; also \`NAME min\`, \`NAME actual\` and \`NAME price\`.
- \`unitSeries\`: \`NAME price\`, \`NAME capacity\`, and a store's \`NAME inflow\`.
- \`bidSeries\`: a bid's name for its quantity, and \`NAME value\`.

## Fuel prices

A table has a column for each fuel. A list has:

${fieldList(fuelSchema)}

## Outages

Each has one beginning and one end, and counts in every period that it touches.

${fieldList(outageSchema)}

## Bids

${fieldList(bidSchema)}

## Settings

Each is shown with its default, as \`--set\` takes it.

${settingList(settingsSchema)}

An assignment has:

${settingList(settingsSchema.shape.assignments.unwrap().element)}
`;
}
