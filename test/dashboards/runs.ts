import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRun } from "../../src/runs/open.js";
import { recordRun } from "../../src/runs/record.js";
import { openWriter } from "../../src/runs/writer.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { runToEnd } from "../../src/simulation/simulate.js";
import { HOSTILE, served, store, twoUnits } from "../feed/served.js";
import { scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";
import { open, soon } from "./browser.js";

/** Stores the first days of a run, as a command that was interrupted leaves them. */
function storePart(out, scenario, days, settings = {}) {
  const stopped = new AbortController();
  const beforeDay = (day) => void (day > days && stopped.abort());
  return recordRun(scenario, settings, { out, signal: stopped.signal, beforeDay }).forEach(() => {});
}

export function runTests() {
  test("a run is started and stepped, goes on after a restart, and its figures are the stored ones", async () => {
    const first = await served();
    const { page, faults, field, role, press, csv, tile, sees, column } = await open(first.address, "");
    await field("Scenario").selectOption("./two");
    await field("Payment").selectOption("none");
    await role("radio", "paper").check();
    await role("button", "Start paused").press("Enter");
    await sees("paused before its first day");
    await role("button", "Step a day").press("Enter");
    await soon(() => tile("Deviations")).toBe(2);
    await sees("0 followed and 2 deviated");

    await first.close();
    await sees("Disconnected.");
    await press("Step a day");
    await sees("The server does not answer");
    const { folder } = await served({ folder: first.folder, port: first.port });
    await soon(() => page.getByText(/Disconnected|does not answer/).count()).toBe(0);
    await sees("This run is not finished.");
    await press("Resume");
    await role("button", "Replay").waitFor();

    const days = openRun(join(folder, page.url().split("/").at(-1))).summaries.map(({ totals }) => totals);
    const tiles = { "Consumers pay": "consumerPayment", "Lost opportunity": "lostOpportunity" };
    for (const [label, key] of Object.entries(tiles))
      await soon(() => tile(label)).toBe(days.reduce((total, day) => total + day[key], 0));
    await soon(async () => (await csv("Scarcity")).map((row) => row["Spilled energy"])).toEqual(
      days.map((day) => day.spilledMwh),
    );

    await press("Compare with an amendment");
    await soon(() => role("row", "Amendments 0 1,800 +1,800").count()).toBe(1);
    await soon(() => column("Totals", "Figure")).toContain("Consumers pay");
    expect(faults).toEqual([]);
  });

  test("on a phone, a chart leads to a day and a unit, whose curve follows the payment and whose name stays text", async () => {
    const { address, folder } = await served();
    await store(join(folder, "kept"), twoUnits(3));
    const { page, faults, role, figure, saved, csv, sees, fits } = await open(address, "#/run/kept", 390);
    await soon(async () => {
      await figure("Who is paid")
        .locator("canvas")
        .hover({ position: { x: 200, y: 50 } });
      return page.locator(".tip", { hasText: HOSTILE }).count();
    }).toBe(1);
    await fits();
    await figure("Side payments")
      .locator("canvas")
      .click({ position: { x: 185, y: 50 } });
    await role("link", HOSTILE, role("table", "Units")).waitFor();
    await fits();
    await role("link", HOSTILE, role("table", "Units")).click();
    await sees(`On day 2, ${HOSTILE} was dispatched`);
    await sees("The hull amendment adds 200, which is its lost opportunity.");
    await fits();
    await role("row", "Settled profit 600.00").waitFor();

    const at15 = async () => (await csv("Along its output in hour 1")).find((row) => row.Schedule === "15 MW");
    await soon(async () => (await at15())["Profit after hull"]).toBeCloseTo(450, 3);
    await role("radio", "constant-profit").check();
    await page.reload();
    await soon(async () => (await at15())["Profit after constant-profit"]).toBeCloseTo(600, 3);
    const { bytes } = await saved("Along its output in hour 1", "Image");
    expect([bytes.subarray(1, 4).toString(), bytes.length > 10_000]).toEqual(["PNG", true]);
    expect(await page.locator("img").count()).toBe(0);
    expect(faults).toEqual([]);
  });

  test("the page catches up with each day once, and replays", async () => {
    const first = await served();
    const out = join(first.folder, "kept");
    await storePart(out, twoUnits(40), 2);
    const { faults, go, field, role, press, tile, sees } = await open(first.address, "#/run/kept");
    await sees("2 of 40 days");
    await first.close();
    await recordRun(twoUnits(40), {}, { out, resume: true }).forEach(() => {});
    await served({ folder: first.folder, port: first.port });
    await soon(() => tile("Amendments")).toBeCloseTo(40 * 300, 2);

    await press("Replay");
    await field("Pace").selectOption("1 day in 3 seconds");
    await press("Pause");
    await role("button", "Resume").waitFor();
    const shown = Math.round((await tile("Amendments")) / 300);
    await press("Step a day");
    await soon(() => tile("Amendments")).toBeCloseTo((shown + 1) * 300, 2);
    await go("run/missing");
    await sees('There is no run "missing"');
    expect(faults).toEqual([]);
  });

  test("100 MW at a price of 20 for 60 days reads 100 and 20 at every zoom, and money adds up", async () => {
    const { address, folder } = await served();
    const units = [thermal({ maxMw: 200, noLoad: 5, periodHours: 12, technology: "=coal" })];
    await store(join(folder, "flat"), scenarioOf(units, Array(60 * 2).fill(100), { gap: 0 }));
    const { role, csv } = await open(address, "#/run/flat");
    const distinct = (rows, column) => [...new Set(rows.map((row) => Number(row[column]?.toFixed?.(6))))];
    for (const [zoom, points, uplift] of [
      ["period", 120, [120]],
      ["day", 60, [120]],
      ["week", 9, [840, 480]],
    ] as const) {
      await role("radio", zoom).check();
      await soon(async () => {
        const [prices, output, paid] = [
          await csv("Prices"),
          await csv("Output by technology"),
          await csv("Side payments"),
        ];
        // The apostrophe keeps a spreadsheet from running the technology's name.
        const flat = [distinct(prices, "Energy"), distinct(output, "'=coal"), distinct(output, "Demand")];
        return [prices.length, ...flat, distinct(paid, "Uplift")];
      }).toEqual([points, [20], [100], [100], uplift]);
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
    const { go, faults, csv, sees } = await open(address, "#/run/convex-hull");
    await soon(async () => (await csv("Who deviated"))[0]["Clearing gap, all units"]).toBe(30);
    await soon(async () => (await csv("Who is paid"))[0]["Clearing gap, all units"]).toBe(300);
    for (const [hash, words] of [
      ["run/convex-hull", "could explain up to 300 of that"],
      ["run/convex-hull/day/1", "could explain up to 30 of that"],
      ["run/convex-hull/day/1", "300 on this day"],
      ["run/convex-hull/day/1/unit/S2", "300 on this day: the clearing gap could explain up to 30 of that"],
      ["pair/convex-hull/marginal", "the clearing gap is 300, and can move that by more"],
    ]) {
      await go(hash);
      await sees(words);
      await sees("stopped up to 0.04 short of its optimum");
    }
    expect(faults).toEqual([]);
  });

  test("runs are listed with their dates, sorted, set side by side with their own, exported apart, and deleted", async () => {
    const { address, folder } = await served();
    const hourly = (firstDate, demandMw) => ({
      ...twoUnits(),
      firstDate,
      demandMw: Array(72).fill(demandMw),
      reserveMw: Array(72).fill(0),
    });
    await store(join(folder, "march"), hourly("2024-03-01", 110), { periods: 24, days: 2 });
    // At this demand nobody has anything at stake, so its map has rows only for the other run's sake.
    await storePart(join(folder, "june"), hourly("2024-06-01", 20), 2, { periods: 24 });
    const { page, faults, go, role, figure, press, saved, sees, column, fits } = await open(address, "#/start", 390);
    await press("First date");
    await soon(() => column("Runs", "First date")).toEqual(["2024-06-01", "2024-03-01"]);
    await press("First date");
    await soon(() => column("Runs", "Run")).toEqual(["march", "june"]);
    await soon(() => column("Runs", "Started")).toEqual(Array(2).fill(expect.stringMatching(/^[\d-]{10} [\d:]{8}$/)));
    await fits();

    for (const id of ["march", "june"]) await role("checkbox", `Pick ${id}`).check();
    await press("Show side by side");
    const [march, june] = ["from 2024-03-01", "from 2024-06-01"].map((name) => role("region", name));
    await soon(() => march.textContent()).toMatch(/finished2 of 2 days2024-03-01 to 2024-03-02/);
    await soon(() => june.textContent()).toMatch(/unfinished2 of 3 days2024-06-01 to 2024-06-02/);
    for (const side of [march, june])
      await soon(() => figure("Who deviated", side).getByRole("img").getAttribute("aria-label")).toContain(
        `Its rows are ${HOSTILE}, S2.`,
      );
    await fits();

    for (const id of ["march", "june"]) {
      await go(`run/${id}/day/2`);
      await soon(async () => (await saved("Prices")).name).toBe(`${id}-day-2-prices.csv`);
    }

    await go("start");
    await role("checkbox", "Pick june").check();
    await press("Delete…");
    await sees("Delete june from the disk?");
    expect(existsSync(join(folder, "june"))).toBe(true);
    await press("Delete for good");
    await soon(() => column("Runs", "Run")).toEqual(["march"]);
    expect([existsSync(join(folder, "june")), await page.locator("img").count(), faults]).toEqual([false, 0, []]);
  });
}
