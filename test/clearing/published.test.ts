import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { publishedCase } from "../../bench/published.js";
import { clearCase } from "../../src/settlement/clear-case.js";

test.skipIf(!existsSync("../shared/data"))(
  "at the optimum of the FERC case, lost opportunity is within 1 of Stevens, Papavasiliou and Smeers's",
  async () => {
    const { gap, pricing } = await clearCase(await publishedCase(), { gap: 0, pricing: ["convex-hull", "marginal"] });
    expect(gap).toBe(0);
    expect(Math.abs(pricing["convex-hull"].lostOpportunity - 128)).toBeLessThan(1);
    expect(Math.abs(pricing.marginal.lostOpportunity - 447)).toBeLessThan(1);
  },
);
