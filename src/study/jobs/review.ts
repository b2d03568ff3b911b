// The followers' run under every design at once. While everyone follows, prices and payments change nothing physical,
// so each day is cleared once, priced once for each rule, and settled once for all the amendments of a rule.
import { groupBy } from "../../base/group-by.js";
import { Memo } from "../../base/memo.js";
import { sum } from "../../market/schedule.js";
import { publishPayment } from "../../payments/publish.js";
import type { RunSettings } from "../../scenario/settings.js";
import { loadDayInputs, type DayInputs } from "../../simulation/day-inputs.js";
import type { Carry } from "../../simulation/events.js";
import { clearDay, decideDay, priceDay, settleDay, type PricedDay } from "../../simulation/run-day.js";
import { RunCollector, type RunFigures } from "../compare/run-figures.js";
import { attempt } from "../grouped-runs.js";
import { BillTracer, type SettledDesign, type Trace } from "../review/bill-trace.js";
import { addDisturbed, loadDraws, type Disturbed, type Draws } from "../review/disturbances.js";
import { isAmendment } from "../review/groups.js";
import type { JobContext } from "../runner/job.js";
import { JOB_MEMO_BYTES, withSharedPricing } from "../shared-pricing.js";

/** Runs that differ only in their rule and their payment. */
export interface ReviewJob {
  readonly kind: "review";
  readonly source: string;
  readonly runs: readonly RunSettings[];
  /** With it, each bill's difference from this design's is traced. */
  readonly baseline?: RunSettings;
  readonly burnIn: number;
  readonly effort?: number;
}

export interface Followed extends RunFigures {
  /** Or the message with which that part failed. */
  readonly disturbed: Disturbed | string;
  readonly trace?: Trace;
}

interface Member {
  readonly inputs: DayInputs;
  disturbed: Disturbed | string;
  /** What its own amendment books as amendment, which is all that sets its bill apart from the others'. */
  amendmentPaid: number;
  failed: boolean;
}

/** Designs that pay a follower the same. */
interface Family {
  readonly members: readonly Member[];
  readonly collector: RunCollector;
  readonly tracer: BillTracer;
  failed: boolean;
}

const ruleKey = ({ pricing, pricingOptions }: RunSettings): string => JSON.stringify([pricing, pricingOptions]);

function familyKey({ inputs: { settings } }: Member): string {
  return JSON.stringify([
    ruleKey(settings),
    isAmendment(settings.payment) || [settings.payment, settings.paymentOptions],
  ]);
}

function addMemberDay(member: Member, { positions, day }: PricedDay, draws: () => Draws, alone: boolean): void {
  const { design, settings } = member.inputs;
  const payments = attempt(day, alone, () =>
    positions.map((own) => publishPayment(design.payment, own, design.paymentOptions)),
  );
  if (!payments) return void (member.failed = true);
  member.amendmentPaid += sum(payments.map((payment, i) => payment.at(positions[i].dispatch).amendment));
  if (typeof member.disturbed === "string") return;
  try {
    addDisturbed(member.disturbed, positions, payments, draws, settings);
  } catch (error) {
    member.disturbed = `day ${day}: ${(error as Error).message}`;
  }
}

function resultsOf({ members, collector, tracer }: Family, traced: boolean): [Member, Followed][] {
  const figures = collector.figures();
  const trace = traced ? tracer.trace() : undefined;
  return members.map((member) => {
    const { amendmentPaid, disturbed } = member;
    const upliftPaid = figures.totals.upliftPaid + (members[0].amendmentPaid - amendmentPaid);
    return [member, { ...figures, totals: { ...figures.totals, upliftPaid, amendmentPaid }, disturbed, trace }];
  });
}

/** Among several runs, one that fails gives null, to be tried again on its own. */
export async function run(
  { source, runs, baseline, burnIn }: ReviewJob,
  context: JobContext,
): Promise<(Followed | null)[]> {
  const scenario = context.scenario(source);
  const memo = new Memo(JOB_MEMO_BYTES);
  const members: Member[] = [];
  for (const settings of [...runs, ...(baseline ? [baseline] : [])]) {
    const own = await loadDayInputs(scenario, context.localise(settings), { clear: context.clearing.clear, memo });
    const design = { ...own.design, owners: (members[0]?.inputs ?? own).design.owners };
    const disturbed = members.length < runs.length ? { due: 0, kept: 0, paidToDeviators: 0 } : "not wanted";
    members.push({ inputs: { ...own, design }, disturbed, amendmentPaid: 0, failed: false });
  }
  const families = [...groupBy(members, familyKey).values()].map((own): Family => ({
    members: own,
    collector: new RunCollector(scenario.currency),
    tracer: new BillTracer(),
    failed: false,
  }));
  const base = baseline && families.find((family) => family.members.includes(members.at(-1)!));
  const drawsFrom = await loadDraws(members[0].inputs);
  let yesterday: Carry | undefined;
  for (let day = 1; day <= runs[0].days && families.some(({ failed }) => !failed); day++) {
    const opening = { day, yesterday };
    const cleared = attempt(day, true, () => clearDay(opening, members[0].inputs))!;
    const pricedBy = new Map<string, PricedDay>();
    const settled = new Map<Family, SettledDesign>();
    let draws: Draws | undefined;
    for (const family of families.filter(({ failed }) => !failed)) {
      const alone = runs.length === 1 && family === families[0];
      const inputs = withSharedPricing(family.members[0].inputs, memo, opening);
      const key = ruleKey(inputs.settings);
      const result = attempt(day, alone, () => {
        if (!pricedBy.has(key)) pricedBy.set(key, priceDay(cleared, inputs));
        return settleDay(decideDay(pricedBy.get(key)!, inputs), inputs);
      });
      family.failed = !result;
      yesterday = result?.carry ?? yesterday;
      if (!result || day <= burnIn) continue;
      const priced = pricedBy.get(key)!;
      family.collector.add(result);
      settled.set(family, { result, positions: priced.positions });
      for (const member of family.members.filter(({ failed }) => !failed))
        addMemberDay(member, priced, () => (draws ??= drawsFrom(priced)), alone);
    }
    if (base && settled.has(base)) for (const [family, own] of settled) family.tracer.add(own, settled.get(base)!);
    context.progress(day / runs[0].days);
  }
  const traced = (family: Family): boolean => base?.failed === false && family !== base;
  const results = new Map(families.flatMap((family) => (family.failed ? [] : resultsOf(family, traced(family)))));
  return members.slice(0, runs.length).map((member) => (!member.failed && results.get(member)) || null);
}
