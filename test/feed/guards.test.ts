import { existsSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkAccess } from "../../src/feed/transport/guard.js";
import { eventually, labFolder, served, store, twoUnits } from "./served.js";

const TOKEN = "a-token-for-this-test";

test("Host and Origin are checked on HTTP and on the WebSocket", async () => {
  const { ask, watch, address, port } = await served();
  const cases: [object, boolean][] = [
    [{}, true],
    [{ origin: address }, true],
    [{ host: `localhost:${port}`, origin: `http://localhost:${port}` }, true],
    [{ host: "localhost:9", origin: "http://localhost:9" }, true],
    [{ host: `elsewhere.example:${port}` }, false],
    [{ host: `localhost.elsewhere.example:${port}` }, false],
    [{ host: `elsewhere.example:${port}`, origin: `http://elsewhere.example:${port}` }, false],
    [{ origin: "http://elsewhere.example" }, false],
    [{ origin: `http://127.0.0.1:${port + 1}` }, false],
    [{ origin: "null" }, false],
    [{ "sec-fetch-site": "cross-site", "sec-fetch-dest": "image" }, false],
  ];
  for (const [headers, allowed] of cases) {
    const label = JSON.stringify(headers);
    for (const path of ["/", "/api/catalogue"])
      expect((await ask(path, undefined, headers)).status, label).toBe(allowed ? 200 : 403);
    expect(await watch("", headers).opened, label).toMatch(allowed ? "open" : "403");
  }
});

test("any other host needs a token, which every request must then bring", async () => {
  expect(() => checkAccess({ host: "127.0.0.2" })).toThrow(/--host.*needs a token/);
  expect(() => checkAccess({ host: "127.0.0.2", token: "short" })).toThrow(/--token/);
  const { ask, watch } = await served({ token: TOKEN });
  for (const path of ["/", "/api/catalogue", `/api/catalogue?token=${TOKEN}x`, "/?token="])
    expect((await ask(path)).status).toBe(401);
  expect(await watch().opened).toMatch("401");
  const cookie = (await ask(`/?token=${TOKEN}`)).headers["set-cookie"][0].split(";")[0];
  for (const headers of [{ cookie }, { authorization: `Bearer ${TOKEN}` }]) {
    expect((await ask("/api/catalogue", undefined, headers)).status).toBe(200);
    expect(await watch("", headers).opened).toBe("open");
  }
  expect((await ask("/api/catalogue", undefined, { cookie, origin: "http://elsewhere.example" })).status).toBe(403);
});

test("a client cannot name a file or module outside the served folder", async () => {
  const outside = labFolder();
  await store(join(outside, "run"), twoUnits(1));
  const { ask, watch, folder } = await served();
  symlinkSync(outside, join(folder, "link"), "junction");
  for (const scenario of [join(outside, "two"), `../${outside.split(/[\\/]/).at(-1)}/two`, "./link/two"])
    expect((await ask("/api/runs", { scenario })).status, scenario).toBe(400);
  for (const key of ["pricing", "payment", "strategy"])
    expect((await ask("/api/runs", { scenario: "./two", [key]: join(outside, "own.js") })).error).toContain(
      "not a built-in",
    );
  expect((await ask("/api/runs", { scenario: "./two", assignments: [{ strategy: "own.js" }] })).status).toBe(400);
  for (const id of [join(outside, "run"), "link/run"].map(encodeURIComponent)) {
    expect((await ask(`/api/runs/${id}/days/1`)).status).toBe(404);
    expect(await watch(`?run=${id}`).closed).toBe(4400);
  }
  for (const path of ["/../../package.json", "/assets/..%2f..%2fsrc%2findex.js", "/assets/../../src/index.js"])
    expect((await ask(path)).status, path).toBe(404);
});

test("looking into a stored run does not load its module from outside the served folder", async () => {
  const outside = labFolder();
  const [module, mark] = [join(outside, "own.mjs"), join(outside, "loaded")];
  writeFileSync(
    module,
    `import { writeFileSync } from "node:fs"; writeFileSync(${JSON.stringify(mark)}, "");
     export default { name: "own", publish: () => ({ at: () => ({ uplift: 0, amendment: 0 }) }) };`,
  );
  const strict = await served();
  for (const folder of [strict.folder, outside]) await store(join(folder, "run"), twoUnits(1), { payment: module });
  rmSync(mark);
  expect(await strict.ask("/api/runs/run/days/1/unit?name=S2")).toMatchObject({ status: 200, explanation: null });
  expect((await strict.ask("/api/runs/run/days/1/curves?name=S2")).payment).toBe("indicator");
  expect((await strict.ask("/api/runs", { like: "run" })).status).toBe(403);
  expect(existsSync(mark)).toBe(false);
  const holding = await served({ folder: outside });
  expect((await holding.ask("/api/runs/run/days/1/unit?name=S2")).explanation.sentences.length).toBeGreaterThan(0);
  expect(existsSync(mark)).toBe(true);
});

test("oversized and malformed requests are refused, and the server goes on", async () => {
  const { ask, watch, port } = await served();
  expect((await ask("/api/runs", { scenario: "x".repeat(20_000) })).status).toBe(413);
  expect((await ask("/api/runs", "{")).status).toBe(400);
  expect((await ask("/api/runs", "{}", { "content-type": "text/plain" })).status).toBe(415);
  expect((await ask("/api/runs/%E0/days/1")).status).toBe(400);
  expect((await ask("/api/runs")).status).toBe(405);
  expect(await watch("?after=-1").closed).toBe(4400);
  const client = watch();
  await client.opened;
  client.socket.send("hello");
  await eventually(() => expect(client.of("error")).toHaveLength(1));
  client.socket.send("x".repeat(20_000));
  expect(await client.closed).toBe(1009);
  expect((await ask("/api/catalogue")).scenarios).toContain("./two");
  await expect(served({ port })).rejects.toThrow(/--port.*in use/);
});
