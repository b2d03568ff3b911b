import { join } from "node:path";
import { strategies } from "../../agents/table.js";
import { nameRemedy } from "../base/names.js";
import type { Plugin } from "../base/plugin.js";
import { pricingRules } from "../pricing/table.js";
import { FILES } from "../runs/manifest.js";
import { shippedFolder, shippedScenarios } from "../scenario/load.js";
import { payments } from "../payments/table.js";
import { ATTACKS } from "../study/stress/attacks.js";
import { ROOT_ID, type Found } from "./folder-scan.js";
import { Inspector } from "./inspector.js";
import { PROTOCOL_VERSION, type Catalogue, type Option, type RunRequest, type StudyRequest } from "./protocol.js";
import { Refusal } from "./refusal.js";
import { Runs } from "./runs.js";
import type { Source } from "./source.js";
import { Studies } from "./studies.js";
import { Workplace, type WorkplaceOptions } from "./workplace.js";

const option = ({ name, summary }: Plugin): Option => ({ name, summary });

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

  constructor(options: WorkplaceOptions) {
    this.workplace = new Workplace(options);
    this.runs = new Runs(this.workplace);
    this.studies = new Studies(this.workplace);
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
      runs,
      studies,
      damaged: [...damaged, ...unread],
    };
  }

  async startRun({ scenario, like, paused, paceMs, ...settings }: RunRequest): Promise<{ id: string }> {
    const source = like === undefined ? this.scenario(scenario!) : this.like(like);
    const words = [scenario ?? like, settings.pricing, settings.payment];
    const { id } = await this.runs.start({ source, settings, paused, paceMs }, { words });
    return { id };
  }

  startStudy(request: StudyRequest): Promise<{ id: string }> {
    const source = this.scenario(request.scenario);
    if ("path" in source) return this.studies.start(request, source.path, {});
    // A study reads its scenario from a file, and the main run has stored this one.
    const path = join(this.runs.folderOf(this.main!.id), FILES.scenario);
    const designless = Object.entries(this.main!.source.settings).filter(
      ([key]) => !/^(pricing|payment|strategy)/.test(key),
    );
    return this.studies.start(request, path, Object.fromEntries(designless));
  }

  /** A study keeps only its totals, so a cell's run is done again, once, the first time that it is opened. */
  async openCell(studyId: string, key: string): Promise<{ id: string }> {
    const study = await this.studies.open(studyId);
    const known = study.opened.get(key);
    if (known !== undefined && this.runs.isWhole(known)) return { id: known };
    const { source, settings } = study.results.runOf(key);
    const { id } = await this.runs.start(
      { source, settings },
      { words: [studyId, settings.pricing, settings.payment] },
    );
    study.opened.set(key, id);
    return { id };
  }

  async close(): Promise<void> {
    await Promise.all([this.runs.close(), this.studies.close(), this.inspector.close()]);
    this.workplace.close();
  }

  private scenarios(found: Found): Map<string, Source> {
    const sources = new Map<string, Source>(this.main && [[this.main.name, this.main.source]]);
    for (const name of shippedScenarios())
      if (!sources.has(name)) sources.set(name, { path: join(shippedFolder(), name) });
    for (const [name, path] of found.scenarios) sources.set(name, { path });
    return sources;
  }

  private scenario(name: string): Source {
    const sources = this.scenarios(this.workplace.scan());
    if (sources.has(name)) return sources.get(name)!;
    const remedy = nameRemedy(name, [...sources.keys()]);
    throw new Refusal(400, `"${name}" is neither a shipped scenario nor one in the served folder. ${remedy}`);
  }

  private like(id: string): Source {
    const [module] = this.runs.foreignModules(id);
    if (module === undefined) return { run: this.runs.folderOf(id) };
    throw new Refusal(403, `That run uses ${module}, which is not in the served folder. Use uplift run for it.`);
  }
}
