import { once } from "node:events";
import { createServer } from "node:net";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { redisUrlFrom } from "../../src/cli/runner-flags.js";
import { runStudy } from "../../src/study/compare/run-study.js";
import { startWorker } from "../../src/study/runner/queue-worker.js";
import { serverProblems } from "../../src/study/runner/redis-server.js";
import { redisAddress, redisConnection } from "../../src/study/runner/redis-url.js";
import { connectRedis, queueName } from "../../src/study/runner/redis.js";
import { scratch } from "../support/cli.js";
import { smallScenario } from "./fixtures.js";
import { hasRedisServer, ownRedis } from "./redis-servers.js";

test.each([
  ["redis://:100%@localhost", { password: "100%", port: 6379, db: 0 }],
  ["redis://me:a%40b%25@localhost:7/3", { username: "me", password: "a@b%", port: 7, db: 3 }],
  ["redis://:a/b#c?d@e:f@localhost/", { password: "a/b#c?d@e:f", host: "localhost" }],
  ["redis://localhost?password=x&db=2&family=6", { password: "x", db: 2, family: 6 }],
  [" Rediss://[::1]:1\n", { host: "::1", tls: {} }],
])("%j is read", (url, parts) => {
  expect(redisConnection(url)).toMatchObject(parts);
});

test.each([
  "127.0.0.1:6379",
  "http://:secret@localhost",
  "redis://:secret@localhost:0",
  "redis://localhost?tls=secret",
])("%j is refused without being quoted", (url) => {
  expect(() => redisAddress(url)).toThrow(/^(?!.*secret)--redis: .*Write it as/);
});

test.each(["rediss", "REDISS"])("%s:// sends the server's name, and no password in the clear", async (scheme) => {
  let first;
  const server = createServer((socket) => socket.once("data", (bytes) => ((first = bytes), socket.destroy())));
  await once(server.listen(0, "localhost"), "listening");
  onTestFinished(() => void server.close());
  const url = `${scheme}://:secret@localhost:${(server.address() as any).port}`;
  await expect(connectRedis(url)).rejects.toThrow("Cannot reach Redis at rediss://localhost");
  const TLS_HANDSHAKE = 0x16;
  expect([first[0], first.includes("localhost"), first.includes("secret")]).toEqual([TLS_HANDSHAKE, true, false]);
});

test("the URL comes from the environment where the flag has none", () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("UPLIFT_REDIS_URL", "");
  expect(() => redisUrlFrom(true)).toThrow("UPLIFT_REDIS_URL");
  vi.stubEnv("UPLIFT_REDIS_URL", "redis://localhost/1");
  expect([true, "redis://localhost/2"].map(redisUrlFrom)).toEqual(["redis://localhost/1", "redis://localhost/2"]);
});

test.each([
  ["redis_version:4.0.14", ["too old"]],
  ["redis_version:10.0.0\r\nmaxmemory_policy:noeviction\r\nrole:master", []],
  ["role:slave\r\ncluster_enabled:1", ["replica", "cluster"]],
])("a server that says %j", (info, faults) => {
  expect(serverProblems(info, "").map(({ message }) => message)).toEqual(faults.map((f) => expect.stringContaining(f)));
});

describe.skipIf(!hasRedisServer)("on a server of the test's own", () => {
  const PASSWORD = "50%/off#";
  let own, redisUrl, redis;
  const study = (): any => ({ version: 1, scenarios: [smallScenario(scratch(), { days: 1 })] });

  beforeAll(async () => {
    own = await ownRedis("--requirepass", PASSWORD);
    redisUrl = `redis://:${PASSWORD}@127.0.0.1:${own.port}`;
    redis = await connectRedis(redisUrl);
  });
  afterAll(() => (redis?.disconnect(), void own?.server.kill()));

  test("a wrong password is named as the cause", async () => {
    await expect(connectRedis(`redis://:other@127.0.0.1:${own.port}`)).rejects.toThrow("Check the password");
  });

  test("a policy that evicts keys is refused by a study and by a worker", async () => {
    await redis.config("SET", "maxmemory-policy", "allkeys-lru");
    onTestFinished(async () => void (await redis.config("SET", "maxmemory-policy", "noeviction")));
    const refusal = { name: "InputError", message: expect.stringContaining("allkeys-lru. Set that to noeviction") };
    await expect(runStudy(study(), { redisUrl })).rejects.toMatchObject(refusal);
    await expect(startWorker(redisUrl, { threads: 1 })).rejects.toMatchObject(refusal);
  });

  test("jobs that vanish from the server are sent again", async () => {
    const done = runStudy(study(), { redisUrl });
    await expect.poll(() => redis.del(`bull:${queueName()}:wait`), { timeout: 60_000 }).toBe(1);
    const worker = await startWorker(redisUrl, { threads: 1 });
    onTestFinished(() => worker.close());
    expect((await done).rows).toHaveLength(1);
  });
});
