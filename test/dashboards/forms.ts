import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRun } from "../../src/runs/open.js";
import { served } from "../feed/served.js";
import { open, soon } from "./browser.js";

export function formTests() {
  test("every form starts on the operator's rulebook, and names a mistake beside its field", async () => {
    const { address, folder } = await served();
    const { page, faults, go, field, role, press, sees, facts } = await open(address, "#/start");
    const faultAt = (label) => field(label).locator("xpath=..").getByRole("alert").textContent();
    for (const [view, form] of [
      ["review", "Which design should this market choose?"],
      ["compare", "Compare designs"],
      ["stress", "Stress-test designs"],
    ]) {
      await go(view);
      await soon(() => role("radio", "operator", role("form", form)).isChecked()).toBe(true);
    }
    for (const box of await role("group", "Attacks").getByRole("checkbox").all()) await box.uncheck();
    await press("Start");
    await role("group", "Attacks").getByText("Attacks: Choose at least one.").waitFor();

    await go("start");
    await role("form", "Start a run").waitFor();
    await field("Scenario").selectOption("./two");
    await field("Days").fill("99");
    await press("Run");
    await soon(() => faultAt("Days")).toMatch(/^Days: 99 days .* Use at most 6\.$/);
    await field("Days").fill("1");
    await page.getByText("See or change each rule").click();
    await soon(() => field("Tolerance band, in MW").getAttribute("placeholder")).toBe("5");
    await field("Tolerance band, in MW").fill("-1");
    await press("Run");
    await soon(() => faultAt("Tolerance band, in MW")).toBe(
      "Tolerance band, in MW: -1 is too small. It must be at least 0.",
    );
    expect(readdirSync(folder)).toEqual(["two"]);

    await field("Tolerance band, in MW").fill("7");
    await field("An offer far above cost is reset").selectOption("never");
    await press("Run");
    await sees("1 of 1 day");
    await soon(() => facts("Its rules")).toMatchObject({
      "A difference from the dispatch is paid": "the real-time price",
    });
    expect(openRun(join(folder, page.url().split("/").at(-1))).settings).toMatchObject({
      ...{ rulebook: "operator", realTime: true, minGain: 100 },
      ...{ bandMw: 7, mitigation: "none" },
    });
    expect(faults).toEqual([]);
  });

  test("dropped files show their problems, then what was understood, and then run", async () => {
    const { address, folder } = await served();
    const { page, faults, role, press, tile, column, facts, fits } = await open(address, "#/data", 390);
    const drop = async (files) => {
      const dataTransfer = await page.evaluateHandle(`(() => {
        const transfer = new DataTransfer();
        for (const [name, text] of ${JSON.stringify(Object.entries(files))}) transfer.items.add(new File([text], name));
        return transfer;
      })()`);
      await soon(async () => {
        await page.locator(".drop").dispatchEvent("drop", { dataTransfer });
        return page.getByLabel(`${Object.keys(files)[0]} holds`).count();
      }).toBe(1);
      await press("Read the files");
    };
    const fleet = (capacity) => `Name,Capacity MW,Cost per MWh\nBase,${capacity},10\nPeak,50,30\n`;
    await drop({ "Our plants.csv": fleet("lots"), "load 2025.csv": "Hour,Load MW\n1,80\n2,120\n" });
    await soon(() => column("Problems", "File")).toEqual(["Our plants.csv"]);
    await soon(() => column("Problems", "Problem")).toEqual([expect.stringContaining("lots")]);
    await fits();
    expect(readdirSync(folder)).toEqual(["two"]);

    await drop({ "Our plants.csv": fleet(100) });
    await soon(() => facts("What was understood")).toMatchObject({
      "Thermal units": "2, with 150 MW",
      Demand: "80 to 120 MW",
    });
    await press("Run", role("form", "Start a run"));
    await soon(() => tile("Consumers pay")).toBeCloseTo(80 * 10 + 120 * 30, 2);
    expect(readdirSync(join(folder, "my-data")).sort()).toEqual(["Our plants.csv", "load 2025.csv", "scenario.yaml"]);
    expect(faults).toEqual([]);
  });
}
