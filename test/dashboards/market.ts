import { join } from "node:path";
import { expect, test } from "vitest";
import { served, store, twoUnits } from "../feed/served.js";
import { scenarioOf } from "../support/runs.js";
import { renewable, thermal } from "../support/units.js";
import { open, soon } from "./browser.js";

const OPERATOR = { rulebook: "operator", gap: 0, periods: 1 };

/** Equal reactances. With 150 MW of load the direct line binds, and prices are 10, 30 and 50; with 90 MW they are 10. */
function triangle(placed) {
  const buses = ["north", "west", "city"].map((name, k) => ({
    name,
    ...(placed && { x: [0, -1, 1][k], y: k ? 0 : 2 }),
  }));
  const line = (from, to, more = {}) => ({ name: `${from}-${to}`, from, to, reactance: 1, ...more });
  const lines = [line("north", "west"), line("west", "city"), line("north", "city", { limitMw: 80 })];
  const units = [
    thermal({ name: "Cheap", bus: "north", maxMw: 200, price: 10 }),
    thermal({ name: "Dear", bus: "west", maxMw: 200, price: 30 }),
  ];
  const network = { buses, lines, links: [], loads: [{ mw: [90, 150], shares: { city: 1 } }] };
  return { ...scenarioOf(units, [90, 150], { gap: 0 }), network };
}

