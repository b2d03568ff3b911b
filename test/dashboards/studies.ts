import { join } from "node:path";
import { expect, test } from "vitest";
import { runStudy } from "../../src/study/compare/run-study.js";
import { served } from "../feed/served.js";
import { open, soon } from "./browser.js";

export function studyTests() {
  test("a comparison started on the page marks the cheapest, and a design opens its run, on a server with a token", async () => {
    const token = "a-token-for-this-test";
    const { address } = await served({ token });
    const { page, faults, field, role, press, tile, column, fits } = await open(
      address,
      `?token=${token}#/compare`,
      390,
    );
    await field("Scenario").selectOption("./two");
    expect(page.url()).not.toContain(token);
    await role("checkbox", "lost-opportunity").uncheck();
    await role("checkbox", "make-whole").uncheck();
    await press("Start");
    // Over six days, marginal prices cost 1,100 and 1,900 a day, and convex hull prices 3,300 and 300.
    await soon(() => column("Designs", "Consumers pay")).toEqual(["18,000", "21,600+3,600"]);
    await soon(() => column("Designs", "Design")).toEqual([
      "marginal + hullbaselinecheapest for consumers",
      "convex-hull + hull",
    ]);
    await fits();
    await press("convex-hull + hull");
    await soon(() => tile("Amendments")).toBeCloseTo(1800, 2);
    expect(faults).toEqual([]);
  });

  test("a study that a command finishes while the page is open appears on it", async () => {
    const { address, folder } = await served();
    const study = { version: 1 as const, scenarios: [join(folder, "two")], payment: ["hull"], settings: { days: 1 } };
    const options = { folder: join(folder, "study"), threads: 1 };
    await expect(runStudy(study, { ...options, signal: AbortSignal.abort() })).rejects.toThrow();
    const { page, faults, sees, column } = await open(address, "#/study/study");
    await sees("This study is not finished.");
    await runStudy(study, options);
    await soon(() => page.locator(".state").textContent()).toBe("finished");
    await soon(() => column("Designs", "Consumers pay")).toEqual(["3,600"]);
    expect(faults).toEqual([]);
  });

  test("a stress finding opens with its owner, its move, and its profit beside the truthful run's", async () => {
    const { address, ask } = await served();
    const asked = {
      kind: "stress",
      scenario: "./two",
      pricing: ["convex-hull"],
      payment: ["lost-opportunity"],
      days: 1,
    };
    const { id } = await ask("/api/studies", { ...asked, attacks: ["band-edge"], bandMw: 2 });
    const { page, faults, role, press, facts, fits } = await open(address, `#/study/${id}`, 390);
    await soon(() => page.locator(".state").textContent()).toBe("finished");
    await fits();
    await press("40", role("region", "Attack matrix"));
    await soon(() => role("region", "A stress finding").textContent()).toMatch(
      /<img src=x onerror=alert\(1\)> plays band-edge/,
    );
    await soon(() => facts("A stress finding")).toMatchObject({
      "Its profit in this run": "640.00",
      "Its profit in the truthful run": "600.00",
    });
    await press("Show beside the truthful run");
    await soon(() => role("region", "truthful").textContent()).toContain("Nobody deviated.");
    expect(faults).toEqual([]);
  });

  test("a review is started on the page, gives its brief, and says why a bill differs down to the day and unit", async () => {
    const { address } = await served();
    const { page, faults, field, role, press, download, sees, column, facts, fits } = await open(
      address,
      "#/review",
      390,
    );
    await field("Scenario").selectOption("./two");
    await field("Days").fill("2");
    await field("Dispatches").fill("1");
    await field("Search for gaming").selectOption("no");
    for (const box of await page.getByRole("checkbox").all())
      await box.setChecked(["convex-hull", "hull"].includes(await box.getAttribute("value")));
    await press("Start");
    await role("region", "The answer").waitFor();
    const { name, bytes } = await download(role("link", "Download the brief"));
    expect([name, String(bytes)]).toEqual(["review-two-brief.html", expect.stringMatching(/^<!doctype html>/i)]);

    await press("7,200");
    await soon(() => facts("Why it differs")).toMatchObject({ Energy: "+4,400", "In all": "+1,200" });
    await field("On").selectOption("Day 2");
    await soon(() => column("Units that differ", "Receives")).toEqual(["+600"]);
    await fits();
    await role("table", "Units that differ").getByRole("button").first().click();
    await sees("On day 2, <img");
    await sees("The hull amendment adds 200");
    expect(faults).toEqual([]);
  });
}
