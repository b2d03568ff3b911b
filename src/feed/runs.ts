import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isModulePath } from "../base/plugin.js";
import { modulePaths } from "../runs/changes.js";
import { FILES, readManifest } from "../runs/manifest.js";
import type { Channel } from "./channel.js";
import { hasContent, isInside } from "./folder-scan.js";
import type { OwnPayment } from "./inspect-worker.js";
import { LiveRun } from "./live-run.js";
import type { Catalogue, Control, DayMessage, StatusMessage } from "./protocol.js";
import { Refusal } from "./refusal.js";
import { catchUp, runChannel, stampOf } from "./run-channel.js";
import { runInfo } from "./run-messages.js";
import type { RunJob } from "./run-worker.js";
import type { Workplace } from "./workplace.js";

/** A run that this server started. */
interface OwnRun {
  readonly dir: string;
  live?: { readonly run: LiveRun; readonly channel: Channel };
  ending?: Pick<StatusMessage, "state" | "error">;
}

interface OpenRun {
  readonly dir: string;
  readonly channel: Channel;
  readonly manifest: string;
  summaries: string;
}

const LOOK_AGAIN_MS = 1000;

/** Every run that the server knows: those that it starts, and those that it finds. */
export class Runs {
  private readonly own = new Map<string, OwnRun>();
  private readonly threads = new Set<LiveRun>();
  /** Stored runs stay in memory only while someone watches them. */
  private readonly open = new Map<string, OpenRun>();
  private readonly listed = new Map<string, { stamp: string; entry: Catalogue["runs"][number] }>();
  private readonly timer = setInterval(() => this.lookAgain(), LOOK_AGAIN_MS).unref();

  constructor(private readonly workplace: Workplace) {}

  /** Returns once the run has begun. Without `at`, it gets a new folder named after `words`. */
  async start(
    job: Omit<RunJob, "out">,
    {
      words = [],
      at,
      onDay,
    }: { words?: (string | undefined)[]; at?: { id: string; dir: string }; onDay?: (day: DayMessage) => void },
  ): Promise<{ id: string; run: LiveRun }> {
    const leave = this.workplace.occupy();
    let place: typeof at;
    try {
      const { id, dir } = (place = at ?? this.workplace.newFolder(words));
      const run = new LiveRun(id, { ...job, out: dir }, onDay);
      this.threads.add(run);
      void run.ended.then(() => this.threads.delete(run));
      const channel = await run.started;
      const own: OwnRun = { dir, live: { run, channel } };
      this.own.set(id, own);
      void run.ended.then(() => {
        const { state, error } = channel.status;
        Object.assign(own, { live: undefined, ending: { state, error } });
        leave();
      });
      return { id, run };
    } catch (error) {
      if (place && !at) this.workplace.discard(place);
      leave();
      throw error;
    }
  }

  /** Whether one of this server's own runs has finished, or is on its way to. */
  isWhole(id: string): boolean {
    return (this.own.get(id)?.ending?.state ?? "finished") === "finished";
  }

  folderOf(id: string): string {
    const dir = this.own.get(id)?.dir ?? this.workplace.find("runs", id);
    if (dir === undefined)
      throw new Refusal(404, `There is no run "${id}". The start page lists those that there are.`);
    return dir;
  }

  /** The modules that a stored run names and that may not be loaded. Opening a run must not run a stranger's code. */
  foreignModules(id: string): string[] {
    if (this.own.has(id)) return [];
    const { settings } = readManifest(this.folderOf(id));
    return modulePaths(settings).filter((path) => !isInside(this.workplace.folder, path));
  }

  /** Whether the run's payment may be loaded and is still what it was run with, and its hash if it is a module. */
  payment(id: string): OwnPayment {
    const { settings, modules } = readManifest(this.folderOf(id));
    const path = settings.payment;
    if (!isModulePath(path)) return { loadable: true };
    if (this.foreignModules(id).includes(path) || !hasContent(path, modules[path])) return { loadable: false };
    return { loadable: true, module: { path, sha256: modules[path] } };
  }

  channel(id: string): Channel {
    const own = this.own.get(id);
    if (own?.live) return own.live.channel;
    const dir = this.folderOf(id);
    this.refresh(id);
    if (!this.open.has(id)) {
      const stamps = { manifest: stampOf(dir, "manifest"), summaries: stampOf(dir, "summaries") };
      this.open.set(id, { dir, ...stamps, channel: runChannel(id, dir, own?.ending) });
    }
    return this.open.get(id)!.channel;
  }

  control(id: string, control: Control): void {
    const live = this.own.get(id)?.live;
    if (live) return live.run.control(control);
    this.folderOf(id);
    throw new Refusal(409, `The run "${id}" is not going on this server, so it cannot be controlled.`);
  }

  /** This server's own runs come first, the newest at the top. */
  list(found: ReadonlyMap<string, string>): Pick<Catalogue, "runs" | "damaged"> {
    const folders = new Map([...[...this.own].reverse().map(([id, { dir }]) => [id, dir] as const), ...found]);
    const runs = [];
    const damaged = [];
    for (const [id, dir] of folders) {
      try {
        const own = this.own.get(id);
        const entry = this.entry(id, dir);
        // A command may have finished what stopped here.
        const stopped = entry.state === "finished" ? undefined : own?.ending;
        runs.push({ ...entry, state: (own?.live?.channel.status ?? stopped ?? entry).state });
      } catch (error) {
        damaged.push({ id, error: (error as Error).message });
      }
    }
    return { runs, damaged };
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all([...this.threads].map((run) => run.stop()));
  }

  private entry(id: string, dir: string): Catalogue["runs"][number] {
    const stamp = stampOf(dir, "manifest") + stampOf(dir, "summaries");
    if (this.listed.get(id)?.stamp !== stamp) {
      const info = runInfo(id, readManifest(dir));
      const done = readFileSync(join(dir, FILES.summaries), "latin1").split("\n").length - 1;
      this.listed.set(id, { stamp, entry: { ...info, done, state: done < info.days ? "unfinished" : "finished" } });
    }
    return this.listed.get(id)!.entry;
  }

  private lookAgain(): void {
    for (const [id, { channel }] of this.open) {
      if (channel.clients > 0) this.refresh(id);
      else this.open.delete(id);
    }
  }

  /** Follows a run that another process is writing. If it was replaced or harmed, its clients must connect again. */
  private refresh(id: string): void {
    const open = this.open.get(id);
    if (!open) return;
    try {
      if (stampOf(open.dir, "manifest") !== open.manifest) throw new Error("The run was replaced.");
      const summaries = stampOf(open.dir, "summaries");
      if (summaries !== open.summaries) catchUp(open.channel, open.dir);
      open.summaries = summaries;
    } catch {
      this.open.delete(id);
      open.channel.retire();
    }
  }
}
