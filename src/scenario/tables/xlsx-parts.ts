// A workbook is a zip archive of XML parts.
import { posix } from "node:path";
import { SaxesParser, unzipSync } from "../../bundled/workbook.js";
import { LIMITS } from "../limits.js";

export class TooLarge extends Error {}

export type Attributes = Readonly<Record<string, string | undefined>>;

/** By element: what to do as it opens, and with its text as it closes. Names have no namespace prefix. */
export interface Handlers {
  readonly open?: Readonly<Record<string, (attributes: Attributes) => unknown>>;
  readonly close?: Readonly<Record<string, (text: string) => unknown>>;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export const isTrue = (value?: string): boolean => value === "1" || value === "true";

export class Parts {
  private readonly files: Map<string, Uint8Array>;

  constructor(zip: Uint8Array) {
    let room = LIMITS.fileBytes;
    const files = unzipSync(zip, {
      filter({ name, size, originalSize }) {
        if (!/\.(xml|rels)$/i.test(name)) return false;
        room -= Math.max(size, originalSize);
        if (room < 0) throw new TooLarge();
        return true;
      },
    });
    this.files = new Map(
      Object.entries(files).map(([name, bytes]) => [name.replaceAll("\\", "/").toLowerCase(), bytes]),
    );
  }

  has(path: string): boolean {
    return this.files.has(path.toLowerCase());
  }

  read(path: string, { open = {}, close = {} }: Handlers): void {
    const bytes = this.files.get(path.toLowerCase());
    if (!bytes) throw new Error(`it has no ${path}`);
    const [opens, closes] = [new Map(Object.entries(open)), new Map(Object.entries(close))];
    const parser = new SaxesParser({ xmlns: false, position: false });
    let text = "";
    parser.on("opentag", ({ name, attributes }) => {
      text = "";
      opens.get(localName(name))?.(attributes);
    });
    parser.on("text", (more) => (text += more));
    parser.on("cdata", (more) => (text += more));
    parser.on("closetag", ({ name }) => closes.get(localName(name))?.(text));
    parser.write(new TextDecoder().decode(bytes)).close();
  }

  /** The parts that a part refers to. Each `type` is the last word of its name, such as worksheet. */
  linksOf(path: string): { id?: string; type: string; path: string }[] {
    const links: ReturnType<Parts["linksOf"]> = [];
    const folder = posix.dirname(path);
    const Relationship = ({ Id, Type = "", Target = "" }: Attributes): unknown =>
      links.push({ id: Id, type: posix.basename(Type), path: posix.resolve("/", folder, Target).slice(1) });
    this.read(posix.join(folder, "_rels", `${posix.basename(path)}.rels`), { open: { Relationship } });
    return links;
  }
}

/** Handlers that gather a string's runs of text, without their phonetic guides, until `take` is called. */
export function stringReader(): Required<Handlers> & { take(): string } {
  let [runs, phonetic] = ["", false];
  function take(): string {
    const text = runs.replace(/_x([\dA-F]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
    runs = "";
    return text;
  }
  return {
    open: { rPh: () => (phonetic = true) },
    close: { rPh: () => (phonetic = false), t: (text) => (runs += phonetic ? "" : text) },
    take,
  };
}
