// MATPOWER's case format, version 2 (matpower.org), as its DC optimal power flow reads it: one hour, with every unit on.
import { InputError } from "../../../base/input-error.js";
import { checkCount } from "../../network-checks.js";
import { stemOf } from "../../paths.js";
import { show } from "../../problems.js";
import type { Scenario } from "../../scenario.js";
import { readText } from "../../text.js";
import { Draft, type Place } from "../draft.js";
import { addGenerator } from "./generators.js";
import { matrixOf, parseCaseFile, type MatrixRow } from "./parse.js";

// MATPOWER's names for its columns, counted here from 0.
const [BUS_I, BUS_TYPE, PD, GS, ISOLATED] = [0, 1, 2, 4, 4];
const [GEN_BUS, GEN_STATUS] = [0, 7];
const [F_BUS, T_BUS, BR_X, RATE_A, TAP, SHIFT, BR_STATUS, ANGMIN, ANGMAX] = [0, 1, 3, 5, 8, 9, 10, 11, 12];
const [DC_STATUS, DC_PMIN, DC_PMAX, LOSS0, LOSS1] = [2, 9, 10, 15, 16];

const WIDTHS = { baseMVA: 1, bus: 5, gen: 10, gencost: 4, branch: 11, dcline: 17 };

/** Fields that hold labels, or the results of a run. */
const HARMLESS =
  /^(version|areas|bus_name|gentype|genfuel|(bus|gen|branch)_\w+|f|et|success|order|raw|x|om|mu|var|lin|nle|nli)(\.|$)/;

function addLine(draft: Draft, name: string, values: readonly number[], baseMva: number, place: Place): void {
  const reactance = values[BR_X] * (values[TAP] === 0 ? 1 : values[TAP]);
  const limitMw = values[RATE_A] === 0 ? undefined : values[RATE_A];
  const shiftMw = (-baseMva * values[SHIFT] * Math.PI) / 180 / reactance;
  const [from, to] = [String(values[F_BUS]), String(values[T_BUS])];
  draft.addBranch({ name, from, to, reactance, limitMw, shiftMw }, place);
  if (Number.isNaN(values[SHIFT]))
    draft.problems.add({ ...place, message: "SHIFT is NaN", remedy: "Give 0 for none." });
  if ([values[ANGMIN], values[ANGMAX]].some((angle) => angle && Math.abs(angle) < 360)) {
    draft.note("Limits on angle differences (ANGMIN, ANGMAX) are left out");
  }
}

function addLink(draft: Draft, name: string, values: readonly number[], place: Place): void {
  const all = { file: place.file, place: "mpc.dcline" };
  if (values[LOSS0] || values[LOSS1]) draft.unsupported(all, "losses (LOSS0, LOSS1) are not modelled", name);
  if (values[DC_PMIN] !== -values[DC_PMAX]) draft.unsupported(all, "a PMIN other than -PMAX is not modelled", name);
  const limitMw = Math.max(values[DC_PMAX], -values[DC_PMIN]);
  draft.addBranch({ name, from: String(values[F_BUS]), to: String(values[T_BUS]), limitMw }, place);
}

export async function readMatpower(file: string): Promise<Scenario> {
  const { fields, code } = parseCaseFile(await readText(file), file);
  const matrix = (field: keyof typeof WIDTHS): MatrixRow[] =>
    matrixOf(fields.get(field) ?? [], field, WIDTHS[field], file);
  const missing = ["baseMVA", "bus", "gen", "branch", "gencost"].filter((field) => !fields.has(field));
  if (missing.length > 0) {
    const remedy =
      missing.length === 1 && missing[0] === "gencost"
        ? "A market needs costs: add them, or use the case's OPF version."
        : "Give a MATPOWER case in version 2 of its format, as savecase writes it.";
    throw new InputError({ file, message: `has no ${missing.map((field) => `mpc.${field}`).join(", ")}`, remedy });
  }
  const draft = new Draft(file, 1, 1);
  const at = (field: string, { line }: MatrixRow): Place => ({ file, place: `line ${line}, mpc.${field}` });
  for (const { line, text } of code.slice(0, 10)) {
    draft.unsupported({ file, place: `line ${line}` }, `code is not run, and ${show(text.trim())} may change the case`);
  }
  for (const [field, pieces] of fields) {
    if (Object.hasOwn(WIDTHS, field) || HARMLESS.test(field) || pieces.every(({ text }) => !text.trim())) continue;
    draft.unsupported({ file, place: `line ${pieces[0].line}` }, `mpc.${field} is not modelled`);
  }
  const baseMva = matrix("baseMVA")[0]?.values[0];
  if (!(baseMva > 0))
    throw new InputError({ file, place: "mpc.baseMVA", message: "is not above 0", remedy: "It is usually 100." });

  const buses = matrix("bus");
  checkCount("buses", buses.length, { file, place: "mpc.bus" }, draft.problems);
  const isolated = new Set<number>();
  for (const row of buses) {
    const { values } = row;
    const name = String(values[BUS_I]);
    if (values[BUS_TYPE] === ISOLATED) {
      isolated.add(values[BUS_I]);
      draft.note("Isolated buses (type 4) are left out, with all that is on them", name);
      continue;
    }
    draft.addBus({ name }, at("bus", row));
    draft.addLoad(name, values[PD] + values[GS], at("bus", row));
  }
  const isLive = ({ values }: MatrixRow, status: number): boolean =>
    values[status] !== 0 && !isolated.has(values[F_BUS]) && !isolated.has(values[T_BUS]);
  matrix("branch").forEach(
    (row, k) => isLive(row, BR_STATUS) && addLine(draft, `L${k + 1}`, row.values, baseMva, at("branch", row)),
  );
  matrix("dcline").forEach(
    (row, k) => isLive(row, DC_STATUS) && addLink(draft, `DC${k + 1}`, row.values, at("dcline", row)),
  );

  const [gens, costs] = [matrix("gen"), matrix("gencost")];
  // A second set of rows prices reactive power.
  if (costs.length !== gens.length && costs.length !== 2 * gens.length) {
    const message = `has ${costs.length} rows for ${gens.length} generators`;
    throw new InputError({ file, place: "mpc.gencost", message, remedy: "Give one for each row of mpc.gen." });
  }
  gens.forEach((row, k) => {
    if (row.values[GEN_STATUS] <= 0 || isolated.has(row.values[GEN_BUS])) return;
    addGenerator(draft, `G${k + 1}`, row.values, costs[k].values, at("gen", row));
  });
  return draft.finish({ name: stemOf(file) });
}
