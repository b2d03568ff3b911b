import type { IncomingMessage } from "node:http";
import { join } from "node:path";
import { strategies } from "../../agents/table.js";
import { nameRemedy } from "../base/names.js";
import type { Plugin } from "../base/plugin.js";
import { pricingRules } from "../pricing/table.js";
import { FILES, readManifest } from "../runs/manifest.js";
import { shippedFolder, shippedScenarios } from "../scenario/load.js";
import type { Settings } from "../scenario/settings.js";
import { payments } from "../payments/table.js";
import { DEFAULT_DESIGNS } from "../study/review/plan.js";
import { ATTACKS } from "../study/stress/attacks.js";
import { ROOT_ID, type Found } from "./folder-scan.js";
import { Inspector } from "./inspect/inspector.js";
import { PROTOCOL_VERSION, type Catalogue, type Option, type RunRequest, type ScenarioCheck } from "./protocol.js";
import { badRequest } from "./transport/refusal.js";
import { askedSettings } from "./requests.js";
import { RULEBOOK_OPTIONS, RULES, rulesInPlaceOf } from "./rules.js";
import { Runs } from "./runs/runs.js";
import type { Source } from "../runs/source.js";
import { Studies } from "./studies/studies.js";
import type { StudySource } from "./studies/study-results.js";
import { readUpload, UPLOADS, writeUpload } from "./uploads.js";
import { Workplace, type WorkplaceOptions } from "./workplace.js";

const option = ({ name, summary }: Plugin): Option => ({ name, summary });

/** The rulebook whose defaults are already among a source's settings. A scenario's file holds none. */
function rulebookOf(source: Source): Settings["rulebook"] | undefined {
  if ("path" in source) return undefined;
  return ("run" in source ? readManifest(source.run) : source).settings.rulebook;
}

/** What the server serves, apart from how it is reached. */
export class Lab {
  readonly workplace: Workplace;
  readonly runs: Runs;
  readonly studies: Studies;
  readonly inspector = new Inspector();
  /** The run that a client gets when it names none, and the scenario that it was given. */
  main?: { readonly id: string; readonly name: string; readonly source: Extract<Source, { scenario: unknown }> };
  /** Clients that come before the main run has begun wait for this. */
  ready: Promise<unknown> = Promise.resolve();

  /** Uploaded scenarios that the served folder does not keep. */
  private readonly uploaded = new Map<string, string>();

  constructor(options: WorkplaceOptions) {
    this.workplace = new Workplace(options);
    this.runs = new Runs(this.workplace);
    this.studies = new Studies(this.workplace, (name) => this.studySource(name));
  }

  mainRun(found?: Found): string | undefined {
    return this.main?.id ?? ((found ?? this.workplace.scan()).runs.has(ROOT_ID) ? ROOT_ID : undefined);
  }

  async catalogue(): Promise<Catalogue> {
    const found = this.workplace.scan();
    const { studies, damaged: unread } = await this.studies.list(found.studies);
    const { runs, damaged } = this.runs.list(found.runs);
    return {
      protocol: PROTOCOL_VERSION,
      mainRun: this.mainRun(found),
      keeps: this.workplace.keeps,
      scenarios: [...this.scenarios(found).keys()],
      pricing: pricingRules.entries.map(option),
      payments: payments.entries.map((payment) => ({ ...option(payment), amendment: payment.amendment === true })),
      strategies: strategies.entries.map(option),
      attacks: ATTACKS.map(option),
      reviewed: DEFAULT_DESIGNS,
      rulebooks: RULEBOOK_OPTIONS,
      rules: RULES,
      uploads: UPLOADS,
      runs,
      studies,
      damaged: [...damaged, ...unread],
    };
  }

  async startRun({ scenario, like, truthful, paused, paceMs, ...asked }: RunRequest): Promise<{ id: string }> {
    const source = like === undefined ? this.scenario(scenario!) : this.runs.asSource(like);
    const replaced = rulesInPlaceOf(rulebookOf(source), asked.rulebook);
    const settings = { ...replaced, ...askedSettings(asked), ...(truthful && { assignments: [] }) };
    const words = [scenario ?? like, settings.pricing, settings.payment, truthful ? "truthful" : undefined];
    const { id } = await this.runs.start({ source, settings, paused, paceMs }, { words });
    return { id };
  }

  async checkScenario(scenario: string, wanted: () => boolean): Promise<ScenarioCheck> {
    return { scenario, ...(await this.check(this.scenario(scenario), wanted)) };
  }

  /** Keeps the files as a new scenario if they make one, and otherwise leaves nothing behind. */
  async upload(request: IncomingMessage): Promise<ScenarioCheck> {
    const leave = this.workplace.occupy();
    let unkept: { id: string; dir: string } | undefined;
    try {
      const upload = await readUpload(request);
      const { id, dir } = (unkept = this.workplace.newFolder([upload.name]));
      await writeUpload(dir, upload);
      const check = await this.check({ path: dir }, () => true);
      if (check.problems.length > 0) return check;
      unkept = undefined;
      if (!this.workplace.keeps) this.uploaded.set(`./${id}`, dir);
      return { scenario: `./${id}`, ...check };
    } finally {
      if (unkept) this.workplace.discard(unkept);
      leave();
    }
  }

  /** A study keeps only its totals, so a cell's run is done again, once, the first time that it is opened. */
  async openCell(studyId: string, key: string): Promise<{ id: string }> {
    const study = await this.studies.open(studyId);
    const known = study.opened.get(key);
    if (known !== undefined && this.runs.isWhole(known)) return { id: known };
    const { source, settings, finding } = study.results.runOf(key);
    const { id } = await this.runs.start(
      { source, settings },
      {
        words: [studyId, settings.pricing, settings.payment, finding?.attack],
        finding: finding && { ...finding, study: studyId },
      },
    );
    study.opened.set(key, id);
    return { id };
  }

  async close(): Promise<void> {
    await Promise.all([this.runs.close(), this.studies.close(), this.inspector.close()]);
    this.workplace.close();
  }

  private check(source: Source, wanted: () => boolean): Promise<ScenarioCheck> {
    return this.inspector.ask({ source }, wanted) as Promise<ScenarioCheck>;
  }

  private scenarios(found: Found): Map<string, Source> {
    const sources = new Map<string, Source>(this.main && [[this.main.name, this.main.source]]);
    for (const name of shippedScenarios())
      if (!sources.has(name)) sources.set(name, { path: join(shippedFolder(), name) });
    for (const [name, path] of [...found.scenarios, ...this.uploaded]) sources.set(name, { path });
    return sources;
  }

  private scenario(name: string): Source {
    const sources = this.scenarios(this.workplace.scan());
    if (sources.has(name)) return sources.get(name)!;
    const remedy = nameRemedy(name, [...sources.keys()]);
    const text = `"${name}" is neither a shipped scenario nor one in the served folder. ${remedy}`;
    throw badRequest([{ field: "scenario", text }]);
  }

  private studySource(name: string): StudySource {
    const source = this.scenario(name);
    if ("path" in source) return source;
    // A study reads its scenario from a file, and the main run has stored this one.
    const path = join(this.runs.folderOf(this.main!.id), FILES.scenario);
    const designless = Object.entries(this.main!.source.settings).filter(
      ([key]) => !/^(pricing|payment|strategy)/.test(key),
    );
    return { path, base: Object.fromEntries(designless) };
  }
}
