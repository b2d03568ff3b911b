import { z } from "zod";
import { label } from "../../quantities.js";
import { MEASURES, type Measure } from "../../tables/measures.js";

/** What tables, the reference page and the JSON Schema need to know about a field beyond its type. */
export interface FieldInfo {
  readonly about: string;
  readonly measure?: Measure;
  /** What it is when left out, in words. */
  readonly fallback?: string;
  /** Other headers for its column. The measure may follow each. In a list's entry, # stands for its number. */
  readonly aliases?: readonly string[];
  /** The schema of a list's entries. In a table, each of their fields has a numbered column. */
  readonly entry?: z.ZodObject;
  /** A table gives it by other means. */
  readonly yamlOnly?: boolean;
}

export const fieldInfo = new WeakMap<z.core.$ZodType, FieldInfo>();

/** A field of a scenario file. It is optional if it has a `fallback`. */
export function field<Schema extends z.ZodType>(
  schema: Schema,
  info: FieldInfo & { fallback: string },
): z.ZodOptional<Schema>;
export function field<Schema extends z.ZodType>(schema: Schema, info: FieldInfo): Schema;
export function field(schema: z.ZodType, info: FieldInfo): z.ZodType {
  const { about, measure = MEASURES.none, fallback, aliases = [] } = info;
  const headers = aliases.length > 0 && `Other headers: ${aliases.join(", ")}.`;
  const text = [about, measure.label && `Unit: ${measure.label}.`, fallback && `Default: ${fallback}.`, headers];
  const described = (fallback ? schema.optional() : schema).describe(text.filter(Boolean).join(" "));
  fieldInfo.set(described, info);
  return described;
}

/** The plain field, from the parts that most of them have. */
export function optional<Schema extends z.ZodType>(
  schema: Schema,
  measure: Measure | undefined,
  fallback: string,
  about: string,
  aliases = "",
): z.ZodOptional<Schema> {
  return field(schema, { measure, fallback, about, aliases: aliases ? aliases.split(", ") : [] });
}

export function oneOrEach(value: z.ZodNumber): z.ZodUnion<readonly [z.ZodNumber, z.ZodArray<z.ZodNumber>]> {
  return z.union([value, z.array(value).min(1)]);
}

export const busField = optional(label, undefined, "none; required on a network", "Where it connects.", "bus id, node");

/** What a field's cell holds. */
export function cellKind(schema: z.core.$ZodType): "number" | "boolean" | "text" {
  if (schema instanceof z.ZodOptional) return cellKind(schema.unwrap());
  if (schema instanceof z.ZodUnion) return cellKind(schema.options[0]);
  return schema instanceof z.ZodNumber ? "number" : schema instanceof z.ZodBoolean ? "boolean" : "text";
}
