// Answers questions about a stored day or a scenario. Reading those, and solving for curves, would hold up the server.
import { isInputError } from "../../base/input-error.js";
import { findUnitDay } from "../../paper/published.js";
import { openRun, type StoredRun } from "../../runs/open.js";
import type { Source } from "../../runs/source.js";
import type { DayResult } from "../../simulation/events.js";
import { stampOf } from "../runs/run-channel.js";
import { curvesAnswer } from "./curves-answer.js";
import { dayDetail, networkDay, unitDetail } from "./day-answers.js";
import { checkScenario } from "./scenario-check.js";

/** The payment that a run was run with. */
export interface OwnPayment {
  readonly loadable: boolean;
  readonly module?: { readonly path: string; readonly sha256: string };
}

export type Question = DayQuestion | { readonly source: Source };

export interface DayQuestion {
  readonly dir: string;
  readonly day: number;
  readonly ownPayment: OwnPayment;
  readonly network?: boolean;
  readonly unit?: string;
  readonly curves?: { readonly payment?: string; readonly period?: number };
}

export type Answer = { readonly reply: object } | { readonly status: number; readonly error: string };

let last: { key: string; run: StoredRun; day?: DayResult } | undefined;

function read({ dir, day }: DayQuestion): { run: StoredRun; day: DayResult } {
  const key = `${dir} ${stampOf(dir, "manifest")}`;
  if (last?.key !== key || last.run.days < day) last = { key, run: openRun(dir) };
  if (last.day?.day !== day) last.day = last.run.readDay(day);
  return { run: last.run, day: last.day };
}

async function reply(question: DayQuestion): Promise<object> {
  const { run, day } = read(question);
  if (question.unit === undefined) return question.network ? networkDay(day) : dayDetail(day);
  const unit = findUnitDay(day, question.unit);
  const { payment: own, paymentOptions } = run.settings;
  const { loadable } = question.ownPayment;
  if (!question.curves) return unitDetail(day, unit, loadable ? run.settings : undefined);
  const { payment = loadable ? own : "indicator", period } = question.curves;
  return curvesAnswer(day, unit, payment, payment === own ? paymentOptions : {}, period);
}

/** An error's kind does not survive the way back from a thread, so a failure is an answer too. */
export default async function inspect(question: Question): Promise<Answer> {
  try {
    return { reply: await ("source" in question ? checkScenario(question.source) : reply(question)) };
  } catch (error) {
    return { status: isInputError(error) ? 400 : 500, error: (error as Error).message };
  }
}
