import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { extname } from "node:path";
import type { ZodType } from "zod";
import { parseExplained, show } from "../../scenario/problems.js";
import { builtFile } from "../../base/built-file.js";
import { badRequest, Refusal } from "./refusal.js";

/** The most that a client may send in one request body or WebSocket message. */
export const MAX_MESSAGE_BYTES = 16_384;

const HEADERS = {
  // The browser itself then refuses any outside request, and any script but ours.
  "content-security-policy":
    "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** A reply that a browser saves, and does not show. */
export class Download {
  constructor(
    readonly name: string,
    readonly text: string,
  ) {}
}

export function sendReply(response: ServerResponse, reply: unknown): void {
  if (!(reply instanceof Download)) return sendJson(response, 200, reply);
  const disposition = `attachment; filename="${reply.name.replace(/[^\w.]+/g, "-").replace(/^-/, "")}"`;
  response.writeHead(200, {
    ...HEADERS,
    "content-type": TYPES[extname(reply.name)],
    "content-disposition": disposition,
  });
  response.end(reply.text);
}

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  response.writeHead(status, { ...HEADERS, "content-type": "application/json; charset=utf-8" });
  response.end(JSON.stringify(value));
}

/** One of the built dashboard's files. The pattern leaves no way to name another. */
export async function sendPage(response: ServerResponse, path: string): Promise<void> {
  const file = path === "/" ? "index.html" : /^\/(assets\/[\w-]+\.(?:js|css|svg))$/.exec(path)?.[1];
  const body = file && (await readFile(builtFile(`dashboards/${file}`)).catch(() => undefined));
  if (!file || !body) {
    throw path === "/"
      ? new Refusal(500, "The dashboard is not built. Run npm run build.")
      : new Refusal(404, "There is nothing at this address. The dashboard is at /.");
  }
  // An asset's name holds a hash of its content.
  const cache = path === "/" ? {} : { "cache-control": "private, max-age=31536000, immutable" };
  response.writeHead(200, { ...HEADERS, ...cache, "content-type": TYPES[extname(file)] }).end(body);
}

export function checked<Value>(schema: ZodType<Value>, given: unknown): Value {
  const parsed = parseExplained(schema, given);
  if (parsed.success) return parsed.data;
  throw badRequest(
    parsed.error.issues.map((issue) => ({
      field: issue.path.findLast((key) => typeof key === "string"),
      text:
        issue.code === "unrecognized_keys"
          ? `unknown field ${issue.keys.map(show).join(", ")}`
          : issue.message.replace("\n", ". "),
    })),
  );
}

/** The request's body, unless it is longer than `most` bytes. */
export async function readBody(request: IncomingMessage, most: number): Promise<Buffer<ArrayBuffer>> {
  const tooLong = new Refusal(413, `This request may hold at most ${most.toLocaleString("en-US")} bytes.`);
  if (Number(request.headers["content-length"]) > most) throw tooLong;
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > most) throw tooLong;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readJson<Value>(request: IncomingMessage, schema: ZodType<Value>): Promise<Value> {
  if (!/^application\/json\b/i.test(request.headers["content-type"] ?? ""))
    throw new Refusal(415, "Send JSON, with the header Content-Type: application/json.");
  const body = await readBody(request, MAX_MESSAGE_BYTES);
  let json: unknown;
  try {
    json = JSON.parse(body.toString());
  } catch (error) {
    throw new Refusal(400, `The request is not JSON: ${(error as Error).message}`);
  }
  return checked(schema, json);
}
