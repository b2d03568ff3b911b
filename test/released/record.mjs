// Makes everything in made/ but the scenario. Usage: node record.mjs PATH/TO/0.2/dist/src/cli/main.js
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const main = resolve(process.argv[2]);
const { stored, printed } = JSON.parse(readFileSync(new URL("commands.json", import.meta.url), "utf8"));
const uplift = (line) => execFileSync(process.execPath, [main, ...line.split(" ")], { encoding: "utf8" });
process.chdir(join(import.meta.dirname, "made"));
mkdirSync("printed", { recursive: true });

function keep(name, line) {
  // This setting is newer than 0.2, which behaved as if it were 0.
  const json = JSON.parse(uplift(`${line.replace(" --set regulationShare=0", "")} --json`));
  // The stored study holds the form of a summary, which for the wide studies would only repeat their rows.
  const kept = { ...json, workingFolder: undefined, ...(name.startsWith("compare") && { summary: undefined }) };
  writeFileSync(`printed/${name}.json`, `${JSON.stringify(kept)}\n`);
}

for (const [name, line] of Object.entries(stored)) {
  rmSync(name, { recursive: true, force: true });
  keep(name, `${line} --out ${name}`);
}
// A kill after the first day leaves one line in each file.
for (const file of ["unfinished/days.ndjson", "unfinished/summaries.ndjson"])
  writeFileSync(file, `${readFileSync(file, "utf8").split("\n")[0]}\n`);
writeFileSync("study/study.json", readFileSync("study/study.json", "utf8").replace(process.cwd(), "."));
for (const report of ["study/report.html", "stress/report.html"]) rmSync(report);
for (const [name, line] of Object.entries(printed)) keep(name, line);
