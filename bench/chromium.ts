import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Browser } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

/** The browser that UPLIFT_CHROMIUM names, or else one on the PATH. */
export const chromiumPath: string | undefined =
  process.env.UPLIFT_CHROMIUM ||
  NAMES.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((dir) => join(dir, name))).find(existsSync);

export function launchChromium(): Promise<Browser> {
  const off = ["gpu", "quic", "background-networking", "component-update", "sync"].map((what) => `--disable-${what}`);
  return chromium.launch({ executablePath: chromiumPath, args: [...off, "--no-first-run"] });
}
