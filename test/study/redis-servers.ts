import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { vi } from "vitest";

export const hasRedisServer = spawnSync("redis-server", ["--version"]).status === 0;

/** A loopback port on which nothing listens. */
export async function closedPort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as any;
  await once(server.close(), "close");
  return port;
}

export function says(stream, words) {
  let text = "";
  return vi.waitUntil(() => (text += stream.read() ?? "").includes(words), { timeout: 60_000, interval: 20 });
}

/** A server on the loopback that keeps nothing. The caller kills it. */
export async function ownRedis(...options) {
  const port = await closedPort();
  const server = spawn("redis-server", ["--port", String(port), "--bind", "127.0.0.1", "--save", "", ...options]);
  await says(server.stdout, "Ready to accept");
  return { server, port };
}
