import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

/** The built command. `npm test` builds it first. */
export const UPLIFT = fileURLToPath(new URL("../../dist/src/cli/main.js", import.meta.url));

export function uplift(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [UPLIFT, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** The JSON that a command prints, which must succeed. */
export function upliftJson(args, options = {}) {
  const { status, stdout, stderr } = uplift([...args, "--json"], options);
  if (status !== 0) throw new Error(`uplift ${args.join(" ")} exited with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** An empty folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "uplift-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
