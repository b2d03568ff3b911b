// A network as PyPSA's export_to_csv_folder writes it (pypsa.org), as its optimisation reads it.
import { basename, join, resolve } from "node:path";
import { InputError } from "../../../base/input-error.js";
import { dateText, MINUTES_PER_DAY } from "../../calendar.js";
import { LIMITS } from "../../limits.js";
import { listFolder } from "../../paths.js";
import type { Scenario } from "../../scenario.js";
import { Draft } from "../draft.js";
import { numberIn, PypsaFolder, readCsv, type Component, type CsvTable } from "./components.js";
import { GENERATOR_SERIES, GENERATOR_SPELLING, generatorUnit } from "./generators.js";
import { addNetwork, namer } from "./network.js";
import { STORE_SERIES, STORE_SPELLING, storeUnit } from "./stores.js";

const OTHER_COMPONENTS = ["stores", "processes", "global_constraints", "investment_periods"];

const columnOf = ({ headers, rows }: CsvTable, ...names: string[]): string[] | undefined => {
  const k = headers.findIndex((header) => names.includes(header));
  return k < 0 ? undefined : rows.map(({ cells }) => cells[k]);
};

const minutesIn = (stamp: string): number =>
  /^\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:00)?)?$/.test(stamp)
    ? Date.parse(`${stamp.replace(" ", "T")}${stamp.length > 10 ? "" : "T00:00"}Z`) / 60_000
    : NaN;

/** A snapshot lasts its weighting, in hours. Dates are kept where they agree with that, from a midnight. */
function readSnapshots(folder: string, table: CsvTable): { draft: Draft; labels: string[][]; firstDate?: string } {
  const { file, rows } = table;
  const refusal = (message: string, remedy: string): InputError => new InputError({ file, message, remedy });
  if (rows.length === 0 || rows.length > LIMITS.periods)
    throw refusal(`has ${rows.length} snapshots`, `Give from 1 to ${LIMITS.periods}.`);
  const weightsOf = (kind: string): number[] =>
    (columnOf(table, kind, "weightings") ?? ["1"]).map((cell) => numberIn(cell) ?? 1);
  const weights = [...weightsOf("objective"), ...(columnOf(table, "stores") ? weightsOf("stores") : [])];
  const [hours] = weights;
  if (!weights.every(Number.isFinite) || !(hours >= 0.01 && hours <= 24)) {
    throw refusal(
      "a snapshot's weighting is not a length of period",
      "Give each snapshot's length in hours, up to 24.",
    );
  }
  const draft = new Draft(folder, rows.length, hours);
  if (weights.some((weight) => Math.abs(weight - hours) > 1e-9)) {
    draft.unsupported({ file }, `snapshot weightings other than the first, ${hours}, are not modelled`);
  }
  const stamps = columnOf(table, "snapshot", "name", "timestep") ?? rows.map(({ cells }) => cells[0]);
  const minutes = stamps.map(minutesIn);
  const isRegular = minutes.every((own, t) => Math.abs(own - minutes[0] - t * hours * 60) < 0.01);
  if (!isRegular && !minutes.some(Number.isNaN))
    draft.note(`Each snapshot lasts its weighting of ${hours} hours, whatever its time stamp`);
  const labels = rows.map(({ cells }, t) => [cells[0], stamps[t], String(t)]);
  return { draft, labels, ...(isRegular && minutes[0] % MINUTES_PER_DAY === 0 && { firstDate: dateText(minutes[0]) }) };
}

export async function readPypsa(path: string): Promise<Scenario> {
  const files = listFolder(path);
  const open = async (name: string): Promise<CsvTable | undefined> =>
    files.includes(`${name}.csv`) ? readCsv(join(path, `${name}.csv`)) : undefined;
  const onlyNow = { file: path, headers: ["snapshot"], rows: [{ number: 2, cells: ["now"] }] };
  const { draft, labels, firstDate } = readSnapshots(path, (await open("snapshots")) ?? onlyNow);
  const folder = new PypsaFolder(draft, path, files, labels);
  for (const kind of OTHER_COMPONENTS) {
    const table = await open(kind);
    for (const { cells } of table?.rows ?? [])
      draft.unsupported({ file: table!.file }, `${kind} are not modelled`, cells[0]);
  }
  if ((await open("shunt_impedances"))?.rows.length)
    draft.note("Shunt impedances are left out, as in PyPSA's optimisation");
  const about = await open("network");
  // Before version 1, only a power flow read p_set.
  const isOld = /^0\./.test((about && columnOf(about, "pypsa_version")?.[0]) ?? "");
  const checkSetPoint = (component: Component): void => component.expect(isOld ? {} : { p_set: NaN });
  await addNetwork(folder, checkSetPoint);
  for (const load of await folder.components("loads", ["p_set"])) {
    const sign = load.number("sign", -1);
    draft.addLoad(
      load.text("bus"),
      load.series("p_set", 0).map((mw) => 0 - sign * mw),
      load.place,
    );
  }
  const nameOf = namer();
  for (const gen of await folder.components("generators", GENERATOR_SERIES)) {
    checkSetPoint(gen);
    draft.addUnit({ ...generatorUnit(gen), name: nameOf(gen, "generator") }, gen.place, GENERATOR_SPELLING);
  }
  for (const store of await folder.components("storage_units", STORE_SERIES)) {
    checkSetPoint(store);
    draft.addUnit(storeUnit(store, nameOf(store, "store")), store.place, STORE_SPELLING);
  }
  return draft.finish({ name: basename(resolve(path)) || "pypsa", ...(firstDate && { firstDate }) });
}
