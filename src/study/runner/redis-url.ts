// The one reading of a Redis URL. The client is given its parts and never its text, so the two cannot disagree on TLS.
import { isIP } from "node:net";
import type { RedisOptions } from "ioredis";
import { InputError } from "../../base/input-error.js";

/** Holds the URL where `--redis` gives none, which keeps its password out of the process list. */
export const REDIS_VARIABLE = "UPLIFT_REDIS_URL";

/** The credentials run to the last @, so a password may hold characters that would end it in another URL. */
const PARTS =
  /^(?<scheme>rediss?):\/\/(?:(?<user>[^:]*)(?::(?<password>.*))?@)?(?<host>\[[\da-f:.]+\]|[\w.-]+)(?::(?<port>\d+))?(?:\/(?<db>\d*))?(?:\?(?<query>[^@]*))?$/i;

const QUERY_KEYS = ["username", "password", "db", "family"];

type Connection = Pick<RedisOptions, "username" | "password" | "db" | "family" | "tls"> & {
  host: string;
  port: number;
};

/** Never quotes the URL, which may hold a password. */
function refuse(message: string): never {
  const remedy = "Write it as redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or with rediss:// for TLS.";
  throw new InputError({ place: "--redis", message, remedy });
}

/** Text that is not validly percent-encoded stands for itself. */
function decoded(text: string | undefined): string | undefined {
  try {
    return text ? decodeURIComponent(text) : undefined;
  } catch {
    return text;
  }
}

export function redisConnection(url: string): Connection {
  const parts = PARTS.exec(url.trim())?.groups ?? refuse("this is not the URL of a Redis server");
  const query = Object.fromEntries(new URLSearchParams(parts.query));
  if (Object.keys(query).some((key) => !QUERY_KEYS.includes(key)))
    refuse(`after its "?" the URL may set only ${QUERY_KEYS.join(", ")}`);
  const host = parts.host.replace(/^\[|\]$/g, "");
  const [port, db, family] = [parts.port ?? 6379, parts.db || (query.db ?? 0), query.family ?? 0].map(Number);
  if (port < 1 || port > 65_535) refuse(`${port} is not a port`);
  if (!Number.isInteger(db) || ![0, 4, 6].includes(family)) refuse("db must be a whole number, and family 0, 4 or 6");
  return {
    host,
    port,
    db,
    family,
    username: decoded(parts.user) ?? query.username,
    password: decoded(parts.password) ?? query.password,
    // TLS allows no address as a server name.
    ...(parts.scheme.toLowerCase() === "rediss" && { tls: isIP(host) ? {} : { servername: host } }),
  };
}

/** The URL without its credentials, for messages. */
export function redisAddress(url: string): string {
  const { host, port, db, tls } = redisConnection(url);
  return `${tls ? "rediss" : "redis"}://${isIP(host) === 6 ? `[${host}]` : host}:${port}${db ? `/${db}` : ""}`;
}
