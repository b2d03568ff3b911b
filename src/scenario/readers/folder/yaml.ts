import {
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Node,
} from "yaml";
import { InputError } from "../../../base/input-error.js";
import { LIMITS } from "../../limits.js";
import { pathText, show, type Locate } from "../../problems.js";
import { yesOrNo } from "../../tables/yes-no.js";
import { readText } from "../../text.js";

/** Aliases can make a few lines stand for billions of values, and each one costs a search to resolve. */
const MOST = { values: 1_500_000, aliases: 5_000, depth: 64 };

/** YAML reads `name: 007` as the number 7 and `mustRun: yes` as text. These keys say which was meant. */
export interface KeyKinds {
  readonly text: ReadonlySet<string>;
  readonly yesNo: ReadonlySet<string>;
}

/** A plug-in's options are its own affair. */
const isOptions = (key: string): boolean => key === "options" || key.endsWith("Options");

/** Refuses repeated keys and expansion without bound, and gives scalars the kind that their key asks for. */
function prepare(root: unknown, kinds: KeyKinds, fail: (node: Node, message: string, remedy: string) => never): void {
  const anchors = new Map<string, number>();
  let aliases = 0;
  function size(node: unknown, depth: number, key = ""): number {
    if (!isNode(node)) return 1;
    const unbounded = (): never =>
      fail(node, "expands beyond the limit", "Use fewer aliases and less nesting, or a CSV table.");
    if (isAlias(node)) {
      const count =
        anchors.get(node.source) ??
        fail(node, `*${node.source} has no anchor above it`, "Define it first, or quote it.");
      return ++aliases > MOST.aliases || count === Infinity ? unbounded() : count;
    }
    if (node.anchor) anchors.set(node.anchor, Infinity);
    let count = 1;
    if (isScalar(node)) {
      if (kinds.text.has(key) && node.value !== null && typeof node.value !== "string") node.value = node.source;
      if (kinds.yesNo.has(key)) node.value = yesOrNo(String(node.value)) ?? node.value;
    } else if (depth > MOST.depth) unbounded();
    const keys = new Set<string>();
    for (const item of isCollection(node) ? node.items : []) {
      if (!isPair(item)) count += size(item, depth + 1, key);
      else if (!isScalar(item.key)) fail(node, "a key is not plain text", "Write key: value.");
      else {
        const name = item.key.source ?? "";
        if (keys.has(name)) fail(item.key, `the key ${show(name)} appears twice`, "Remove one.");
        keys.add(name);
        count += size(item.value, depth + 1, isOptions(key) ? key : name);
      }
    }
    // A key with nothing after it is left out, as an empty cell is.
    if (isMap(node) && !isOptions(key))
      node.items = node.items.filter(({ value }) => !isScalar(value) || value.value !== null || value.anchor);
    if (node.anchor) anchors.set(node.anchor, count);
    return count > MOST.values ? unbounded() : count;
  }
  size(root, 0);
}

/** A YAML file's value, and the line on which each part of it stands. */
export async function readYaml(file: string, kinds: KeyKinds): Promise<{ value: unknown; locate: Locate }> {
  const lineCounter = new LineCounter();
  const text = (await readText(file, LIMITS.yamlBytes)).replace(/\p{Zs}/gu, " ");
  const document = parseDocument(text, {
    lineCounter,
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: "error",
  });
  const position = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `line ${line}, column ${col}`;
  };
  const [error] = document.errors;
  if (error) {
    const message = `malformed YAML: ${error.message.slice(0, 200).replace(/\p{Cc}/gu, " ")}`;
    const remedy = "Indent with spaces, and quote text that holds a colon or a #.";
    throw new InputError({ file, place: position(error.pos[0]), message, remedy });
  }
  prepare(document.contents, kinds, (node, message, remedy) => {
    throw new InputError({ file, place: position(node.range?.[0] ?? 0), message, remedy });
  });
  const locate: Locate = (path) => {
    let node: unknown = document.contents;
    let offset: number | undefined;
    for (const key of path) {
      const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && item.key.source === key) : undefined;
      node = isSeq(node) ? node.items[key as number] : pair?.value;
      offset = ((pair?.key ?? node) as Node | undefined)?.range?.[0] ?? offset;
    }
    const line = offset === undefined ? "" : `line ${lineCounter.linePos(offset).line}`;
    return { file, place: [line, pathText(path)].filter(Boolean).join(", ") || undefined };
  };
  try {
    return { value: document.toJS({ maxAliasCount: -1 }), locate };
  } catch (cause) {
    throw new InputError({
      file,
      message: `malformed YAML: ${(cause as Error).message}`,
      remedy: "Check its aliases and tags.",
    });
  }
}
