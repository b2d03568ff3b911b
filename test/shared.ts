import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";

/** A path in the folder of public data and known answers that lies beside the checkout. */
export const shared = (path = "") => fileURLToPath(new URL(`../../shared/${path}`, import.meta.url));

export const hasShared = existsSync(shared("reference"));

/** A suite that needs that folder. Without it the suite's body never runs, and the skip is listed with its reason. */
export function describeShared(name, body) {
  if (hasShared) describe(name, body);
  else describe(name, (test) => test.skip("skipped: needs ../shared", () => {}));
}
