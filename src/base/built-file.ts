import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A path in the package's dist folder. It is the same from source and when installed. */
export function builtFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("uplift-lab/package.json")), "dist", path);
}
