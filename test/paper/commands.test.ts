import { join } from "node:path";
import { expect, test } from "vitest";
import { compareFigure } from "../../src/paper/section-eight.js";
import { scratch, uplift, upliftJson } from "../support/cli.js";

test("paper agrees with Section VIII but for its two slips", () => {
  const { figures } = upliftJson(["paper"]);
  expect(figures).toHaveLength(39);
  expect(figures.filter(({ status }) => status !== "agrees")).toMatchObject([
    { status: "erratum", printed: 2.143, computed: expect.closeTo(10 / 7, 6) },
    { status: "erratum", printed: 4.126, computed: expect.closeTo(33 / 8, 6) },
  ]);
  expect([compareFigure(2.143, 2.144).status, compareFigure([4.126, 4.125], 4.126).status]).toEqual([
    "differs",
    "differs",
  ]);
});

test("verify checks every family when none is named", () => {
  const { holds, payments } = upliftJson(["verify", "scarf", "--pricing", "convex-hull"]);
  expect([holds, payments.length]).toEqual([true, 8]);
  for (const { conditions } of payments) expect(conditions.map(({ proved }) => proved)).toEqual([32, 32, 32]);
});

test("verify and explain read a stored run, and load a module only when it is named", () => {
  const run = join(scratch(), "run");
  const module = "examples/payments/unrepaired-commitment.mjs";
  upliftJson(["run", "scarf", "--pricing", "convex-hull", "--payment", module, "--out", run]);
  expect(uplift(["verify", run])).toMatchObject({ status: 2, stderr: expect.stringMatching(/Name it with --payment/) });
  const { status, stdout } = uplift(["verify", run, "--payment", module]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/breaks \(2\) by 0\.7143 for med_tech_\d on day 1[^]*on +2\.0000/);
  expect(uplift(["verify", run, "--gap", "0"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/cannot be changed/),
  });
  expect(uplift(["explain", run, "--day", "2", "--payment", "hull"]).stdout).toMatch(/a lost opportunity of 2\.06/);
  expect(uplift(["explain", "scarf", "--day", "3"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Give 1 to 2/),
  });
});
