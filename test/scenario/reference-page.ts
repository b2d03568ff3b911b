// The reference page and the JSON Schema for editors, from the schema that validates.
import { z } from "zod";
import { settingsSchema } from "../../src/scenario/settings.js";
import { ACTUAL_HEADERS, DEMAND_HEADERS, RESERVE_HEADERS } from "../../src/scenario/readers/folder/demand.js";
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

function markdownTable(headers: readonly string[], rows: readonly (readonly string[])[]): string {
  const used = headers.map((_, k) => rows.some((row) => row[k] !== ""));
  const line = (cells: readonly string[]): string => `| ${cells.filter((_, k) => used[k]).join(" | ")} |`;
  return [headers, headers.map(() => "---"), ...rows].map(line).join("\n");
}

const properties = (schema: z.ZodType): [string, Json][] =>
  Object.entries(z.toJSONSchema(schema, { io: "input" }).properties!) as [string, Json][];

const choices = (json: Json): string => (json.enum ? ` One of ${json.enum.map(code).join(", ")}.` : "");

function fieldTable(schema: z.ZodObject): string {
  const rows = properties(schema).map(([key, json]) => {
    const { about, measure, fallback = "required", aliases = [], yamlOnly } = fieldInfo.get(schema.shape[key])!;
    const meaning = `${about}${choices(json)}${yamlOnly ? " Not a column." : ""}`;
    return [
      code(key),
      measure?.label ?? (json.type === "boolean" ? "yes or no" : ""),
      fallback,
      meaning,
      aliases.join(", "),
    ];
  });
  return markdownTable(["Name", "Unit", "Default", "Meaning", "Other headers"], rows);
}

function settingsTable(schema: z.ZodType): string {
  const rows = properties(schema).map(([key, json]) => [
    code(key),
    json.default === undefined
      ? ""
      : code(typeof json.default === "string" ? json.default : JSON.stringify(json.default)),
    `${json.description}${choices(json)}`,
  ]);
  return markdownTable(["Name", "Default", "Meaning"], rows);
}

export function referencePage(): string {
  const sheetNames = Object.entries(TABLE_NAMES).map(([key, names]) => [code(key), names.join(", ")]);
  const assignment = settingsSchema.shape.assignments.unwrap().element;
  return `# Scenario reference

Every key and column of a scenario. [Scenarios](scenarios.md) explains how they fit together. Money is in any one currency.

This page and \`scenarios/scenario.schema.json\` are made from the schema in \`src/scenario/readers/folder\`, by
\`npx vitest run test/scenario/reference.test.ts --update\`.

## The scenario file

${fieldTable(scenarioFileSchema)}

## Naming a table

A table is the path of its file, or these keys.

${fieldTable(tableSchema)}

In a workbook, or a folder with no scenario file, tables are found by the name of their sheet or file.

${markdownTable(["Table", "Sheet or file"], sheetNames)}

## Units

A row for each unit. Hours are rounded up to whole periods. A unit's costs add up: its curve, no-load cost and cost per
MWh, and all its heat at the day's fuel price.

${fieldTable(unitSchema)}

### Blocks

In a table they are numbered columns, where # is the block's number.

${fieldTable(blockSchema)}

### Points of a cost curve

In a table they are numbered columns: \`costCurve.1.mw\`, \`costCurve.1.costPerHour\`, \`costCurve.2.mw\` and so on.

${fieldTable(costPointSchema)}

### Starts

In a table they are numbered columns: \`startCosts.1.offHours\`, \`startCosts.1.cost\` and so on.

${fieldTable(startSchema)}

## Stores

${fieldTable(storeSchema)}

## Lines

${fieldTable(lineSchema)}

## Buses

${fieldTable(busSchema)}

## Series

A row for each period, with [time columns](scenarios.md#time) and these.

${markdownTable(
  ["Table", "Column", "Unit", "Meaning", "Other headers"],
  [
    ["`demand`", "`demandMw`", "MW", "Fixed load, as the mean over the period.", DEMAND_HEADERS.join(", ")],
    ["`demand`", "a bus's or zone's name", "MW", "Its part of demand.", "NAME demand, NAME load"],
    [
      "`demand` or `actualDemand`",
      "`actualDemandMw`",
      "MW",
      "Real-time load. Alone, it is the demand.",
      ACTUAL_HEADERS.join(", "),
    ],
    ["`demand` or `reserve`", "`reserveMw`", "MW", "Spinning reserve to hold.", RESERVE_HEADERS.join(", ")],
    ["`renewables`", "a unit's name", "MW", "The most that it can produce. The column makes it a renewable.", ""],
    ["`renewables`", "`NAME min`", "MW", "The least that it must produce. By default 0.", ""],
    ["`renewables`", "`NAME actual`", "MW", "What it turns out to have.", ""],
    ["`renewables` or `unitSeries`", "`NAME price`", "money per MWh", "A unit's costPerMwh.", "NAME cost"],
    ["`unitSeries`", "`NAME capacity`", "MW", "A thermal unit's or an import's capacity.", ""],
    ["`unitSeries`", "`NAME inflow`", "MW", "What flows into a reservoir.", ""],
    ["`bidSeries`", "a bid's name", "MW", "Its quantity.", ""],
    ["`bidSeries`", "`NAME value`", "money per MWh", "Its value.", ""],
  ],
)}

## Fuel prices

The table has a row for each date or numbered day, and a column for each fuel, in money per MMBtu. A list has these keys.

${fieldTable(fuelSchema)}

## Outages

A row for each outage or derate, with one beginning and one end. Every period that it touches counts.

${fieldTable(outageSchema)}

## Bids

A row for each block of price-sensitive load, which comes on top of fixed demand.

${fieldTable(bidSchema)}

## Settings

${settingsTable(settingsSchema)}

### Assignments

${settingsTable(assignment)}
`;
}
