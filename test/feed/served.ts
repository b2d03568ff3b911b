import { mkdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { startServer } from "../../src/feed/server.js";
import { recordRun } from "../../src/runs/record.js";
import { scenarioJson } from "../../src/scenario/readers/scenario-json.js";
import { scratch } from "../support/cli.js";
import { scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";

export const HOSTILE = "<img src=x onerror=alert(1)>";

/**
 * Days of one hour. At demand 110 the dispatch is (20, 90) and the convex hull price is 30, so the first unit loses an
 * opportunity of 200 and the second one of 100.
 */
export const twoUnits = (days = 6) =>
  scenarioOf(
    [thermal({ name: HOSTILE, maxMw: 30, price: 10 }), thermal({ name: "S2", minMw: 90, maxMw: 100, noLoad: 1000 })],
    Array(days).fill(110),
    { periods: 1, gap: 0, pricing: "convex-hull", payment: "hull" },
  );

export const store = (out, scenario, settings = {}) => recordRun(scenario, settings, { out }).forEach(() => {});

/** A new folder that holds the scenario "./two". */
export function labFolder() {
  const folder = scratch();
  mkdirSync(join(folder, "two"));
  writeFileSync(join(folder, "two", "scenario.json"), JSON.stringify(scenarioJson(twoUnits())));
  return folder;
}

/** Writes a payment module that always pays `uplift`, and returns its path. */
export function flatPayment(folder, uplift) {
  const file = join(folder, "flat.mjs");
  writeFileSync(
    file,
    `export default { name: "flat", publish: () => ({ at: () => ({ uplift: ${uplift}, amendment: 0 }) }) };`,
  );
  return file;
}

export const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 20 });

/** Requests and feed clients for a server at this address. */
export function clientOf(address) {
  const ask = (path, body?, headers = {}) =>
    new Promise<any>((resolve, reject) => {
      const { hostname, port } = new URL(address);
      const post = body !== undefined;
      const all = { ...(post && { "content-type": "application/json" }), ...headers };
      request({ hostname, port, path, method: post ? "POST" : "GET", headers: all }, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        const json = response.headers["content-type"]?.includes("json") ? JSON.parse(text) : {};
        resolve({ ...json, status: response.statusCode, headers: response.headers });
      })
        .on("error", reject)
        .end(typeof body === "object" ? JSON.stringify(body) : body);
    });
  const watch = (query = "", headers = {}) => {
    const socket = new WebSocket(`${address.replace("http", "ws")}/feed${query}`, { headers });
    const messages = [];
    const of = (type) => messages.filter((message) => message.type === type);
    socket.on("message", (data) => messages.push(JSON.parse(String(data))));
    onTestFinished(() => socket.terminate());
    return {
      socket,
      messages,
      of,
      days: () => of("day").map(({ day }) => day),
      opened: new Promise((resolve) => socket.on("open", () => resolve("open")).on("error", (e) => resolve(e.message))),
      closed: new Promise((resolve) => socket.on("close", resolve)),
      reaches: (state, done?) =>
        eventually(() => {
          const status = of("status").at(-1);
          if (status?.state !== state || status.done !== (done ?? status.done))
            throw new Error(JSON.stringify(messages.at(-1)));
        }),
    };
  };
  return { ask, watch };
}

/** A server on a free port of loopback, which stops when the test ends. */
export async function served(options: any = {}) {
  const folder = options.folder ?? labFolder();
  const server = await startServer({ port: 0, folder, keep: true, ...options });
  onTestFinished(() => server.close());
  return { ...server, ...clientOf(server.address), folder, port: Number(new URL(server.address).port) };
}
