// Every limit on the work of a search. They count solves and nodes, never time, so that a result repeats.

/** With this few statuses to choose, a proven optimum costs next to nothing, so the gap is not used. */
export const SMALL = 64;

/** The nodes that a search may solve for a gap that it only aims for. */
export const TARGET_NODES = 200;

/** The solves of the master for a clearing whose work is capped, once it has a dispatch. */
export const CAPPED_ROUNDS = 300;

/** The nodes of one MILP. */
export const MILP_NODES = 100_000;

/**
 * The solves of the master that branching may use before the MILP takes over. Branching wins on real fleets by far, but
 * with a few units the MILP is cheap, and its cuts settle many loosely linked periods at once where branching cannot.
 */
export function roundsFor(groups: number, periods: number): number {
  return Math.min(20_000, 60 + 8 * groups ** 2 * Math.max(1, periods / 24));
}

/** The solves that the search for a first dispatch may always use. Over few periods they cost less than the MILP would. */
export function firstDispatchRounds(periods: number): number {
  return Math.min(8000, 8000 * (12 / periods) ** 2);
}
