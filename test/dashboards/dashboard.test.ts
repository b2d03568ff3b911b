import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { chromiumPath, launchChromium } from "../../bench/chromium.js";
import { recordRun } from "../../src/runs/record.js";
import { openWriter } from "../../src/runs/writer.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { runToEnd } from "../../src/simulation/simulate.js";
import { eventually, HOSTILE, served, store, twoUnits } from "../feed/served.js";
import { uplift } from "../support/cli.js";
import { scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";

if (!chromiumPath)
  test.skip("skipped: the dashboard's tests need chromium on the PATH or in UPLIFT_CHROMIUM", () => {});

describe.runIf(chromiumPath)("in Chromium", () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  /** `faults` gathers script errors, dialogs and requests to anywhere but the server. */
  async function open(address, hash, width = 1280) {
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    page.setDefaultTimeout(90_000);
    onTestFinished(() => page.close());
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => (faults.push("a dialog"), dialog.dismiss()));
    page.on(
      "request",
      (request) =>
        /^(blob|data):/.test(request.url()) || request.url().startsWith(address) || faults.push(request.url()),
    );
    await page.goto(`${address}/${hash}`);
    const figure = (name) => page.getByRole("figure", { name, exact: true });
    const press = (name, within = page) => within.getByRole("button", { name, exact: true }).press("Enter");
    const saved = async (name, button) => {
      const [download] = await Promise.all([page.waitForEvent("download"), press(button, figure(name))]);
      return readFileSync(await download.path());
    };
    const csv = async (name): Promise<any[]> => parse(await saved(name, "CSV"), { columns: true, cast: true });
    const tile = async (label) =>
      Number(await page.locator(".tile", { hasText: label }).locator("data").getAttribute("value"));
    const sees = (text) => page.getByText(text).first().waitFor();
    const fits = async () => expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
    return { page, faults, figure, press, saved, csv, tile, sees, fits };
  }

  test("a run is started and stepped by keyboard, and its figures are those of uplift export", async () => {
    const { address, folder } = await served();
    const { page, faults, press, csv, tile, sees } = await open(address, "");
    await page.getByLabel("Scenario").selectOption("./two");
    await page.getByLabel("Payment").selectOption("none");
    await press("Start paused");
    await sees("paused before its first day");
    await press("Step a day");
    await sees("1 of 6 days");
    expect(await tile("Deviations")).toBe(2);
    await sees("0 followed and 2 deviated");
    await press("Resume");
    await page.getByRole("button", { name: "Replay" }).waitFor();

    const { stdout } = uplift(["export", join(folder, page.url().split("/").at(-1)), "--table", "days"]);
    const days: any[] = parse(stdout, { columns: true, cast: true });
    const tiles = {
      "Consumers pay": "consumerPayment",
      "Lost opportunity": "lostOpportunity",
      Deviations: "deviations",
    };
    for (const [label, field] of Object.entries(tiles))
      expect(await tile(label)).toBe(days.reduce((total, day) => total + day[field], 0));
    expect((await csv("Lost opportunity")).map((row) => row["Lost opportunity"])).toEqual(
      days.map((day) => day.lostOpportunity),
    );
    expect((await csv("Scarcity")).map((row) => row.Spilled)).toEqual(days.map((day) => day.spilledMwh));

    await press("Compare with an amendment");
    await sees("Over the 6 days that both have");
    expect(await page.getByRole("row", { name: "Amendments paid" }).locator("td").allInnerTexts()).toEqual([
      "0",
      "1,800",
      "+1,800",
    ]);
    expect(faults).toEqual([]);
  });

  test("a chart leads to a day and a unit, whose curve follows the payment and whose name stays text", async () => {
    const { address, folder } = await served();
    await store(join(folder, "kept"), twoUnits(3));
    const { page, faults, figure, saved, csv, sees, fits } = await open(address, "#/run/kept", 390);
    await figure("Who is paid")
      .locator("canvas")
      .hover({ position: { x: 200, y: 50 } });
    await page.locator(".tip", { hasText: HOSTILE }).waitFor();
    await fits();
    await figure("Side payments")
      .locator("canvas")
      .click({ position: { x: 185, y: 50 } });
    await page.getByRole("region", { name: "Units" }).getByRole("link", { name: HOSTILE }).click();
    await sees(`On day 2, ${HOSTILE} was dispatched`);
    await sees("The hull amendment adds 200");
    await fits();
    expect(await page.getByRole("row", { name: "Settled profit" }).innerText()).toContain("600.00");

    const at15 = async () => (await csv("Along its output in hour 1")).find((row) => row.Schedule === "15 MW");
    expect((await at15())["Profit after hull"]).toBeCloseTo(450, 3);
    await page.getByRole("radio", { name: "constant-profit" }).check();
    await page.reload();
    await sees("The constant-profit amendment adds 200");
    expect((await at15())["Profit after constant-profit"]).toBeCloseTo(600, 3);
    const image = await saved("Along its output in hour 1", "Image");
    expect([image.subarray(1, 4).toString(), image.length > 10_000]).toEqual(["PNG", true]);
    expect(await page.locator("img").count()).toBe(0);
    expect(faults).toEqual([]);
  });

  test("the page says when it is disconnected, catches up with each day once, and replays", async () => {
    const first = await served();
    const out = join(first.folder, "kept");
    const stopped = new AbortController();
    const beforeDay = (day) => void (day === 3 && stopped.abort());
    await recordRun(twoUnits(40), {}, { out, signal: stopped.signal, beforeDay }).forEach(() => {});
    const { page, faults, press, tile, sees } = await open(first.address, "#/run/kept");
    await sees("2 of 40 days");
    await first.close();
    await sees("Disconnected.");
    await recordRun(twoUnits(40), {}, { out, resume: true }).forEach(() => {});
    await served({ folder: first.folder, port: first.port });
    await sees("40 of 40 days");
    expect(await tile("Amendments paid")).toBeCloseTo(40 * 300, 2);
    expect(await page.getByText("Disconnected.").count()).toBe(0);

    await press("Replay");
    await page.getByLabel("Pace").selectOption("1 day in 3 seconds");
    await press("Pause");
    await page.getByRole("button", { name: "Resume" }).waitFor();
    const shown = Math.round((await tile("Amendments paid")) / 300);
    await press("Step a day");
    await sees(`${shown + 1} of 40 days`);
    expect(await tile("Amendments paid")).toBeCloseTo((shown + 1) * 300, 2);
    await page.goto(`${first.address}/#/run/missing`);
    await sees('There is no run "missing"');
    expect(faults).toEqual([]);
  });

  test("100 MW at a price of 20 for 60 days reads 100 and 20 at every zoom, and money adds up", async () => {
    const { address, folder } = await served();
    const units = [thermal({ maxMw: 200, noLoad: 5, periodHours: 12, technology: "=coal" })];
    await store(join(folder, "flat"), scenarioOf(units, Array(60 * 2).fill(100), { gap: 0 }));
    const { page, csv, sees } = await open(address, "#/run/flat");
    await sees("60 of 60 days");
    const distinct = (rows, column) => [...new Set(rows.map((row) => Number(row[column].toFixed(6))))];
    for (const [zoom, points, uplift] of [
      ["period", 120, [120]],
      ["day", 60, [120]],
      ["week", 9, [840, 480]],
    ] as const) {
      await page.getByRole("radio", { name: zoom, exact: true }).check();
      await sees(zoom === "period" ? "MW, each period" : `MW, mean of each ${zoom}`);
      const [prices, output] = [await csv("Prices"), await csv("Output by technology")];
      // The apostrophe keeps a spreadsheet from running the technology's name.
      expect([
        prices.length,
        distinct(prices, "Energy"),
        distinct(output, "'=coal"),
        distinct(output, "Demand"),
      ]).toEqual([points, [20], [100], [100]]);
      expect(distinct(await csv("Side payments"), "Uplift paid")).toEqual(uplift);
    }
  });

  test("every view of lost opportunity gives the clearing gap, and that a price fell short on one day of many", async () => {
    const { address, folder } = await served();
    let real;
    await runToEnd(twoUnits(1), {}, { onDay: (day) => (real = day) });
    for (const pricing of ["convex-hull", "marginal"]) {
      const writer = openWriter(join(folder, pricing), twoUnits(10), resolveSettings(twoUnits(10), { pricing }));
      for (let day = 1; day <= 10; day++)
        writer.append({
          ...real,
          day,
          clearing: { ...real.clearing, gap: 0.01 },
          breakdown: { ...real.breakdown, gapCost: 30 },
          pricing: { ...real.pricing, dualGap: day === 1 ? 0.04 : 0 },
        });
      writer.close();
    }
    const { page, faults, csv, sees } = await open(address, "#/run/convex-hull");
    expect((await csv("Who deviated"))[0]["Clearing gap, all units"]).toBe(30);
    expect((await csv("Who is paid"))[0]["Clearing gap, all units"]).toBe(300);
    for (const [hash, words] of [
      ["run/convex-hull", "could explain up to 300 of that"],
      ["run/convex-hull/day/1", "could explain up to 30 of that"],
      ["run/convex-hull/day/1", "300 on this day"],
      ["run/convex-hull/day/1/unit/S2", "300 on this day: the clearing gap could explain up to 30 of that"],
      ["pair/convex-hull/marginal", "the clearing gap is 300, and can move that by more"],
    ]) {
      await page.goto(`${address}/#/${hash}`);
      await sees(words);
      await sees("stopped up to 0.04 short of its optimum");
    }
    expect(faults).toEqual([]);
  });

  test("a comparison started on the page fills in, and a design opens its run, on a server with a token", async () => {
    const token = "a-token-for-this-test";
    const { address } = await served({ token });
    const { page, faults, press, tile, sees } = await open(address, `?token=${token}#/compare`);
    await page.getByLabel("Scenario").selectOption("./two");
    expect(page.url()).not.toContain(token);
    await press("Start");
    await sees("finished");
    expect(await page.getByRole("row", { name: "convex-hull + hull" }).innerText()).toContain("1,800");
    await press("convex-hull + hull");
    await eventually(async () => expect(await tile("Amendments paid")).toBeCloseTo(1800, 2));
    expect(faults).toEqual([]);
  });
});
