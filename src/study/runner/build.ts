// At a nonzero gap, any change to clearing can give another dispatch, and the version number need not change with it.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { jsonHash } from "../../base/hash.js";
import { packageVersion } from "../../base/version.js";
import { packageFolder } from "./modules.js";

/** A relative import as the compiler writes it, static or dynamic. */
const IMPORT = /(?:^(?:import|export) (?:.* )?|\bimport\()"(\.[^"]*\.js)"[;)]/gm;

let name: string | undefined;

/** The solver's version, and the text of the built job handlers and of all our files that they import. */
function jobCode(): string[] {
  const root = packageFolder("uplift-lab");
  const read = (file: string): string => readFileSync(file, "utf8").replaceAll("\r", "");
  const texts: string[] = [JSON.parse(read(join(root, "package.json"))).dependencies.highs];
  const jobs = join(root, "dist/src/study/jobs");
  const handlers = readdirSync(jobs).filter((file) => file.endsWith(".js"));
  const files = new Set(handlers.sort().map((file) => join(jobs, file)));
  for (const file of files) {
    const text = read(file);
    texts.push(text);
    for (const [, path] of text.matchAll(IMPORT)) files.add(join(dirname(file), path));
  }
  return texts;
}

/** Such as 0.1.0+3fa9c2d1: the version, and a hash of the code that does jobs. Only one build's results may be compared. */
export function buildName(): string {
  return (name ??= `${packageVersion()}+${jsonHash(jobCode()).slice(0, 8)}`);
}

/** Tells the user what becomes of a folder that another build wrote. Early folders name no build. */
export function otherBuildNotice(folder: string, build: string | undefined, kept: boolean): string {
  const writer = build === undefined ? "an earlier build of Uplift Lab" : `Uplift Lab ${build}`;
  const outcome = kept
    ? "The finished results are kept, but running or replaying them now may give other figures."
    : "That build's jobs are done again, so that no comparison mixes the two.";
  return `${folder} was written by ${writer}, and ${buildName()} may clear the same days differently. ${outcome}`;
}
