// Matches headers to names, whatever their case, spacing and accents, but never whatever their unit.
import { MEASURES, type Measure } from "./measures.js";

const CURRENCY = /\p{Sc}|(?<![a-z])(?:usd|eur|gbp|chf|aud|cad|nzd|us\$)(?![a-z])/giu;

/** The cent sign is no currency but a hundredth of one, so it stays, as a word. */
export function withoutCurrency(text: string): string {
  return text.replace(/[¢￠]/g, "cent").replace(CURRENCY, "");
}

/** "Start-up Cost ($/start)" and "startupCostPerStart" have the same key. "G1-1" and "G11" do not. */
export function headerKey(header: string): string {
  if (/^\d+(\.0+|(\.\d+)?e\+\d+)$/i.test(header)) return String(Number(header));
  return withoutCurrency(header)
    .normalize("NFKD")
    .toLowerCase()
    .replaceAll("/", "per")
    .replaceAll("%", "percent")
    .replace(/(?<=\d)[^\p{L}\p{N}]+(?=\d)/gu, "·")
    .replace(/[^\p{L}\p{N}·]/gu, "");
}

export interface Match<Target> {
  readonly target: Target;
  /** Converts the column's values to the target's unit. */
  readonly factor: number;
  /** The measure that the header gives, if any. */
  readonly spelling: string;
}

/** A column that a table may have. */
export interface Term<Target> {
  readonly target: Target;
  readonly name: string;
  readonly stems: readonly string[];
  readonly measure: Measure;
}

const LONGEST_SPELLING = 20;

/** The parts of a header that may be its measure: what it has in brackets, and its last words. */
function measuresIn(header: string): string[] {
  const words = header.slice(-60).split(/[\s_,]+/);
  const ends = words.slice(1).map((_, k) => words.slice(k + 1).join(" "));
  return [...(header.match(/(?<=[([])[^()[\]]*/g) ?? []), ...ends, ...(header.match(/[kMG]Wh?$/) ?? [])];
}

/** The headers that a table may have. */
export class Vocabulary<Target> {
  readonly terms = new Map<Target, Term<Target>>();
  private readonly exact = new Map<string, Target>();
  /** Null where two targets have one key. */
  private readonly byName = new Map<string, Target | null>();
  private readonly byStem = new Map<string, Term<Target>[]>();

  /** `name` stands for the target as it is. Each of `stems` does when the measure follows it. */
  add(target: Target, name: string, stems: readonly string[] = [], measure: Measure = MEASURES.none): this {
    const term = { target, name, stems, measure };
    const key = headerKey(name);
    this.terms.set(target, term);
    this.exact.set(name, target);
    this.byName.set(key, this.byName.has(key) && this.byName.get(key) !== target ? null : target);
    for (const stem of stems.map(headerKey)) {
      if (!this.byStem.has(stem)) this.byStem.set(stem, []);
      this.byStem.get(stem)!.push(term);
    }
    return this;
  }

  match(header: string): Match<Target> | undefined {
    // An export may name its area after the measure, as in "Load [MW] - BZN|DE".
    const key = headerKey(header.replace(/(?<=\]) - .*/, ""));
    const named = this.exact.has(header) ? this.exact.get(header) : key === "" ? null : this.byName.get(key);
    if (named === null) return undefined;
    const found: Match<Target>[] = [];
    for (let cut = key.length; cut >= Math.max(0, key.length - LONGEST_SPELLING); cut--) {
      const spelling = key.slice(cut).replace(/^in(?=.)/, "");
      for (const { target, measure } of this.byStem.get(key.slice(0, cut)) ?? []) {
        if (Object.hasOwn(measure.spellings, spelling))
          found.push({ target, spelling, factor: measure.spellings[spelling] });
      }
    }
    if (named !== undefined)
      return found.find(({ target }) => target === named) ?? { target: named, factor: 1, spelling: "" };
    return found.every(({ target }) => target === found[0].target) ? found[0] : undefined;
  }

  /** The match of a renamed column in the measure of its own `header`, if that is one of its target's. */
  inMeasureOf(header: string, { target }: Match<Target>): Match<Target> | undefined {
    const { spellings } = this.terms.get(target)!.measure;
    const spelling = measuresIn(header)
      .map((text) => headerKey(text.replace(/^in /, "")))
      .find((key) => key !== "" && Object.hasOwn(spellings, key));
    return spelling === undefined ? undefined : { target, spelling, factor: spellings[spelling] };
  }
}
