import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { scratch, UPLIFT, uplift } from "../support/cli.js";
import { clientOf, eventually } from "./served.js";

function serving(args) {
  const temporary = scratch();
  const child = spawn(process.execPath, [UPLIFT, ...args, "--port", "0"], {
    env: { ...process.env, TMPDIR: temporary },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (data) => (printed[stream] += data));
  const address = (stream) => eventually(() => /http:\/\/127\.0\.0\.1:\d+/.exec(printed[stream])![0]);
  const interrupt = async () => (child.kill("SIGINT"), (await once(child, "exit"))[0]);
  return { printed, address, interrupt, temporary };
}

test("run --serve gives a silent client the run's days, serves on, and leaves nothing behind", async () => {
  const { printed, address, interrupt, temporary } = serving([
    "run",
    "scarf",
    "--payment",
    "hull",
    "--serve",
    "--json",
  ]);
  const client = clientOf(await address("stderr")).watch();
  await client.reaches("finished", 2);
  expect(client.of("day").map(({ day, totals }) => [day, totals.productionCost])).toEqual([
    [1, 65],
    [2, 254],
  ]);
  expect((await eventually(() => JSON.parse(printed.stdout))).totals.productionCost).toBe(319);
  expect(readdirSync(temporary)).toHaveLength(1);
  expect(await interrupt()).toBe(0);
  expect(readdirSync(temporary)).toEqual([]);
});

test("serve stops cleanly with a run still going, and leaves that run free to resume", async () => {
  const folder = scratch();
  const { address, interrupt } = serving(["serve", folder]);
  const { id } = await clientOf(await address("stdout")).ask("/api/runs", { scenario: "scarf", paused: true });
  expect(await interrupt()).toBe(0);
  expect(readdirSync(`${folder}/${id}`).sort()).toEqual([
    "days.ndjson",
    "manifest.json",
    "scenario.json",
    "summaries.ndjson",
  ]);
});

test("bad input exits with 2 before any address is printed", () => {
  for (const args of [
    ["run", "scarf", "--serve", "--payment", "hul"],
    ["serve", `${scratch()}/missing`],
  ]) {
    const { status, stdout, stderr } = uplift([...args, "--port", "0"], { timeout: 60_000 });
    expect([status, stdout, stderr.includes("http://")]).toEqual([2, "", false]);
  }
});
