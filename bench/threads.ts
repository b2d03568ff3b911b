// A study on two threads against one, with the threads' start-up counted.
import { availableParallelism } from "node:os";
import { runStudy } from "../src/study/compare/run-study.js";
import type { StudyInput } from "../src/study/compare/study.js";
import { printHeader, printRow } from "./table.js";

export async function run(options: { quick: boolean }): Promise<void> {
  const study: StudyInput = {
    version: 1,
    scenarios: [options.quick ? "scarf" : "demo"],
    pricing: ["marginal", "convex-hull", "relaxed"],
    payment: ["lost-opportunity"],
    seeds: options.quick ? 2 : 16,
    settings: { days: options.quick ? 2 : 8, demandNoise: 0.03 },
  };
  const timed = async (threads: number): Promise<{ seconds: number; jobs: number; rows: string }> => {
    const start = performance.now();
    let jobs = 0;
    const { rows, failures } = await runStudy(study, { threads, onProgress: ({ total }) => (jobs = total) });
    if (failures.length > 0) throw new Error(failures[0].message);
    return { seconds: (performance.now() - start) / 1000, jobs, rows: JSON.stringify(rows) };
  };
  const one = await timed(1);
  const two = await timed(2);
  // What the machine itself allows: two whole studies at once, which share nothing.
  const [apart] = await Promise.all([timed(1), timed(1)]);
  if (one.rows !== two.rows) throw new Error("Two threads gave other rows than one.");
  printHeader(`Threads (of ${availableParallelism()} cores)`, "Jobs", "Seconds", "Seconds per job", "Speed-up");
  [one, two].forEach(({ seconds, jobs }, k) => {
    const figures = [seconds, ((k + 1) * seconds) / jobs, one.seconds / seconds].map((value) => value.toFixed(2));
    printRow(k + 1, jobs, ...figures);
  });
  console.log(
    `\nTwo separate one-thread studies at once do ${((2 * one.seconds) / apart.seconds).toFixed(2)} times the work of one.`,
  );
}
