// What to say of an unknown column. Leaving out a cost, a limit or a time would give a wrong result with no warning.
import { nearestName } from "../../base/names.js";
import { show } from "../problems.js";
import { headerKey, type Term } from "./headers.js";

/** The first match wins. Each pattern is tried on a header's words. */
const SORTS = Object.entries({
  "a cost":
    /cost|price|kost|preis|co[uû]t|prix|precio|offer|\b(bid|fee|tax|[vf]? ?o ?m|[sl]?r?mc|usd|eur|gbp|hr|eff|eta)\b|\p{Sc}|heat|effici|wirkungs|fuel|co2|emission|carbon|opex|no ?load|penalt|value|loss/u,
  "a time":
    /time|zeit|hour|date|datum|durat|period|notif|\b(h|hrs?|minutes?|days?|m[uidn]?[udz]t|ut|dt|lead|delay|from|until|end|since|years?)\b/,
  "a limit":
    /min|max|limit|\bcap|ramp|rat(e|ing)|stable|power|leistung|output|avail|level|start|stop|shut|must|status|initial|outage|reserve|load|demand|energy|charg|flow|react|imped|suscept|\b([kmg]wh?|mva|p ?nom|s ?nom|msg|msl|[lh][so]l|[ms]el|soc|r[ud]|[lu]b|p u|up|down)\b|%/,
});

/** Words that mean the same, by the one that the columns' names use. */
const SYNONYMS: Record<string, string> = {
  ...{ minimum: "min", lower: "min", lowest: "min", maximum: "max", upper: "max", highest: "max" },
  ...{ generation: "output", gen: "output", power: "output", production: "output", nameplate: "capacity" },
  ...{ costs: "cost", price: "cost", startup: "start", uptime: "up", downtime: "down", on: "up", off: "down" },
  ...{ consumption: "demand", msg: "min", msl: "min", mut: "up", mdt: "down", eff: "efficiency" },
};

const plainWords = (header: string): string[] =>
  header
    .slice(0, 200)
    .replace(/(?<=[a-z])(?=[A-Z][a-z])/g, " ")
    .toLowerCase()
    .match(/\p{L}+\d*|\d+|\p{Sc}|%/gu) ?? [];

function wordsOf(header: string): Set<string> {
  const words = plainWords(header.replace(/[([].*/, "")).filter((word) => !/^(mwh?|per|of|hours?|\W)$/.test(word));
  return new Set(words.map((word) => (Object.hasOwn(SYNONYMS, word) ? SYNONYMS[word] : word)));
}

function sortOf(header: string): string | undefined {
  const text = plainWords(header).join(" ");
  return SORTS.find(([, pattern]) => pattern.test(text))?.[0];
}

const OPPOSITES = [
  ["min", "max"],
  ["up", "down"],
  ["hot", "cold"],
  ["charge", "discharge"],
].flatMap((pair) => [pair, pair.toReversed()]);

/** The share of their words that a header and a column's name must have in common. */
const LEAST_LIKENESS = 0.55;

/** The column that a header shares most of its words with, or is a misspelling of. */
function likeliest<Target>(header: string, terms: readonly Term<Target>[]): Term<Target> | undefined {
  const words = wordsOf(header);
  const possible = terms.filter(({ name }) => {
    const own = wordsOf(name);
    return !OPPOSITES.some(([one, other]) => words.has(one) && !words.has(other) && own.has(other) && !own.has(one));
  });
  const keys = possible.map(({ name }) => headerKey(name));
  const key = headerKey(header.replace(/[([].*/, ""));
  const misspelt = key.length > 3 ? possible[keys.indexOf(nearestName(key, keys) ?? "")] : undefined;
  const isCost = sortOf(header) === "a cost";
  let best = { score: misspelt ? 0.9 : LEAST_LIKENESS, term: misspelt };
  for (const term of possible) {
    const scores = [term.name, ...term.stems].map(wordsOf).map((own) => {
      const shared = [...own].filter((word) => words.has(word)).length;
      return (2 * shared) / (own.size + words.size) || 0;
    });
    const score = Math.max(...scores);
    if (score > best.score && (score === 1 || isCost === (sortOf(term.name) === "a cost"))) best = { score, term };
  }
  return best.term;
}

const MOST_NAMED = 12;

/** Numbers that play no part in a market. */
const HARMLESS =
  /temp|weather|humid|\b(lat|lon|lng|latitude|longitude|postcode|zip|id|code|year|built|vintage|age|kv|voltage)\b|commission|retire/;

/** A measure that no factor can convert: a share of something else, or a figure for each MW. */
export const isRelative = (header: string): boolean =>
  /%|(?<![a-z])(pct|percent|p\.?u)(?![a-z])|(\/|per[ _]?)[km]w(?!h)/i.test(header);

function renameAdvice<Target>(header: string, { name, measure }: Term<Target>, rename: string): string {
  const question = `Did you mean ${show(name)}${measure.label && `, in ${measure.label}`}?`;
  if (isRelative(header) && !measure.spellings.percent) return `${question} Convert its values to that, and rename it.`;
  if (measure.spellings[""] === undefined) return `${question} Write the measure in its header: (MW/h) or (MW/min).`;
  return `${question} ${rename}`;
}

/**
 * `terms` are the columns that the table could still have, and `set` words a renaming. `isLabel` says that the column
 * holds only words.
 */
export function unknownColumnAdvice<Target>(
  header: string,
  isLabel: boolean,
  terms: readonly Term<Target>[],
  set: (name: string, otherwise: string) => string,
): string {
  const plain = terms.filter(({ name }) => !/\.(?!1\.)\d+\.\w+$/.test(name));
  const isHarmless =
    HARMLESS.test(plainWords(header).join(" ")) && sortOf(header) !== "a cost" && !/[kmg]w/i.test(header);
  const sort = isHarmless ? undefined : sortOf(header);
  const guess = likeliest(
    header,
    sort === "a cost" && (!isLabel || /cost|price/i.test(header))
      ? plain.filter(({ measure }) => measure.label)
      : plain,
  );
  if (guess) return renameAdvice(header, guess, set(guess.name, "Rename it."));
  const isSeries = plain.some(({ measure }) => measure.spellings.mw && measure.spellings.mwh);
  if (isSeries && sort === "a time") return `Does it say when each row is? ${set("time", "Call it time.")}`;
  if (!isHarmless && !isLabel && sort !== "a cost" && plain.some(({ name }) => name === "demandMw"))
    return `Is it the demand, or a part of it? ${set("demandMw", "Rename it.")}`;
  const alike = plain.filter(({ name }) => plain.length <= MOST_NAMED || (sort && sortOf(name) === sort));
  const names = alike.slice(0, MOST_NAMED).map(({ name }) => name);
  const choices =
    names.length > 0 ? `The table also takes ${names.join(", ")}.` : "docs/scenario-reference.md lists the columns.";
  if (!sort && (isHarmless || isLabel))
    return `${choices} If it is none of them, leave it out. ${set("ignore", "Delete it.")}`;
  const what = sort ? `It looks like ${sort}` : "It may be a cost, a limit or a time";
  return `${what}, which would change the result. ${choices} Rename it, or count it in the column that it is part of. Anything else is not modelled, and cannot stay in the table.`;
}
