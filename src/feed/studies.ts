import { statSync } from "node:fs";
import { join } from "node:path";
import type { SettingsInput } from "../scenario/settings.js";
import { isStudyFolder, readStudy } from "../study/compare/folder.js";
import { readStress } from "../study/stress/folder.js";
import { Channel } from "./channel.js";
import type { Catalogue, State, StudyRequest } from "./protocol.js";
import { Refusal } from "./refusal.js";
import { comparisonResults, stressResults, type Results } from "./study-results.js";
import { doStudy } from "./study-work.js";
import type { Workplace } from "./workplace.js";

interface OpenStudy {
  readonly channel: Channel;
  results: Results;
  /** The ids of the runs that its cells have opened. */
  readonly opened: Map<string, string>;
}

function openStudy(id: string, results: Results, state: State): OpenStudy {
  const { kind, title, fingerprint, message } = results;
  const channel = new Channel({ type: "study", id, kind, title, fingerprint }, { state });
  channel.replaceResults(message);
  return { channel, results, opened: new Map() };
}

const LOOK_AGAIN_MS = 2000;

/** Every comparison and stress test that the server knows: those that it starts, and those that it finds. */
export class Studies {
  private readonly own = new Map<string, OpenStudy>();
  private readonly going = new Map<string, { readonly cancel: AbortController; readonly ended: Promise<void> }>();
  private readonly stored = new Map<
    string,
    { readonly dir: string; readonly stamp: string; readonly study: OpenStudy }
  >();
  private readonly timer = setInterval(() => this.lookAgain(), LOOK_AGAIN_MS).unref();

  constructor(private readonly workplace: Workplace) {}

  /** Returns once the request has been checked and the work has begun. */
  start(request: StudyRequest, path: string, base: SettingsInput): Promise<{ id: string }> {
    const place = this.workplace.newFolder([request.kind, request.scenario]);
    const { id, dir } = place;
    const cancel = new AbortController();
    let study: OpenStudy | undefined;
    let leave = (): void => {};
    return new Promise((resolve, reject) => {
      const show = (results: Results): void => {
        if (!study) this.own.set(id, (study = openStudy(id, results, "running")));
        study.results = results;
        study.channel.replaceResults(results.message);
        resolve({ id });
      };
      const work = async (): Promise<void> => {
        leave = this.workplace.occupy();
        const onProgress = ({ share }: { share: number }): void => study?.channel.progress({ share });
        await doStudy(
          request,
          path,
          base,
          { folder: this.workplace.keeps ? dir : undefined, signal: cancel.signal, onProgress },
          show,
        );
        study!.channel.update({ state: "finished", share: 1 });
      };
      const fail = (error: Error): void => {
        if (study)
          return study.channel.update(
            cancel.signal.aborted ? { state: "cancelled" } : { state: "failed", error: error.message },
          );
        this.workplace.discard(place);
        reject(error);
      };
      const ended = work()
        .catch(fail)
        .finally(() => {
          leave();
          this.going.delete(id);
        });
      this.going.set(id, { cancel, ended });
    });
  }

  async open(id: string): Promise<OpenStudy> {
    if (this.own.has(id)) return this.own.get(id)!;
    const dir = this.workplace.find("studies", id);
    if (dir === undefined) throw new Refusal(404, `There is no study "${id}". The Compare and Stress pages list them.`);
    return this.read(id, dir);
  }

  cancel(id: string): void {
    if (!this.going.has(id)) throw new Refusal(409, `The study "${id}" is not going on this server.`);
    this.going.get(id)!.cancel.abort();
  }

  async list(found: ReadonlyMap<string, string>): Promise<Pick<Catalogue, "studies" | "damaged">> {
    const all = new Map([...this.own].reverse());
    const damaged = [];
    for (const [id, dir] of found) {
      try {
        if (!all.has(id)) all.set(id, await this.read(id, dir));
      } catch (error) {
        damaged.push({ id, error: (error as Error).message });
      }
    }
    const studies = [...all].map(([id, { results, channel }]) => ({
      id,
      kind: results.kind,
      title: results.title,
      state: channel.status.state,
    }));
    return { studies, damaged };
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    for (const { cancel } of this.going.values()) cancel.abort();
    await Promise.all([...this.going.values()].map(({ ended }) => ended));
  }

  /** Reads it again only if its record has changed. Clients of the old one are then told to connect again. */
  private async read(id: string, dir: string): Promise<OpenStudy> {
    const compared = isStudyFolder(dir);
    const { mtimeMs, size } = statSync(join(dir, compared ? "study.json" : "stress.json"));
    const stamp = `${mtimeMs} ${size}`;
    if (this.stored.get(id)?.stamp === stamp) return this.stored.get(id)!.study;
    const origin = { dir, served: this.workplace.folder! };
    const results = compared
      ? comparisonResults(await readStudy(dir), origin)
      : stressResults(await readStress(dir), origin);
    const study = openStudy(id, results, results.finished ? "finished" : "unfinished");
    this.forget(id);
    this.stored.set(id, { dir, stamp, study });
    return study;
  }

  private lookAgain(): void {
    for (const [id, { dir, study }] of this.stored)
      if (study.channel.clients > 0) this.read(id, dir).catch(() => this.forget(id));
  }

  private forget(id: string): void {
    this.stored.get(id)?.study.channel.retire();
    this.stored.delete(id);
  }
}
