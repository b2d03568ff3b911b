import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { chromiumPath, launchChromium } from "../../bench/chromium.js";

const PATIENCE_MS = 90_000;

let browser;

/** A suite that shares one browser. Each of its tests makes its own server, data and page. */
export function inChromium(suite) {
  if (!chromiumPath)
    test.skip("skipped: the dashboard's tests need chromium on the PATH or in UPLIFT_CHROMIUM", () => {});
  describe.runIf(chromiumPath)("in Chromium", { retry: 2 }, () => {
    beforeAll(async () => void (browser = await launchChromium()));
    afterAll(() => browser?.close());
    suite();
  });
}

/** An assertion on a page, which is tried until it holds. */
export const soon = (read) => expect.poll(read, { timeout: PATIENCE_MS, interval: 100 });

/** `faults` gathers script errors, dialogs and requests to anywhere but the server. */
export async function open(address, hash, width = 1280) {
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  page.setDefaultTimeout(PATIENCE_MS);
  onTestFinished(() => page.close());
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => (faults.push("a dialog"), dialog.dismiss()));
  page.on(
    "request",
    (request) => /^(blob|data):/.test(request.url()) || request.url().startsWith(address) || faults.push(request.url()),
  );
  await page.goto(`${address}/${hash}`);
  const role = (kind, name, within = page) => within.getByRole(kind, { name, exact: true });
  const figure = (name, within = page) => role("figure", name, within);
  const press = (name, within = page) => role("button", name, within).click();
  const download = async (trigger) => {
    const [file] = await Promise.all([page.waitForEvent("download"), trigger.click()]);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  };
  const saved = (name, button = "CSV") => download(role("button", button, figure(name)));
  return {
    ...{ page, faults, role, figure, press, download, saved },
    go: (to) => page.goto(`${address}/#/${to}`),
    field: (label) => page.getByLabel(label, { exact: true }),
    sees: (text) => page.getByText(text).first().waitFor(),
    csv: async (name): Promise<any[]> => parse((await saved(name)).bytes, { columns: true, cast: true }),
    tile: async (label) =>
      Number(await page.locator(".tile", { hasText: label }).locator("data").getAttribute("value")),
    /** The text of every cell under a heading. */
    column: (table, heading) => role("table", table).locator(`td[data-label="${heading}"]`).allTextContents(),
    /** The labelled values of a part of the page. */
    facts: async (region?) => {
      const within = region ? role("region", region) : page;
      const texts = await within.locator(".facts dt, .facts dd").allTextContents();
      return Object.fromEntries(texts.flatMap((text, k) => (k % 2 ? [[texts[k - 1], text]] : [])));
    },
    /** Neither the page nor any table is wider than the screen. */
    fits: () =>
      soon(() =>
        page.evaluate(
          "[document.documentElement, ...document.querySelectorAll('.scroll')].filter((box) => box.scrollWidth > box.clientWidth).length",
        ),
      ).toBe(0),
  };
}
