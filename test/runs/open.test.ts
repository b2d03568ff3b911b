import { lastValueFrom, toArray } from "rxjs";
import { expect, test } from "vitest";
import { openRun } from "../../src/runs/open.js";
import { recordRun } from "../../src/runs/record.js";
import { summarise } from "../../src/runs/summary.js";
import { loadScenario } from "../../src/scenario/load.js";
import { days } from "../../src/simulation/simulate.js";
import { scratch } from "../support/cli.js";

test("every day reads back as it was emitted", async () => {
  const out = scratch();
  const emitted = await lastValueFrom(
    recordRun(await loadScenario("demo"), { days: 3, payment: "none" }, { out }).pipe(days(), toArray()),
  );
  const run = openRun(out);
  expect([3, 1, 2].map(run.readDay)).toStrictEqual([emitted[2], emitted[0], emitted[1]]);
  expect(run.summaries).toStrictEqual(emitted.map(summarise));
});
