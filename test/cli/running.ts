import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished, vi } from "vitest";
import WebSocket from "ws";
import { UPLIFT } from "../support/cli.js";

/** The command, left running until it is stopped or the test ends. */
export function start(args, { command = [process.execPath, UPLIFT], ...options }: any = {}) {
  const child = spawn(command[0], [...command.slice(1), ...args], options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  let ended = false;
  const closed = once(child, "close").finally(() => (ended = true));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await closed;
  });
  return {
    output,
    /** Waits for the pattern on either stream, and returns its match. */
    async until(pattern) {
      const found = () => pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
      await vi.waitUntil(() => found() || ended, { timeout: 150_000, interval: 20 });
      if (!found()) throw new Error(`The command ended without ${pattern}: ${output.stderr}`);
      return found();
    },
    async interrupt() {
      child.kill("SIGINT");
      return (await closed)[0];
    },
  };
}

/** The first day messages that a client gets by connecting and sending nothing. */
export function feedDays(address, count): Promise<any[]> {
  const socket = new WebSocket(`${address.replace("http", "ws")}/feed`);
  const days = [];
  return new Promise<any[]>((resolve, reject) => {
    socket.on("error", reject).on("close", () => reject(new Error(`The feed closed after ${days.length} days.`)));
    socket.on("message", (data) => {
      const message = JSON.parse(String(data));
      if (message.type === "day" && days.push(message) === count) resolve(days);
    });
  }).finally(() => socket.terminate());
}
