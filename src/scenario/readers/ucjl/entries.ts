// The entries of a UnitCommitment.jl instance. A key that no reader asks for is one that is not modelled.
import { z } from "zod";
import { isRecord } from "../../json.js";
import { pathText, show, type Path } from "../../problems.js";
import { finite, seriesOf } from "../../quantities.js";
import type { Draft, Place } from "../draft.js";

const series = z.union([
  finite,
  z.array(z.unknown()).pipe(seriesOf(finite.min(-1e300).max(1e300)) as never),
]) as z.ZodType<number | number[]>;

export class Entry {
  private readonly asked = new Set<string>();
  readonly place: Place;

  constructor(
    readonly draft: Draft,
    private readonly file: string,
    private readonly path: Path,
    private readonly given: Readonly<Record<string, unknown>>,
  ) {
    this.place = this.at();
  }

  get name(): string {
    return String(this.path.at(-1));
  }

  private at(...keys: Path): Place {
    return { file: this.file, place: pathText([...this.path, ...keys]) };
  }

  has(key: string): boolean {
    return Object.hasOwn(this.given, key) && this.given[key] !== null;
  }

  fail(key: string, message: string, remedy: string): void {
    this.draft.problems.add({ ...this.at(key), message, remedy });
  }

  /** `why` follows the key's name. */
  unsupported(key: string, why = "is not modelled"): void {
    const [group, name] = this.path as string[];
    this.draft.unsupported({ file: this.file, place: group }, `${show(key)} ${why}`, name);
  }

  /** Nothing if it is faulty, which is reported. Null counts as absent. */
  read<Value>(key: string, schema: z.ZodType<Value>, fallback?: Value): Value | undefined {
    this.asked.add(key);
    if (!this.has(key) && fallback !== undefined) return fallback;
    return this.draft.problems.parse(schema, this.has(key) ? this.given[key] : undefined, (path) =>
      this.at(key, ...path),
    );
  }

  number(key: string, fallback?: number): number {
    return this.read(key, finite, fallback) ?? NaN;
  }

  text(key: string, fallback?: string): string {
    return this.read(key, z.string(), fallback) ?? "";
  }

  private checked(key: string, value: number | number[] | undefined): number | readonly number[] {
    if (!Array.isArray(value) || value.length === this.draft.periods) return value ?? NaN;
    this.fail(key, `has ${value.length} values for ${this.draft.periods} periods`, "Give one for each time step.");
    return NaN;
  }

  /** One number, or one for each period. */
  series(key: string, fallback?: number): readonly number[] {
    return this.draft.series(this.checked(key, this.read(key, series, fallback)));
  }

  private steady<Value>(key: string, value: Value | readonly Value[]): Value {
    if (!Array.isArray(value)) return value as Value;
    if (value.some((own) => own !== value[0])) this.unsupported(key, "changing after the first period is not modelled");
    return value[0];
  }

  /** What the format lets change with time, but the market does not. */
  constant(key: string, fallback?: number): number {
    return this.steady(key, this.checked(key, this.read(key, series, fallback)));
  }

  constants(key: string): number[] {
    return (this.read(key, z.array(series).min(1)) ?? []).map((value) => this.steady(key, this.checked(key, value)));
  }

  flag(key: string, fallback: boolean): boolean {
    return this.steady(key, this.read(key, z.union([z.boolean(), z.array(z.boolean()).min(1)]), fallback) ?? fallback);
  }

  /** These have no bearing on the market. */
  skip(...keys: string[]): void {
    for (const key of keys) this.asked.add(key);
  }

  /** Reads an object that this one holds, if it does. */
  inner(key: string, read: (entry: Entry) => void): void {
    const given = this.read(
      key,
      z.custom<Record<string, unknown>>(isRecord, "is not a set of keys\nWrite it as an object."),
      {},
    );
    if (!given) return;
    const entry = new Entry(this.draft, this.file, [...this.path, key], given);
    read(entry);
    entry.close();
  }

  keys(): string[] {
    return Object.keys(this.given).filter((key) => this.has(key));
  }

  /** Reads each named entry of a section. */
  each(key: string, read: (entry: Entry) => void): void {
    this.inner(key, (section) => section.keys().forEach((name) => section.inner(name, read)));
  }

  close(): void {
    const isEmpty = (value: unknown): boolean => typeof value === "object" && Object.keys(value!).length === 0;
    for (const key of this.keys()) if (!this.asked.has(key) && !isEmpty(this.given[key])) this.unsupported(key);
  }
}
