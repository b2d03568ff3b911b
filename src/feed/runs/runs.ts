import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isModulePath } from "../../base/plugin.js";
import { modulePaths } from "../../runs/changes.js";
import { FILES, isStoredRun, readManifest } from "../../runs/manifest.js";
import type { RunJob } from "../../runs/run-thread.js";
import type { Channel } from "../transport/channel.js";
import { deleteRun } from "./delete-run.js";
import { hasContent, isInside } from "../folder-scan.js";
import type { OwnPayment } from "../inspect/inspect-worker.js";
import { FollowedRuns } from "./followed-runs.js";
import { LiveRun, type LiveOptions } from "./live-run.js";
import type { Catalogue, Control, ListedRun, StatusMessage } from "../protocol.js";
import { Refusal } from "../transport/refusal.js";
import { stampOf, storedState } from "./run-channel.js";
import { runInfo } from "./run-messages.js";
import type { Source } from "../../runs/source.js";
import type { Workplace } from "../workplace.js";

/** A run that this server started. */
interface OwnRun {
  readonly dir: string;
  live?: { readonly run: LiveRun; readonly channel: Channel };
  /** Its folder does not record this. */
  failure?: Pick<StatusMessage, "state" | "error">;
}

interface StartOptions extends LiveOptions {
  readonly words?: readonly (string | undefined)[];
  readonly at?: { readonly id: string; readonly dir: string };
}

/** Every run that the server knows: those that it starts, and those that it finds. */
export class Runs {
  private readonly own = new Map<string, OwnRun>();
  private readonly threads = new Set<LiveRun>();
  private readonly followed = new FollowedRuns();
  private readonly listed = new Map<string, { stamp: string; entry: ListedRun }>();

  constructor(private readonly workplace: Workplace) {}

  /** Returns once the run has begun. Without `at`, it gets a new folder named after `words`. */
  async start(
    job: Omit<RunJob, "out">,
    { words = [], at, ...options }: StartOptions,
  ): Promise<{ id: string; run: LiveRun }> {
    const leave = this.workplace.occupy();
    let place: typeof at;
    try {
      const { id, dir } = (place = at ?? this.workplace.newFolder(words));
      const run = new LiveRun(id, { ...job, out: dir }, options);
      this.threads.add(run);
      void run.ended.then(() => this.threads.delete(run));
      const channel = await run.started;
      const own: OwnRun = { dir, live: { run, channel } };
      this.own.set(id, own);
      this.followed.forget(id);
      void run.ended.then(() => {
        const { state, error } = channel.status;
        Object.assign(own, { live: undefined, failure: state === "failed" ? { state, error } : undefined });
        this.followed.adopt(id, dir, channel);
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
    const own = this.own.get(id);
    if (!own || own.live) return own !== undefined;
    return isStoredRun(own.dir) && this.entry(id, own.dir).state === "finished";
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
    return own?.live?.channel ?? this.followed.channel(id, this.folderOf(id), own?.failure);
  }

  /** "resume" also takes up a stored run that nothing is writing. */
  async control(id: string, control: Control): Promise<void> {
    const live = this.own.get(id)?.live;
    if (live) return live.run.control(control);
    const dir = this.folderOf(id);
    if (control.action !== "resume" || this.entry(id, dir).state === "finished")
      throw new Refusal(409, `The run "${id}" is not going on this server, so it cannot be controlled.`);
    await this.start({ source: this.asSource(id), settings: {}, resume: true }, { at: { id, dir } });
  }

  /** The run's data and settings, to run again. */
  asSource(id: string): Source {
    const [module] = this.foreignModules(id);
    if (module === undefined) return { run: this.folderOf(id) };
    throw new Refusal(403, `That run uses ${module}, which is not in the served folder. Use uplift run for it.`);
  }

  delete(id: string): void {
    const dir = this.folderOf(id);
    if (this.own.get(id)?.live) throw new Refusal(409, `The run "${id}" is still going. Cancel it first.`);
    if (!this.workplace.holds(dir))
      throw new Refusal(403, `The run "${id}" is not in a folder below the served one, so it is not deleted here.`);
    deleteRun(dir);
    this.own.delete(id);
    this.listed.delete(id);
    this.workplace.release(id);
    this.followed.forget(id);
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
        const stopped = entry.state === "finished" ? undefined : own?.failure;
        runs.push({ ...entry, state: (own?.live?.channel.status ?? stopped ?? entry).state });
      } catch (error) {
        damaged.push({ id, error: (error as Error).message });
      }
    }
    return { runs, damaged };
  }

  async close(): Promise<void> {
    this.followed.close();
    await Promise.all([...this.threads].map((run) => run.stop()));
  }

  private entry(id: string, dir: string): ListedRun {
    const stamp = stampOf(dir, "manifest") + stampOf(dir, "summaries");
    if (this.listed.get(id)?.stamp !== stamp) {
      const manifest = readManifest(dir);
      const lines = readFileSync(join(dir, FILES.summaries), "latin1").split("\n");
      const done = lines.length - 1;
      // An earlier version kept dates only with the days.
      const firstDate = manifest.firstDate ?? /"date":"([\d-]+)"/.exec(lines[0])?.[1];
      this.listed.set(id, {
        stamp,
        entry: { ...runInfo(id, manifest), firstDate, done, state: storedState(manifest, done) },
      });
    }
    return this.listed.get(id)!.entry;
  }
}
