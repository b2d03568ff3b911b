import type { RunSettings } from "../../scenario/settings.js";
import type { JobContext } from "../runner/job.js";
import { rerun, type Rerun } from "../stress/confirm.js";
import { findLeads, type Lead, type SearchTask } from "../stress/leads.js";
import { findRemedies } from "../stress/remedies.js";

export type SearchJob = SearchTask & { readonly kind: "stress"; readonly step: "search" };

export interface RemedyJob {
  readonly kind: "stress";
  readonly step: "remedy";
  readonly design: RunSettings;
  readonly noise: number;
}

/** Leads that share one move, and so one set of clearings. `designs` have the tighter gap. */
export interface ConfirmJob extends Pick<SearchTask, "attack" | "owner" | "designs"> {
  readonly kind: "stress";
  readonly step: "confirm";
  readonly leads: readonly Lead[];
}

export async function run(job: SearchJob | RemedyJob | ConfirmJob, context: JobContext): Promise<unknown> {
  const arena = { scenario: context.scenario("stressed"), clear: context.clearing.clear };
  if (job.step === "remedy") return findRemedies(arena, context.localise(job.design), job.noise);
  const designs = job.designs.map(context.localise);
  if (job.step === "search") return findLeads(arena, { ...job, designs }, context.progress);
  const reruns: Rerun[] = [];
  for (const lead of job.leads) reruns.push(await rerun(arena, designs[lead.design], job.attack, job.owner, lead));
  return reruns;
}
