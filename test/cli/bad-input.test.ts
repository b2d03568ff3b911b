import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, uplift, upliftJson } from "../support/cli.js";

/** A pglib-uc case of one unit, 10 to 100 MW at 20, over three periods. */
function caseText(change: (json: any, unit: any) => unknown = () => {}) {
  const unit = {
    must_run: 0,
    power_output_minimum: 10,
    power_output_maximum: 100,
    ramp_up_limit: 100,
    ramp_down_limit: 100,
    ramp_startup_limit: 100,
    ramp_shutdown_limit: 100,
    time_up_minimum: 1,
    time_down_minimum: 1,
    power_output_t0: 0,
    unit_on_t0: 0,
    time_up_t0: 0,
    time_down_t0: 5,
    startup: [{ lag: 1, cost: 0 }],
    piecewise_production: [
      { mw: 10, cost: 200 },
      { mw: 100, cost: 2000 },
    ],
  };
  const json = {
    time_periods: 3,
    demand: [50, 50, 50],
    reserves: [0, 0, 0],
    thermal_generators: { Alpha: unit },
    renewable_generators: {},
  };
  change(json, unit);
  return JSON.stringify(json, null, 1);
}

function folderWith(text) {
  const cwd = scratch();
  writeFileSync(join(cwd, "case.json"), text);
  return { cwd };
}

function expectRefusal(args, text, message) {
  const { status, stdout, stderr } = uplift(args, folderWith(text));
  expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(stderr).not.toMatch(/^\s+at /m);
}

test("the case is good until it is spoilt", () => {
  const { cost, pricing } = upliftJson(["clear", "case.json", "--pricing", "marginal"], folderWith(caseText()));
  expect([cost, pricing.marginal.prices.energy]).toEqual([3000, [20, 20, 20]]);
});

test.each([
  ["malformed JSON", "clear", caseText().replace(": 3,", ": 3,,"), /case.json: line 2, column 20: malformed JSON/],
  ["a missing field", "run", caseText((_, unit) => delete unit.ramp_up_limit), /case.json: .*Alpha.*ramp_up_limit/],
  [
    "a non-convex cost",
    "clear",
    caseText((_, unit) => unit.piecewise_production.splice(1, 0, { mw: 50, cost: 1800 })),
    /case.json: .*Alpha.*piecewise_production.*convex/,
  ],
  ["a series of the wrong length", "run", caseText((json) => json.demand.pop()), /case.json: demand.* 2 .* 3/],
  [
    "a start-up limit below the minimum",
    "clear",
    caseText((_, unit) => (unit.ramp_startup_limit = 5)),
    /Alpha(?=.*ramp_startup_limit)(?=.*power_output_minimum)/,
  ],
  ["demand that cannot be met", "clear", caseText((json) => (json.demand = [50, 130, 150])), /period 2\b/],
])("%s: %s exits with 2 and names the place", (_, command, text, message) => {
  expectRefusal([command, "case.json", "--json"], text, message);
});

test.each([
  ["clear case.json --pricing convex-hul", /unknown pricing rule "convex-hul". Did you mean "convex-hull"/],
  ["run case.json --payment hul --out run", /unknown payment "hul". Did you mean "hull"/],
  ["run case.json --days many", /--days.*many/],
  ["run case.json --port 80", /--port.*--serve/],
  ["run missing.json", /missing.json: there is no such file/],
  ["export . --table day", /--table: unknown table "day". Did you mean "days"/],
  ["export .", /is not a stored run/],
  ["rnu", /unknown command 'rnu'/],
])("uplift %s exits with 2", (line, message) => {
  expectRefusal(line.split(" "), caseText(), message);
});
