// Who may talk to the server. The same checks stand before every HTTP request and every WebSocket.
import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { InputError } from "../../base/input-error.js";
import { Refusal } from "./refusal.js";

export interface Access {
  /** The name or address that the server listens on. */
  readonly host: string;
  readonly token?: string;
}

const LOOPBACK = ["127.0.0.1", "localhost", "::1"];
const SHORTEST_TOKEN = 16;

/** Refuses to listen where others could connect, unless a token keeps them out. */
export function checkAccess({ host, token }: Access): void {
  const remedy = `Give --token, or set UPLIFT_TOKEN, to at least ${SHORTEST_TOKEN} letters, digits, "-" or "_".`;
  if (token === undefined && !LOOPBACK.includes(host))
    throw new InputError({ place: "--host", message: `listening on "${host}" needs a token`, remedy });
  if (token !== undefined && !new RegExp(`^[\\w-]{${SHORTEST_TOKEN},}$`).test(token))
    throw new InputError({ place: "--token", message: "the token is too short or has other characters", remedy });
}

/** A page on another site can point its own name at this machine, so only names that are surely ours pass. */
function isOurName(header: string, host: string): boolean {
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d{1,5})?$/.exec(header) ?? [];
  const name = bracketed ?? plain ?? "";
  if (LOOPBACK.includes(name)) return true;
  return !LOOPBACK.includes(host) && (isIP(name) !== 0 || [host, hostname()].some((own) => own.toLowerCase() === name));
}

/** Cookies ignore ports, so each server on a machine names its own. */
const cookieName = (request: IncomingMessage): string => `uplift-token-${request.socket.localPort}`;

/** Lets a browser that brought the token in its address do without it from then on. */
export function tokenCookie(request: IncomingMessage, token: string): string {
  return `${cookieName(request)}=${token}; Path=/; HttpOnly; SameSite=Lax`;
}

function hasToken(request: IncomingMessage, url: URL, token: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  const { authorization = "", cookie = "" } = request.headers;
  return [
    url.searchParams.get("token"),
    /^Bearer +(\S+)$/i.exec(authorization)?.[1],
    new RegExp(`(?:^|; *)${cookieName(request)}=([^;]*)`).exec(cookie)?.[1],
  ].some((given) => timingSafeEqual(digest(given ?? ""), digest(token)));
}

/** The request's address, if the request may be served. */
export function admit(request: IncomingMessage, { host, token }: Access): URL {
  const { origin, "sec-fetch-site": site, "sec-fetch-dest": destination } = request.headers;
  const named = request.headers.host?.toLowerCase() ?? "";
  if (!isOurName(named, host))
    throw new Refusal(403, "This server does not answer to that Host. Use the address that it printed.");
  const port = request.socket.localPort;
  const ownPages = [`http://${named}`, `https://${named}`, `http://localhost:${port}`, `http://${host}:${port}`];
  // A browser sends no Origin when another site's page embeds one of our addresses, but says where the request is from.
  const embedded = (site === "cross-site" || site === "same-site") && destination !== "document";
  if (origin === undefined ? embedded : !ownPages.includes(origin))
    throw new Refusal(403, "This server accepts its own page, and programs that send no Origin.");
  if (!request.url?.startsWith("/")) throw new Refusal(400, "The request's path must begin with a slash.");
  const url = new URL(`http://server${request.url}`);
  if (token !== undefined && !hasToken(request, url, token))
    throw new Refusal(401, "This server needs its token. Add ?token=… to the address, or send it as a Bearer token.");
  return url;
}
