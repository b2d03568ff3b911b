import { statSync } from "node:fs";
import { join } from "node:path";
import { Channel } from "../transport/channel.js";
import { requestNote } from "../notes.js";
import type { Catalogue, StatusMessage, StudyRequest } from "../protocol.js";
import { Refusal } from "../transport/refusal.js";
import { kindIn, STUDY_KINDS } from "./study-kinds.js";
import type { Results, StudySource } from "./study-results.js";
import type { Workplace } from "../workplace.js";

interface OpenStudy {
  readonly dir: string;
  readonly channel: Channel;
  results: Results;
  /** Of its record, when that was last read or written here. */
  stamp: string;
  /** The ids of the runs that its cells have opened. */
  readonly opened: Map<string, string>;
}

type Ending = Pick<StatusMessage, "state" | "error">;

const LOOK_AGAIN_MS = 1000;

function stampOf(dir: string): string {
  const kind = kindIn(dir);
  const info = kind && statSync(join(dir, kind.record), { throwIfNoEntry: false });
  return `${info?.mtimeMs} ${info?.size}`;
}

/** Every comparison, stress test and review that the server knows: those that it starts, and those that it finds. */
export class Studies {
  /** The folders of those that it started, which may lie outside the served one. */
  private readonly own = new Map<string, string>();
  private readonly known = new Map<string, OpenStudy>();
  private readonly going = new Map<string, { readonly cancel: AbortController; readonly ended: Promise<void> }>();
  private readonly timer = setInterval(() => this.lookAgain(), LOOK_AGAIN_MS).unref();
  private closing = false;

  /** `sourceOf` finds a scenario by its name in the catalogue. */
  constructor(
    private readonly workplace: Workplace,
    private readonly sourceOf: (scenario: string) => StudySource,
  ) {}

  /** Returns once the request has been checked and the work has begun. */
  async start(request: StudyRequest): Promise<{ id: string }> {
    const place = this.workplace.newFolder([request.kind, request.scenario]);
    try {
      await this.work(place.id, place.dir, request);
    } catch (error) {
      this.workplace.discard(place);
      throw error;
    }
    return { id: place.id };
  }

  /** Goes on with one that was begun on the page, from the jobs that it has stored. */
  async resume(id: string): Promise<void> {
    const { dir, results } = await this.open(id);
    if (this.going.has(id)) return;
    if (results.finished) throw new Refusal(409, `The study "${id}" is finished.`);
    const note = requestNote.read(dir);
    if (!note) throw new Refusal(409, `The study "${id}" was begun by a command. Repeat that command with --resume.`);
    await this.work(id, dir, note.request);
  }

  cancel(id: string): void {
    if (!this.going.has(id)) throw new Refusal(409, `The study "${id}" is not going on this server.`);
    this.going.get(id)!.cancel.abort();
  }

  async open(id: string): Promise<OpenStudy> {
    const dir = this.own.get(id) ?? this.workplace.find("studies", id);
    if (dir === undefined)
      throw new Refusal(404, `There is no study "${id}". The Review, Compare and Stress pages list them.`);
    return this.read(id, dir);
  }

  async list(found: ReadonlyMap<string, string>): Promise<Pick<Catalogue, "studies" | "damaged">> {
    const studies = [];
    const damaged = [];
    for (const [id, dir] of new Map([...[...this.own].reverse(), ...found])) {
      try {
        const { results, channel } = await this.read(id, dir);
        studies.push({ id, kind: results.kind, title: results.title, state: channel.status.state });
      } catch (error) {
        damaged.push({ id, error: (error as Error).message });
      }
    }
    return { studies, damaged };
  }

  async close(): Promise<void> {
    this.closing = true;
    clearInterval(this.timer);
    for (const { cancel } of this.going.values()) cancel.abort();
    await Promise.all([...this.going.values()].map(({ ended }) => ended));
  }

  /** Resolves once the work has begun, and fails if it cannot. */
  private work(id: string, dir: string, request: StudyRequest): Promise<void> {
    const source = this.sourceOf(request.scenario);
    const leave = this.workplace.occupy();
    const cancel = new AbortController();
    let study: OpenStudy | undefined;
    return new Promise((begun, refused) => {
      const show = (results: Results): void => {
        if (!study) {
          requestNote.write(dir, { request, dataSha256: results.dataSha256! });
          this.own.set(id, dir);
        }
        study = this.show(id, dir, results, study ? undefined : { state: "running" });
        begun();
      };
      const onProgress = ({ share }: { share: number }): void => study?.channel.progress({ share });
      const failed = (error: Error): Ending => {
        if (this.closing) return { state: "unfinished" };
        const ending = cancel.signal.aborted
          ? ({ state: "cancelled" } as const)
          : ({ state: "failed", error: error.message } as const);
        const note = study && requestNote.read(dir);
        if (note) requestNote.write(dir, { ...note, ending });
        return ending;
      };
      const ended = STUDY_KINDS[request.kind]
        .run(request, source, { folder: dir, signal: cancel.signal, onProgress }, show)
        .then(
          (): Ending => ({ state: "finished" }),
          (error: Error) => (refused(error), failed(error)),
        )
        .catch((error: Error): Ending => ({ state: "failed", error: error.message }))
        .then((ending) => {
          leave();
          this.going.delete(id);
          if (!study) return;
          study.stamp = stampOf(dir);
          study.channel.update({ ...ending, ...(ending.state === "finished" && { share: 1 }) });
        });
      this.going.set(id, { cancel, ended });
    });
  }

  /** Results go out before the state that they belong to. Clients of another study under this id must connect again. */
  private show(id: string, dir: string, results: Results, status?: Ending): OpenStudy {
    const { kind, title, fingerprint, message } = results;
    let study = this.known.get(id);
    if (!study || (status && (study.results.fingerprint !== fingerprint || study.results.title !== title))) {
      this.forget(id);
      const opening = { type: "study", id, kind, title, fingerprint } as const;
      study = { dir, results, stamp: "", opened: new Map(), channel: new Channel(opening, { state: "unfinished" }) };
      this.known.set(id, study);
    }
    study.results = results;
    study.channel.replaceResults(message);
    if (status) study.channel.update({ error: undefined, ...status });
    return study;
  }

  /** Reads it again only if something else has changed its record. */
  private async read(id: string, dir: string): Promise<OpenStudy> {
    const stamp = stampOf(dir);
    const current = (): OpenStudy | undefined => {
      const known = this.known.get(id);
      return this.going.has(id) || known?.stamp === stamp ? known : undefined;
    };
    if (current()) return current()!;
    const kind = kindIn(dir);
    if (!kind) throw new Refusal(404, `The study "${id}" is no longer in its folder.`);
    const note = requestNote.read(dir);
    const source = note && (() => ({ path: this.sourceOf(note.request.scenario).path, sha256: note.dataSha256 }));
    const results = await kind.read({ dir, served: this.workplace.folder!, source });
    const status: Ending = results.finished ? { state: "finished" } : (note?.ending ?? { state: "unfinished" });
    return current() ?? Object.assign(this.show(id, dir, results, status), { stamp });
  }

  private lookAgain(): void {
    for (const [id, { dir, channel }] of this.known)
      if (channel.clients > 0) this.read(id, dir).catch(() => this.forget(id));
  }

  private forget(id: string): void {
    this.known.get(id)?.channel.retire();
    this.known.delete(id);
  }
}
