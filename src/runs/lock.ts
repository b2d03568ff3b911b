// One writer for a folder. Each taker first makes an empty file whose name says who it is, and then looks for others:
// of two takers, at least one sees the other. No name is used twice, so removing a dead writer's file is never a race.
import { randomBytes, randomInt } from "node:crypto";
import { existsSync, readdirSync, readFileSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { basename, join } from "node:path";
import { threadId } from "node:worker_threads";
import { sha256 } from "../base/hash.js";
import { InputError } from "../base/input-error.js";

interface Holder {
  readonly file: string;
  readonly host: string;
  readonly pid: number;
  readonly thread: number;
  /** On Linux, the kernel's number for the thread and the time at which it began. Elsewhere both are "0". */
  readonly task: string;
  readonly began: string;
}

const NAME = /^writer-([0-9a-f]{8})-(\d+)-(\d+)-(\d+)-(\d+)-[0-9a-f]+\.lock$/;
const TRIES = 6;

const thisHost = (): string => sha256(hostname()).slice(0, 8);

export function isLockFile(name: string): boolean {
  return NAME.test(name);
}

function holders(dir: string): Holder[] {
  return readdirSync(dir).flatMap((name) => {
    const [, host, pid, thread, task, began] = NAME.exec(name) ?? [];
    return host ? [{ file: join(dir, name), host, pid: Number(pid), thread: Number(thread), task, began }] : [];
  });
}

/** When a thread began, or "ended" for one that only waits to be reaped. Undefined where the system does not say. */
function beginning(pid: number, task: string | number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/task/${task}/stat`, "utf8");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return /[ZX]/.test(fields[0]) ? "ended" : fields[19];
  } catch {
    return undefined;
  }
}

function ownName(): string {
  const known = beginning(process.pid, process.pid) && existsSync("/proc/thread-self");
  const task = known ? basename(readlinkSync("/proc/thread-self")) : "0";
  const who = [thisHost(), process.pid, threadId, task, beginning(process.pid, task) ?? "0"];
  return `writer-${who.join("-")}-${randomBytes(6).toString("hex")}.lock`;
}

/** A writer on another machine counts as alive, since nothing here can tell. */
function isAlive({ host, pid, task, began }: Holder): boolean {
  if (host !== thisHost()) return true;
  if (task !== "0" && beginning(pid, pid)) return beginning(pid, task) === began;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Takes the folder's lock, and returns the function that releases it. */
export function lockRun(dir: string): () => void {
  for (let tries = 1; ; tries++) {
    const file = join(dir, ownName());
    const release = (): void => rmSync(file, { force: true });
    writeFileSync(file, "", { flag: "wx" });
    const others = holders(dir).filter((holder) => holder.file !== file);
    const rival = others.find(isAlive);
    if (!rival) {
      for (const dead of others) rmSync(dead.file, { force: true });
      return release;
    }
    release();
    if (tries === TRIES) {
      const where = rival.host === thisHost() ? "" : " on another machine";
      throw new InputError({
        file: dir,
        message: `process ${rival.pid}${where} is writing in this folder`,
        remedy: `Wait for it, stop it, or choose another folder. If it has ended, delete ${rival.file}.`,
      });
    }
    // Two takers may have seen each other and both stepped back.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, randomInt(1, 40));
  }
}

/** Releases the lock of this process's terminated worker. Read its `threadId` before it ends, when that becomes -1. */
export function releaseThreadLock(dir: string, workerThreadId: number): void {
  try {
    for (const { file, host, pid, thread } of holders(dir))
      if (host === thisHost() && pid === process.pid && thread === workerThreadId) rmSync(file, { force: true });
  } catch (error) {
    if (!["ENOENT", "ENOTDIR", "EACCES", "ENAMETOOLONG"].includes((error as NodeJS.ErrnoException).code!)) throw error;
  }
}
