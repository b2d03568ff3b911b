// The JSON format of UnitCommitment.jl, versions 0.2 to 0.4 (github.com/ANL-CEEESA/UnitCommitment.jl).
import { z } from "zod";
import { InputError } from "../../../base/input-error.js";
import { zeros } from "../../../market/schedule.js";
import type { Unit } from "../../../market/unit.js";
import { asOneBus } from "../../in-use.js";
import { isRecord } from "../../json.js";
import { LIMITS } from "../../limits.js";
import { checkCount } from "../../network-checks.js";
import { stemOf } from "../../paths.js";
import { parseOrThrow, pathText, show } from "../../problems.js";
import type { Scenario } from "../../scenario.js";
import type { UnitField } from "../../unit-checks.js";
import { Draft } from "../draft.js";
import { Entry } from "./entries.js";
import { demandBid, profiledUnit, STORE_SPELLING, storeUnit } from "./resources.js";
import { SPELLING, thermalUnit } from "./thermal.js";

const length = z.number().positive().nullish();
const timeSchema = z.object({
  Version: z.union([z.string(), z.number()]).nullish(),
  "Time (h)": length,
  "Time horizon (h)": length,
  "Time horizon (min)": length,
  "Time step (min)": z.literal([1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60]).nullish(),
});

function draftFor(parameters: unknown, file: string): Draft {
  const given = parseOrThrow(timeSchema, parameters, (path) => ({ file, place: pathText(["Parameters", ...path]) }));
  const refusal = (message: string, remedy: string) => new InputError({ file, place: "Parameters", message, remedy });
  if (!/^0\.[234](\.|$)/.test(String(given.Version ?? "0.2"))) {
    throw refusal(
      `version ${show(given.Version)} of UnitCommitment.jl's format is not read`,
      "Use one from 0.2 to 0.4.",
    );
  }
  const step = given["Time step (min)"] ?? 60;
  const periods = (given["Time horizon (min)"] ?? 60 * (given["Time horizon (h)"] ?? given["Time (h)"] ?? NaN)) / step;
  if (Number.isInteger(periods) && periods <= LIMITS.periods) return new Draft(file, periods, step / 60);
  throw refusal(
    '"Time horizon (h)" is missing, or is no whole number of time steps',
    `Give from 1 to ${LIMITS.periods} steps.`,
  );
}

type Penalty = "unservedPerMwh" | "spillPerMwh" | "shortReservePerMwh" | "overloadPerMwh";

/** The penalties that the file states, for each MW and time step. */
class Penalties {
  readonly settings: Partial<Record<Penalty, number>> = {};

  /** A penalty below 0 means that there may be no shortfall. */
  read(entry: Entry, key: string, ...settings: Penalty[]): void {
    const { draft } = entry;
    const perMwh = entry.constant(key, -1) / draft.periodHours;
    if (!(perMwh > 0)) return;
    draft.note("The file's penalties become scarcity prices, which are paid only where no schedule avoids them");
    for (const setting of settings) {
      const before = this.settings[setting] ?? perMwh;
      if (before !== perMwh) draft.note(`Of the different values of "${key}", the highest holds for all`);
      this.settings[setting] = Math.max(before, perMwh);
    }
  }
}

/** The requirement, and the names of the spinning products that make it up. Version 0.2 has one, with no name. */
function readReserves(root: Entry, penalties: Penalties): { reserveMw: number[]; products?: string[] } {
  let reserveMw = zeros(root.draft.periods);
  const add = (mw: readonly number[]): void => void (reserveMw = reserveMw.map((own, t) => own + mw[t]));
  let products: string[] | undefined = [];
  root.inner("Reserves", (section) => {
    if (section.has("Spinning (MW)")) {
      products = undefined;
      return add(section.series("Spinning (MW)"));
    }
    for (const name of section.keys()) {
      section.inner(name, (entry) => {
        const [type, mw] = [entry.text("Type"), entry.series("Amount (MW)")];
        if (type.toLowerCase() !== "spinning") {
          entry.skip("Shortfall penalty ($/MW)");
          return entry.unsupported("Type", `${show(type)} is not modelled`);
        }
        penalties.read(entry, "Shortfall penalty ($/MW)", "shortReservePerMwh");
        products!.push(name);
        add(mw);
      });
    }
  });
  return { reserveMw, products };
}

