// What to say of an unknown column. Leaving out a cost, a limit or a time would give a wrong result with no warning.
import { nearestName } from "../../base/names.js";
import { show } from "../problems.js";
import { headerKey, type Term } from "./headers.js";

/** The first match wins. Each pattern is tried on a header's words. */
const SORTS = Object.entries({
  "a cost":
    /cost|price|kost|preis|co[uû]t|prix|precio|offer|\b(bid|fee|tax|[vf] ?o ?m|o m|[sl]?r?mc|usd|eur|gbp|hr|eff|eta)\b|\p{Sc}|heat|effici|wirkungs|fuel|co2|emission|carbon|opex|no ?load|penalt|value|loss/u,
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

/** `terms` are the columns that the table could still have, and `set` words a renaming. */
export function unknownColumnAdvice<Target>(
  header: string,
  terms: readonly Term<Target>[],
  set: (name: string, otherwise: string) => string,
): string {
  const plain = terms.filter(({ name }) => !/\.(?!1\.)\d+\.\w+$/.test(name));
  const guess = likeliest(header, plain);
  if (guess) {
    const { name, measure } = guess;
    if (measure.spellings[""] === undefined)
      return `Did you mean ${show(name)}? Write its unit of measure in the header: (MW/h) or (MW/min).`;
    const unit = measure.label && `, in ${measure.label}`;
    return `Did you mean ${show(name)}${unit}? ${set(name, "Rename it.")}`;
  }
  const sort = sortOf(header);
  const alike = plain.filter(({ name }) => plain.length <= MOST_NAMED || (sort && sortOf(name) === sort));
  const names = alike.slice(0, MOST_NAMED).map(({ name }) => name);
  const choices =
    names.length > 0 ? `The table also takes ${names.join(", ")}.` : "docs/scenario-reference.md lists the columns.";
  if (sort) return `It looks like ${sort}, which would change the result. ${choices} Rename it to the one that it is; any other is not modelled.`;
  const missing = plain.some(({ name }) => name === "demandMw");
  if (missing) return `Is it the demand? ${set("demandMw", "Rename it.")}`;
  return `${choices} If it is only a label, leave it out. ${set("ignore", "Delete it.")}`;
}