export function marketTests() {
  test("real time: both prices, forecast and actual wind, both settlements, hoped-for gain and mitigation", async () => {
    const { address, folder } = await served();
    const [a, b] = [thermal({ name: "A", price: 10 }), thermal({ name: "B", price: 30 })];
    const wind = renewable([40, 40], { actualMw: [10, 10] });
    await store(join(folder, "wind"), scenarioOf([a, b, wind], [120, 120], OPERATOR));
    // S2 stays off to save 1,900, and buys its 90 MW back at 25.
    const fleet = [...twoUnits().units, thermal({ name: "S3", price: 25, startCost: 1000 })];
    await store(join(folder, "off"), scenarioOf(fleet, [110], { ...OPERATOR, payment: "none" }));
    const marked = { strategy: "attack", options: { energyFactor: 20 }, units: ["B"] };
    const settings = { ...OPERATOR, mitigation: "conduct", assignments: [marked] };
    await store(join(folder, "marked"), scenarioOf([a, b], [120], settings));

    const { faults, go, role, press, csv, sees, column, facts } = await open(address, "#/run/wind/day/1");
    await soon(() => csv("Prices")).toMatchObject([{ "Day-ahead": 10, "Real-time": 30 }]);
    await soon(() => csv("Wind: forecast and actual")).toMatchObject([{ Forecast: 40, Actual: 10 }]);
    await press("Balancing");
    await soon(() => column("Units", "Balancing")).toEqual(["600.00", "300.00", "−900.00"]);
    await press("Balancing");
    await role("link", "Day 2 →").click();
    await role("link", "← Day 1").waitFor();
    await soon(() => role("link", "W").getAttribute("href")).toContain("day/2");
    await soon(() => column("Units", "Unit")).toEqual(["W", "B", "A"]);
    await role("link", "W").click();
    for (const line of ["Day-ahead settlement 400.00", "Real-time settlement −900.00", "Settled profit −500.00"])
      await role("row", line).waitFor();

    await go("run/off/day/1/unit/S2");
    await soon(() => facts()).toMatchObject({ "Gain that it hoped for": "1,900.00", "Gain that it got": "550.00" });
    await go("run/marked/day/1/unit/B");
    await sees("failed the conduct test, and went back to the reference");
    expect(faults).toEqual([]);
  });

  test("the words agree with the figures: reasons, bands, forfeited uplift and transfers", async () => {
    const { address, folder } = await served();
    const run = (id, settings) => store(join(folder, id), twoUnits(1), settings);
    await run("noisy", { pricing: "marginal", payment: "make-whole", strategy: "noisy", seed: 2 });
    await run("band", { payment: "lost-opportunity", bandMw: 2 });
    await run("ip", { pricing: "ip", payment: "none" });
    await run("bid", { pricing: "pay-as-bid", payment: "none", strategy: "follow" });

    const { page, faults, go, role, sees, column, facts } = await open(address, "#/run/noisy/day/1/unit/S2");
    await sees("Under the strategy noisy, S2 meant to follow, and missed its dispatch by control error.");
    await go("run/noisy/day/1");
    await sees(
      "Following would have paid them 1,900 on the side. By deviating they forfeited 1,900, so they were paid 0",
    );

    // Two more MW at a margin of 10, with the lump sum kept.
    await go("run/band/day/1/unit/S2");
    await soon(() => page.locator(".verdict").textContent()).toMatch(
      /adds 100 as uplift, which is its lost opportunity\. With the band and any charge, it has 20 to gain by deviating/,
    );

    await go("run/ip/day/1");
    await soon(() => facts("The bill")).toEqual({
      Energy: "1,100.00",
      Transfers: "1,900.00",
      "Consumers pay": "3,000.00",
    });
    await soon(() => column("Units", "Transfers")).toContain("1,900.00");
    await role("link", "S2").click();
    await role("row", "Transfer under the pricing rule 1,900.00").waitFor();
    await sees("with a transfer of 1,900 under the pricing rule");
    await go("run/bid/day/1/unit/S2");
    await role("row", "Transfer under the pricing rule 2,800.00").waitFor();
    await sees("with a transfer of 2,800 under the pricing rule");
    expect(faults).toEqual([]);
  });

  test("the map plays bus prices and congested lines, with coordinates or without, and a bus opens its units", async () => {
    const { address, folder } = await served();
    await store(join(folder, "placed"), triangle(true));
    await store(join(folder, "loose"), triangle(false));
    const { page, faults, go, field, role, figure, press, csv, saved, column } = await open(address, "#/run/placed");
    const prices = async (hour) =>
      (await csv(`Day-ahead prices by bus in hour ${hour}`)).map((row) => Math.round(row.Price));
    await role("link", "Map").click();
    await soon(() => prices(1)).toEqual([10, 10, 10]);
    await press("Play");
    await figure("Day-ahead prices by bus in hour 2").waitFor();
    await press("Pause");
    await field("Hour").fill("2");
    await soon(() => prices(2)).toEqual([10, 30, 50]);
    await soon(() => column("Congested lines", "MW in this hour")).toEqual(["80"]);
    await soon(() => column("Congested lines", "Line")).toEqual(["north-city"]);

    // North is at the top, midway between the other two.
    const canvas = page.locator(".map figure canvas").first();
    await soon(async () => {
      await canvas.click({ position: { x: (await canvas.boundingBox()).width / 2, y: 24 } });
      return role("region", "Units at north").count();
    }).toBe(1);
    await role("link", "Cheap").click();
    await soon(async () => (await csv("Its prices")).map((row) => row.Energy)).toEqual([10, 10]);

    await go("run/loose/day/1/map?period=2");
    await field("Bus").selectOption("west");
    await role("link", "Dear", role("region", "Units at west")).waitFor();
    const { name, bytes } = await saved("Day-ahead prices by bus in hour 2", "Image");
    expect([name, bytes.length > 10_000, faults]).toEqual([
      "loose-day-1-day-ahead-prices-by-bus-in-hour-2.png",
      true,
      [],
    ]);
  });

  test("a store's level, charge and discharge stand against the price", async () => {
    const { address, folder } = await served();
    const battery = {
      ...{ kind: "store", name: "Cell", owner: "Cell", technology: "battery", periodHours: 1 },
      ...{ maxChargeMw: 20, maxDischargeMw: 20, capacityMwh: 40, openingMwh: 0, endMinimumMwh: 0 },
      ...{ chargeEfficiency: 0.9, dischargeEfficiency: 1, dischargeCostPerMwh: 0, holdsReserve: false },
    };
    const units = [thermal({ name: "A", price: 10 }), thermal({ name: "B", price: 30 }), battery];
    await store(join(folder, "kept"), scenarioOf(units, [50, 150], { gap: 0 }));
    const { faults, go, csv } = await open(address, "#/start");
    for (const view of ["day/1", "day/1/unit/Cell"]) {
      await go(`run/kept/${view}`);
      await soon(() => csv("Cell: charge and discharge")).toMatchObject([
        { Charge: expect.closeTo(-20), Discharge: 0, "Energy price": expect.closeTo(10) },
        { Charge: 0, Discharge: expect.closeTo(18), "Energy price": expect.closeTo(30) },
      ]);
      await soon(async () => (await csv("Cell: level")).map((row) => Math.round(row.Level))).toEqual([18, 0]);
    }
    expect(faults).toEqual([]);
  });
}
