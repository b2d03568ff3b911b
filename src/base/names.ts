import { closest, distance } from "fastest-levenshtein";

/** The known name that `name` is probably a misspelling of. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const lower = known.map((candidate) => candidate.toLowerCase());
  const best = closest(name.toLowerCase(), lower);
  return distance(name.toLowerCase(), best) <= Math.max(2, name.length / 3) ? known[lower.indexOf(best)] : undefined;
}

/** The remedy for an unknown name: the nearest one, and the choices when they are few. */
export function nameRemedy(name: string, known: readonly string[]): string {
  const nearest = nearestName(name, known);
  const choices =
    known.length <= 15 ? known.join(", ") : `${known.slice(0, 10).join(", ")}, and ${known.length - 10} more`;
  return `${nearest ? `Did you mean "${nearest}"? ` : ""}Choose from: ${choices}.`;
}