function generator(entry: Entry, products: readonly string[] | undefined): Unit | undefined {
  const type = entry.text("Type", "Thermal").toLowerCase();
  if (type === "profiled") return profiledUnit(entry);
  if (type !== "thermal") entry.fail("Type", `${show(type)} is not a type of generator`, "Write Thermal or Profiled.");
  entry.skip("Provides flexible capacity?");
  const provides = entry.flag("Provides spinning reserves?", true);
  const eligible = entry.read("Reserve eligibility", z.array(z.string()), []) ?? [];
  const own = products?.filter((name) => eligible.includes(name)) ?? [];
  if (own.length > 0 && own.length < products!.length) {
    entry.unsupported("Reserve eligibility", "for only some of the spinning reserves is not modelled");
  }
  return thermalUnit(entry, provides && (!products?.length || own.length > 0));
}

function addLine(entry: Entry, penalties: Penalties): void {
  const { draft, name } = entry;
  const before = draft.problems.count;
  const [reactance, susceptance] = ["Reactance (ohms)", "Susceptance (S)"];
  entry.skip(reactance, "Emergency flow limit (MW)");
  const hasReactance = entry.has(reactance) && !entry.has(susceptance);
  const given = entry.number(hasReactance ? reactance : susceptance);
  if (given === 0)
    entry.fail(
      hasReactance ? reactance : susceptance,
      `is 0 for line ${show(name)}`,
      "Give its value, or remove the line.",
    );
  penalties.read(entry, "Flow limit penalty ($/MW)", "overloadPerMwh");
  const limitMw = entry.constant("Normal flow limit (MW)", Infinity);
  const line = { name, from: entry.text("Source bus"), to: entry.text("Target bus"), limitMw };
  if (draft.problems.count === before)
    draft.addBranch({ ...line, reactance: hasReactance ? given : 1 / given }, entry.place);
}

/** `file` is for messages. */
export function parseUcjl(json: Record<string, unknown>, file: string): Scenario {
  const draft = draftFor(json.Parameters, file);
  const count = (section: unknown): number => (isRecord(section) ? Object.keys(section).length : 0);
  checkCount("buses", count(json.Buses), { file, place: "Buses" }, draft.problems);
  checkCount("lines", count(json["Transmission lines"]), { file, place: "Transmission lines" }, draft.problems);
  const root = new Entry(draft, file, [], json);
  const penalties = new Penalties();
  root.skip("SOURCE", "LICENSE", "Contingencies");
  if (count(json.Contingencies) > 0) draft.note("Contingencies are left out, so only the normal flow limits hold");
  if (draft.periodHours < 1)
    draft.note("Costs are read as being for each time step, as UnitCommitment.jl adds them up");
  root.inner("Parameters", (entry) => {
    entry.skip(...Object.keys(timeSchema.shape), "Scenario name", "Scenario weight", "Flexiramp penalty ($/MW)");
    penalties.read(entry, "Power balance penalty ($/MW)", "unservedPerMwh", "spillPerMwh");
    penalties.read(entry, "Reserve shortfall penalty ($/MW)", "shortReservePerMwh");
  });
  root.each("Buses", (entry) => {
    const before = draft.problems.count;
    const mw = entry.series("Load (MW)");
    draft.addBus({ name: entry.name }, entry.place);
    if (draft.problems.count === before) draft.addLoad(entry.name, mw, entry.place);
  });
  const { reserveMw, products } = readReserves(root, penalties);
  const units = (
    section: string,
    build: (entry: Entry) => Unit | undefined,
    spelling: Partial<Record<UnitField, string>>,
  ): void =>
    root.each(section, (entry) => {
      const before = draft.problems.count;
      const unit = build(entry);
      if (unit && draft.problems.count === before) draft.addUnit(unit, entry.place, spelling);
    });
  units("Generators", (entry) => generator(entry, products), SPELLING);
  units("Price-sensitive loads", demandBid, {});
  units("Storage units", storeUnit, STORE_SPELLING);
  root.each("Transmission lines", (entry) => addLine(entry, penalties));
  root.close();
  const scenario = draft.finish({ name: stemOf(file), reserveMw, settings: penalties.settings });
  // With no lines, UnitCommitment.jl balances all its buses together.
  return scenario.network!.lines.length > 0 ? scenario : asOneBus(scenario);
}
