import { readFile, stat } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { InputError } from "../base/input-error.js";
import { LIMITS } from "./limits.js";

function unpack(bytes: Buffer, file: string, limit: number): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: limit, chunkSize: 2 ** 20 });
  } catch (error) {
    const [message, remedy] =
      (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE"
        ? [`unpacks to more than the limit of ${limit / 2 ** 20} MB`, "Use fewer days or units."]
        : [`is a damaged gzip file (${(error as Error).message})`, "Download or pack it again."];
    throw new InputError({ file, message, remedy });
  }
}

/** A file's bytes, unpacked if they are gzip's. Its size is checked before any are read, and again as they unpack. */
export async function readBytes(file: string, limit: number = LIMITS.fileBytes): Promise<Buffer> {
  const unreadable = (error: NodeJS.ErrnoException): never => {
    const message = error.code === "ENOENT" ? "there is no such file" : `cannot be read (${error.code})`;
    throw new InputError({ file, message, remedy: "Check the path and its permissions." });
  };
  const info = await stat(file).catch(unreadable);
  if (!info.isFile()) throw new InputError({ file, message: "is not a file", remedy: "Give the path of a file." });
  if (info.size > limit) {
    throw new InputError({
      file,
      message: `has ${Math.ceil(info.size / 2 ** 20)} MB, and the limit is ${limit / 2 ** 20} MB`,
      remedy: limit < LIMITS.fileBytes ? "Move its data into CSV tables." : "Use fewer days or units.",
    });
  }
  const bytes = await readFile(file).catch(unreadable);
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? unpack(bytes, file, limit) : bytes;
}

/** Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1. Some Node versions' TextDecoder confuses the two. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 400);
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= sample.length / 4) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** UTF-8, UTF-16 or Windows-1252 as text: no byte-order mark, LF line ends, and accents in one form. */
function decodeText(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = encoding === "utf-8" ? bytes.toString("latin1") : "\0";
    text = text.replace(/^\xef\xbb\xbf/, "").replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
  }
  if (text.includes("\0")) {
    throw new InputError({ file, message: "is not a text file", remedy: "Save it as UTF-8 text." });
  }
  return text
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)))
    .normalize("NFC");
}

export async function readText(file: string, limit?: number): Promise<string> {
  return decodeText(await readBytes(file, limit), file);
}
