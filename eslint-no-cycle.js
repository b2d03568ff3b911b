// Forbids import cycles. The usual plug-ins pass over imports of types, which tangle a reader just as much.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

const imports = new Map();

function target(file, specifier) {
  if (!specifier.startsWith(".")) return undefined;
  const stem = resolve(dirname(file), specifier).replace(/\.js$/, "");
  return [`${stem}.ts`, `${stem}.tsx`].find(existsSync);
}

function importsOf(file) {
  if (!imports.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"));
    imports.set(file, importedFiles.map(({ fileName }) => target(file, fileName)).filter(Boolean));
  }
  return imports.get(file);
}

function pathTo(goal, file, seen) {
  if (file === goal) return [file];
  if (seen.has(file)) return undefined;
  seen.add(file);
  for (const next of importsOf(file)) {
    const rest = pathTo(goal, next, seen);
    if (rest) return [file, ...rest];
  }
  return undefined;
}

export default {
  create(context) {
    const seen = new Set();
    const check = ({ source }) => {
      const next = source && target(context.filename, source.value);
      const path = next && pathTo(context.filename, next, seen);
      if (!path) return;
      const names = path.map((file) => relative(context.cwd, file));
      context.report({ node: source, message: `This import makes a cycle: ${names.join(" > ")}.` });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
