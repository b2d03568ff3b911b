// Matches headers to names, whatever their case, spacing and accents, but never whatever their unit.

/** A unit of measure: its name, and the factor for each way of writing it or a multiple of it. */
export interface Measure {
  readonly label: string;
  /** By `headerKey`. The empty spelling lets a header leave the unit out. */
  readonly spellings: Readonly<Record<string, number>>;
}

const perHour = (prefix: string): Record<string, number> =>
  Object.fromEntries(["h", "hr", "hour"].map((hour) => [`${prefix}per${hour}`, 1]));

export const MEASURES = {
  none: { label: "", spellings: { "": 1 } },
  mw: { label: "MW", spellings: { "": 1, mw: 1, kw: 1e-3, gw: 1e3 } },
  mwh: { label: "MWh", spellings: { "": 1, mwh: 1, kwh: 1e-3, gwh: 1e3 } },
  // Ramps are quoted per minute as often as per hour, so the header has to say which.
  ramp: { label: "MW per hour", spellings: { ...perHour("mw"), mwpermin: 60, mwperminute: 60 } },
  hours: { label: "hours", spellings: { "": 1, h: 1, hr: 1, hrs: 1, hour: 1, hours: 1, minutes: 1 / 60 } },
  perMwh: { label: "money per MWh", spellings: { "": 1, permwh: 1, mwh: 1, perkwh: 1e3, centperkwh: 10 } },
  perHour: { label: "money per hour", spellings: { "": 1, h: 1, ...perHour("") } },
  perStart: { label: "money per start", spellings: { "": 1, perstart: 1 } },
  heatRate: { label: "MMBtu per MWh", spellings: { "": 1, mmbtupermwh: 1, btuperkwh: 1e-3 } },
  heatPerHour: { label: "MMBtu per hour", spellings: { "": 1, ...perHour(""), ...perHour("mmbtu") } },
  heatPerStart: { label: "MMBtu per start", spellings: { "": 1, mmbtu: 1, perstart: 1, mmbtuperstart: 1 } },
  fuelPrice: { label: "money per MMBtu", spellings: { "": 1, permmbtu: 1 } },
  share: { label: "share, 0 to 1", spellings: { "": 1, percent: 0.01, pct: 0.01 } },
} as const satisfies Record<string, Measure>;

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
}

/** The headers that a table may have. */
export class Vocabulary<Target> {
  private readonly exact = new Map<string, Match<Target>>();
  /** Null where two targets have one key. */
  private readonly byKey = new Map<string, Match<Target> | null>();
  private readonly stems = new Map<Target, string>();
  /** One name for each target, to suggest. */
  readonly names: string[] = [];

  /** `name` stands for the target as it is. Each of `stems` does when the measure follows it. */
  add(target: Target, name: string, stems: readonly string[] = [], measure: Measure = MEASURES.none): this {
    this.names.push(name);
    if (stems.length > 0) this.stems.set(target, stems[0]);
    this.exact.set(name, { target, factor: 1 });
    const put = (key: string, factor: number): void => {
      const taken = this.byKey.get(key);
      if (key !== "") this.byKey.set(key, taken === undefined || taken?.target === target ? { target, factor } : null);
    };
    put(headerKey(name), 1);
    for (const stem of stems.map(headerKey)) {
      for (const [spelling, factor] of Object.entries(measure.spellings)) {
        put(stem + spelling, factor);
        if (spelling !== "") put(`${stem}in${spelling}`, factor);
      }
    }
    return this;
  }

  match(header: string): Match<Target> | undefined {
    return this.exact.get(header) ?? this.byKey.get(headerKey(header)) ?? undefined;
  }

  /** The name that would convert a column from the measure in its `header`, where `match` does not. */
  convertingName(header: string, { target, factor }: Match<Target>): string | undefined {
    const [stem, measure] = [this.stems.get(target), /[([][^([]*$|(?<![a-z])[kg]w$/i.exec(header)?.[0]];
    const name = `${stem} ${measure}`;
    const other = stem && measure ? this.match(name) : undefined;
    return other?.target === target && other.factor !== factor ? name : undefined;
  }
}
