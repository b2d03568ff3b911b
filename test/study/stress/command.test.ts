import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scenarioJson } from "../../../src/scenario/readers/scenario-json.js";
import { readStress } from "../../../src/study/stress/folder.js";
import { prepareStress } from "../../../src/study/stress/prepare.js";
import { runStress, stress } from "../../../src/study/stress/run-stress.js";
import { loadStress } from "../../../src/study/stress/spec.js";
import { scratch, uplift, upliftJson } from "../../support/cli.js";
import { scenarioOf } from "../../support/runs.js";
import { thermal } from "../../support/units.js";

const OWNER = "<b>Cheap & Co</b>";
const scenario = {
  ...scenarioOf(
    [thermal({ name: "Cheap", owner: OWNER, price: 10 }), thermal({ name: "Dear", price: 30 })],
    [5, 5, 60, 70, 5],
    { periods: 1 },
  ),
  periodHours: 24,
  firstDate: "2030-01-01",
};
scenario.units = scenario.units.map((unit) => ({ ...unit, periodHours: 24 }));

describe("uplift stress", () => {
  it("keeps findings that uplift run replays, and a report, and resumes", async () => {
    const [folder, common] = [scratch(), ["--start", "2030-01-03", "--days", "2", "--trials", "4", "--workers", "1"]];
    const [source, out] = [join(folder, "market.json"), join(folder, "out")];
    writeFileSync(source, JSON.stringify(scenarioJson(scenario)));
    const args = ["stress", source, "--attack", "markup,withhold,band-edge", ...common, "--out", out];
    const result = upliftJson(args);
    const gains = result.findings.map(({ gain }) => gain);
    expect(gains).toEqual(gains.toSorted((a, b) => b - a));
    expect(result.findings.map(({ attack, owner, paymentGain }) => [attack, owner, paymentGain > 0]).sort()).toEqual([
      ["markup", OWNER, false],
      ["markup", OWNER, true],
      ["withhold", OWNER, false],
    ]);
    expect(await readStress(out)).toEqual(result);

    const [{ file, gain, consumerCost }] = result.findings;
    const [attacked, truthful] = [[], ["--set", "assignments=[]"]].map((more) =>
      upliftJson(["run", join(out, file), ...more]),
    );
    expect(attacked.owners[OWNER] - truthful.owners[OWNER]).toBeCloseTo(gain, 6);
    expect(attacked.totals.consumerPayment - truthful.totals.consumerPayment).toBeCloseTo(consumerCost, 6);
    const report = readFileSync(join(out, "report.html"), "utf8");
    expect(report).toContain("Cheap &#38; Co");
    expect(report).not.toContain("<b>");

    const [lost, kept] = readdirSync(join(out, "jobs")).map((name) => join(out, "jobs", name));
    const written = statSync(kept).mtimeMs;
    rmSync(lost);
    const { stdout } = uplift([...args, "--resume"]);
    expect(stdout).toContain("No charge helps against");
    expect(stdout).toContain("band-edge: there is no band");
    expect([await readStress(out), statSync(kept).mtimeMs]).toEqual([result, written]);
    expect(uplift([...args, "--resume", "--seed", "2"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("something other"),
    });
  });

  it("shows a library's caller the cells as jobs end", async () => {
    const seen = [];
    const onUpdate = ({ cells, complete }) => seen.push([cells[0].ownersSearched, complete]);
    await runStress(scenario, { attacks: ["withhold"], trials: 1, settings: { days: 1 } }, { threads: 1, onUpdate });
    expect(seen).toEqual([
      [0, false],
      [1, false],
      [2, false],
      [2, false],
      [2, true],
    ]);
  });

  it("keeps the findings so far when it is cancelled, and goes on from them", async () => {
    const [folder, cancel] = [scratch(), new AbortController()];
    const spec = { attacks: ["withhold"], trials: 2, settings: { start: "2030-01-03", days: 1, gap: 0 } };
    const onUpdate = ({ findings }) => findings.length > 0 && cancel.abort(new Error("enough"));
    await expect(stress(scenario, spec, { folder, threads: 1, signal: cancel.signal, onUpdate })).rejects.toThrow(
      "enough",
    );
    const finding = { owner: OWNER, plan: { capacityFactor: 0.5 }, truthfulProfit: 0, profit: 24 * 50 * 20 };
    expect(await readStress(folder)).toMatchObject({ complete: false, findings: [finding] });
    const progress = [];
    const result = await stress(scenario, spec, { folder, threads: 1, onProgress: (jobs) => progress.push(jobs) });
    expect([result, progress.at(-1)]).toMatchObject([
      { complete: true, findings: [finding] },
      { resumed: 1, share: 1 },
    ]);
  });

  it.each([
    [{ attacks: ["markups"] }, 'Did you mean "markup"?'],
    [{ owners: ["Deer"] }, 'Did you mean "Dear"?'],
    [{ payment: ["none", "hul"] }, 'Did you mean "hull"?'],
    [{ confirmGap: 0.01 }, "not tight enough"],
    [{ reach: 1 }, "--reach"],
    [{ dispatches: 0 }, "--dispatches"],
    [{ pricing: ["pay-as-bid"], payment: ["hull"] }, "needs revenue that is linear"],
  ])("refuses %j", async (spec, message) => {
    await expect(prepareStress(scenario, spec)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringContaining(message),
    });
  });

  it("reads the shipped study by name, and refuses other versions of its formats", async () => {
    const { scenario: demo, spec } = await loadStress("demo-stress");
    const { designs, attacks, owners } = await prepareStress(demo, spec);
    expect([designs.length, attacks.length, owners.length, designs[0].days]).toEqual([6, 7, 6, 7]);
    const folder = scratch();
    writeFileSync(join(folder, "stress.yaml"), "version: 2\nscenario: demo\n");
    writeFileSync(join(folder, "stress.json"), '{ "format": "uplift-stress", "version": 2 }');
    await expect(loadStress(folder)).rejects.toThrow(/stress\.yaml.*version/);
    await expect(readStress(folder)).rejects.toThrow("needs a newer uplift-lab");
  });
});
