// The rows of RTS-GMLC's gen.csv.
import type { CostPoint, StartCost, ThermalUnit } from "../../../market/unit.js";
import { periodsIn } from "../../calendar.js";
import { LIMITS } from "../../limits.js";
import { show } from "../../problems.js";
import { label } from "../../quantities.js";
import type { OutageRisk } from "../../scenario.js";
import { isBlank, Numbers } from "../../tables/numbers.js";
import type { Column, Row, Table } from "../../tables/table.js";
import { checkUnit, type UnitField } from "../../unit-checks.js";

const STARTS = ["Hot", "Warm", "Cold"];
const POINTS = [0, 1, 2, 3, 4];

export const TEXT_COLUMNS = ["GEN UID", "Unit Type"];
export const NUMBER_COLUMNS = [
  ...["PMin MW", "PMax MW", "Min Down Time Hr", "Min Up Time Hr", "Ramp Rate MW/Min", "Fuel Price $/MMBTU"],
  ...STARTS.flatMap((start) => [`Start Time ${start} Hr`, `Start Heat ${start} MBTU`]),
  ...POINTS.slice(0, 4).flatMap((k) => [`Output_pct_${k}`, k === 0 ? "HR_avg_0" : `HR_incr_${k}`]),
];
export const OPTIONAL_COLUMNS = [
  "Fuel",
  "Output_pct_4",
  "HR_incr_4",
  "VOM",
  "Non Fuel Start Cost $",
  "Non Fuel Shutdown Cost $",
  "FOR",
  "MTTR Hr",
];

/** Those of thermal units, of renewables, of stores, and of rows that are skipped. */
export const TYPES = [
  ["CT", "CC", "STEAM", "NUCLEAR"],
  ["WIND", "PV", "RTPV", "CSP", "HYDRO", "ROR"],
  ["STORAGE"],
  ["SYNC_COND"],
];

const SPELLING: Partial<Record<UnitField, string>> = {
  minMw: "PMin MW",
  maxMw: "PMax MW",
  costCurve: "the curve of Output_pct and HR_incr",
  startCosts: "Start Heat",
};

/** The tables have no initial state. Slow units begin on, and every unit has held its status for a week. */
const INITIAL = { onFromMinUpHours: 8, hours: 168 };

const cents = (value: number): number => Number(value.toFixed(2));

export class Generator {
  readonly name: string;
  readonly type: string;

  constructor(
    private readonly table: Table,
    private readonly columns: ReadonlyMap<string, Column>,
    private readonly numbers: Numbers,
    readonly row: Row,
  ) {
    this.name = this.text("GEN UID");
    this.type = this.text("Unit Type").toUpperCase();
    table.reading.problems.parse(label, this.name, () => table.at(row, columns.get("GEN UID")));
  }

  text(header: string): string {
    return String(this.row.cells[this.columns.get(header)?.index ?? -1] ?? "");
  }

  number(header: string): number {
    if (OPTIONAL_COLUMNS.includes(header) && isBlank(this.text(header))) return 0;
    const column = this.columns.get(header)!;
    const value = this.numbers.read(this.row, column);
    const max = header === "FOR" ? 0.99 : LIMITS.hours;
    if (!(value < 0 || value > max)) return value;
    this.table.report(this.row, column, `${value} is out of range`, `Give a value from 0 to ${max}.`);
    return NaN;
  }

  private costCurve(maxMw: number, price: number): CostPoint[] {
    const vom = this.number("VOM");
    let [mw, heat] = [0, 0];
    return POINTS.filter((k) => k === 0 || !isBlank(this.text(`Output_pct_${k}`))).map((k) => {
      const next = cents(this.number(`Output_pct_${k}`) * maxMw);
      heat += (this.number(k === 0 ? "HR_avg_0" : `HR_incr_${k}`) * (next - mw)) / 1000;
      mw = next;
      return { mw, costPerHour: cents(heat * price + vom * mw) };
    });
  }

  /** No start is hotter than the minimum down time allows. Of two that apply from the same hour, the colder counts. */
  private startCosts(minDown: number, price: number): StartCost[] {
    const fixed = this.number("Non Fuel Start Cost $");
    return STARTS.map((start) => ({
      offPeriods: Math.max(minDown, periodsIn(this.number(`Start Time ${start} Hr`), 1)),
      cost: cents(this.number(`Start Heat ${start} MBTU`) * price + fixed),
    }))
      .filter((entry, k, all) => entry.offPeriods !== all[k + 1]?.offPeriods)
      .map((entry, k) => (k === 0 ? { ...entry, offPeriods: minDown } : entry));
  }

  private technology(): string {
    if (this.type === "STEAM") return /coal/i.test(this.text("Fuel")) ? "coal" : "steam";
    return { CT: "combustion turbine", CC: "combined cycle" }[this.type] ?? "nuclear";
  }

  thermalUnit(): ThermalUnit {
    const { name, table, row } = this;
    const { problems } = table.reading;
    const before = problems.count;
    const [minMw, maxMw, price] = ["PMin MW", "PMax MW", "Fuel Price $/MMBTU"].map((header) => this.number(header));
    const [minUp, minDown] = ["Up", "Down"].map((way) => Math.max(1, periodsIn(this.number(`Min ${way} Time Hr`), 1)));
    const ramp = Number((60 * this.number("Ramp Rate MW/Min")).toPrecision(15));
    const on = minUp >= INITIAL.onFromMinUpHours;
    if (this.number("Non Fuel Shutdown Cost $") > 0) table.note(`the shut-down cost of ${show(name)} is left out`);
    const unit: ThermalUnit = {
      kind: "thermal",
      name,
      owner: name,
      technology: this.technology(),
      periodHours: 1,
      minMw,
      maxMw,
      rampUpMw: ramp,
      rampDownMw: ramp,
      startupLimitMw: minMw,
      shutdownLimitMw: minMw,
      minUpPeriods: minUp,
      minDownPeriods: minDown,
      mustRun: this.type === "NUCLEAR",
      costCurve: this.costCurve(maxMw, price),
      startCosts: this.startCosts(minDown, price),
      initial: { on, periods: INITIAL.hours, outputMw: on ? minMw : 0 },
    };
    const source = { locate: () => table.at(row), spell: (field: UnitField) => SPELLING[field] ?? field };
    return problems.count > before ? unit : checkUnit(unit, 0, source, problems);
  }

  outageRisk(): OutageRisk[] {
    const [rate, repairPeriods] = [this.number("FOR"), periodsIn(this.number("MTTR Hr"), 1)];
    return rate > 0 && repairPeriods > 0 ? [{ unit: this.name, rate, repairPeriods, availableMw: 0 }] : [];
  }
}
