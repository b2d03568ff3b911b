import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isInside, scanFolder, type Found } from "./folder-scan.js";
import { Refusal } from "./transport/refusal.js";

export interface WorkplaceOptions {
  /** The folder whose runs, studies and scenarios are served. */
  readonly folder?: string;
  /** Whether new work is stored in that folder. Otherwise it goes to a temporary one that is removed at the end. */
  readonly keep?: boolean;
  /** How many runs and studies may go at once. */
  readonly maxRuns?: number;
}

export const DEFAULT_MAX_RUNS = 4;

/** The folders that the server reads and writes, and the count of work under way in them. */
export class Workplace {
  private temporary?: string;
  private found?: Found;
  private busy = 0;
  private readonly ids = new Set<string>();

  constructor(private readonly options: WorkplaceOptions) {}

  get folder(): string | undefined {
    return this.options.folder;
  }

  get keeps(): boolean {
    return this.options.keep === true;
  }

  scan(): Found {
    return (this.found = scanFolder(this.folder));
  }

  /** A large folder is slow to scan, so it is scanned again only for an id that the last scan cannot answer. */
  find(kind: "runs" | "studies", id: string): string | undefined {
    const known = this.found?.[kind].get(id);
    return known !== undefined && existsSync(known) ? known : this.scan()[kind].get(id);
  }

  /** Takes one of the places for work, and returns the function that gives it back. */
  occupy(): () => void {
    const most = this.options.maxRuns ?? DEFAULT_MAX_RUNS;
    if (this.busy >= most) {
      const remedy = "Wait for one to end, cancel one, or serve with a higher --max-runs.";
      throw new Refusal(429, `Already ${most} ${most === 1 ? "run is" : "runs are"} going or paused. ${remedy}`);
    }
    this.busy++;
    return () => void this.busy--;
  }

  /** An id that nothing has, made from these words, and a new empty folder for it. */
  newFolder(words: readonly (string | undefined)[]): { id: string; dir: string } {
    const stem =
      words
        .join(" ")
        .toLowerCase()
        .match(/[a-z\d]+/g)
        ?.join("-")
        .slice(0, 80) ?? "run";
    const parent = this.keeps ? this.folder! : (this.temporary ??= mkdtempSync(join(tmpdir(), "uplift-serve-")));
    const taken = (id: string): boolean => this.ids.has(id) || existsSync(join(this.folder ?? parent, id));
    let id = stem;
    for (let count = 2; taken(id); count++) id = `${stem}-${count}`;
    mkdirSync(join(parent, id));
    return { id: this.reserve(id), dir: join(parent, id) };
  }

  /** Whether the folder is one that this server may remove: inside the served or the temporary one. */
  holds(dir: string): boolean {
    return [this.folder, this.temporary].some((parent) => parent !== dir && isInside(parent, dir));
  }

  /** Frees the id of work that is gone. */
  release(id: string): void {
    this.ids.delete(id);
  }

  /** Keeps an id for work whose folder is elsewhere. */
  reserve(id: string): string {
    this.ids.add(id);
    return id;
  }

  /** Takes back `newFolder`, for work that never began. */
  discard({ id, dir }: { id: string; dir: string }): void {
    this.release(id);
    rmSync(dir, { recursive: true, force: true });
  }

  close(): void {
    if (this.temporary) rmSync(this.temporary, { recursive: true, force: true });
  }
}
