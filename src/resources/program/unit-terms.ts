import type { Linear } from "../../solver/linear.js";

/** One unit inside a program. Its cost is not yet in the objective. */
export interface UnitTerms {
  readonly on: readonly Linear[];
  readonly output: readonly Linear[];
  readonly reserve: readonly Linear[];
  readonly cost: Linear;
  /** A store's two modes in MW, and its level after each period in MWh. */
  readonly store?: Readonly<Record<"charge" | "discharge" | "level", readonly Linear[]>>;
}
