/** What the trade calls each pricing rule, in lower case. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  marginal: ["lmp", "smp", "system-marginal-price", "restricted"],
  "convex-hull": ["chp", "ch", "minimum-uplift", "exact-elmp", "elmp"],
  ip: ["integer-programming", "o'neill", "oneill"],
  relaxed: ["integer-relaxation", "dispatchable", "elmp"],
  "relaxed-online": ["approximate-elmp", "aelmp", "elmp"],
  "fast-start": ["fsp", "approximate-elmp", "aelmp", "elmp"],
  "average-incremental": ["aic", "average-incremental-cost"],
  "min-make-whole": ["minimal-make-whole", "mmwp"],
  "average-cost": ["ac"],
  join: [],
  "zero-sum": ["mzu", "minimum-zero-sum-uplift"],
  "pay-as-bid": ["pab", "discriminatory"],
};

/** The built-in rules that a name may mean, whatever its case and spacing. */
export function ruleNamesFor(name: string): string[] {
  const plain = name
    .toLowerCase()
    .replace(/[\s_]+/g, "-")
    .replace(/-pricing$/, "");
  return Object.keys(OTHER_NAMES).filter((rule) => rule === plain || OTHER_NAMES[rule].includes(plain));
}

/** Our name for the one rule that `name` means. Any other name is left as it is. */
export function ownRuleName(name: string): string {
  const meant = ruleNamesFor(name);
  return meant.length === 1 ? meant[0] : name;
}
