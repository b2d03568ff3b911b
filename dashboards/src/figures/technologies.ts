import type { UnitInfo } from "../../../src/feed/protocol.js";

/** From the bottom of the stack up. Neighbours differ in lightness as well as in hue. */
const FAMILIAR: readonly (readonly [pattern: RegExp, colour: string])[] = [
  [/nuclear/i, "wine"],
  [/coal|lignite/i, "slate"],
  [/combined|\bcc/i, "sand"],
  [/turbine|\bct\b|gas/i, "rose"],
  [/oil|diesel|steam/i, "indigo"],
  [/hydro/i, "teal"],
  [/wind/i, "cyan"],
  [/solar|pv/i, "gold"],
];

const SPARE = ["olive", "purple", "green", "pale"];

/** Each technology's colour, in stacking order. */
export function technologyColours(units: readonly UnitInfo[]): Map<string, string> {
  const rank = (name: string): number => {
    const found = FAMILIAR.findIndex(([pattern]) => pattern.test(name));
    return found < 0 ? FAMILIAR.length / 2 : found;
  };
  const names = [...new Set(units.map(({ technology }) => technology))].sort((a, b) => rank(a) - rank(b));
  const own = FAMILIAR.map(([pattern]) => names.find((name) => pattern.test(name)));
  const free = [...FAMILIAR.filter((_, k) => own[k] === undefined).map(([, colour]) => colour), ...SPARE];
  let next = 0;
  return new Map(names.map((name) => [name, FAMILIAR[own.indexOf(name)]?.[1] ?? free[next++ % free.length]]));
}
