/** Two outputs closer than this are the same output. */
export const TOLERANCE_MW = 1e-6;

/** Two sums of money closer than this are the same sum. An agent deviates only for a larger gain. */
export const TOLERANCE_MONEY = 1e-4;

/** Requirements are loosened by this much either way to pick the duals with the least sum of absolute values. */
export const LOOSENING_MW = 1e-4;
