// A scenario while it is put together from another tool's file, with all that had to be assumed or left out.
import type { Problem } from "../../base/input-error.js";
import type { Bus, Line, Link, Network } from "../../market/network.js";
import { zeros } from "../../market/schedule.js";
import type { CostPoint, ThermalUnit, Unit } from "../../market/unit.js";
import { periodsIn } from "../calendar.js";
import { LIMITS } from "../limits.js";
import { busRemedy, checkNetwork } from "../network-checks.js";
import { pathText, Problems, show, type Locate } from "../problems.js";
import type { Scenario } from "../scenario.js";
import { settingsSchema } from "../settings.js";
import { checkFleet, checkUnit, type UnitField } from "../unit-checks.js";
import { marketSchema, networkSchema, unitSchema } from "./market-json.js";

export type Place = ReturnType<Locate>;

/** A file that spans no more than this is one day, as the tool that wrote it would clear it. */
const LONGEST_DAY_HOURS = 48;

/** A curved cost becomes this many chords of equal width. */
const CHORDS = 40;

export function chords(minMw: number, maxMw: number, costAt: (mw: number) => number, curved: boolean): CostPoint[] {
  const count = maxMw === minMw ? 0 : curved && maxMw - minMw > 0.01 ? CHORDS : 1;
  return Array.from({ length: count + 1 }, (_, k) => {
    const mw = k === count ? maxMw : minMw + (k * (maxMw - minMw)) / count;
    return { mw, costPerHour: costAt(mw) };
  });
}

/** A unit that is always on, and free to move anywhere on its curve. */
export function alwaysOn(
  participant: Pick<ThermalUnit, "name" | "technology" | "bus" | "periodHours">,
  costCurve: readonly CostPoint[],
): ThermalUnit {
  const [minMw, maxMw] = [costCurve[0].mw, costCurve.at(-1)!.mw];
  return {
    ...{ kind: "thermal", ...participant, owner: participant.name, minMw, maxMw, costCurve },
    ...{ rampUpMw: maxMw, rampDownMw: maxMw, startupLimitMw: maxMw, shutdownLimitMw: maxMw },
    ...{ minUpPeriods: 1, minDownPeriods: 1, mustRun: true, startCosts: [{ offPeriods: 1, cost: 0 }] },
    initial: { on: true, periods: 1, outputMw: minMw },
  };
}

function listed(names: readonly string[]): string {
  const more = names.length > 3 ? ` and ${names.length - 3} more` : "";
  return names.length > 0 ? ` (${names.slice(0, 3).map(show).join(", ")}${more})` : "";
}

export class Draft {
  readonly problems = new Problems();
  private readonly units: [Unit, Place][] = [];
  private readonly buses: [Bus, Place][] = [];
  private readonly branches: [Link | Line, Place][] = [];
  private readonly loads = new Map<string, [number[], Place]>();
  private readonly notes = new Map<string, string[]>();
  private readonly omitted = new Map<string, [Place, string, string[]]>();
  private seriesValues = 0;

  constructor(
    private readonly file: string,
    readonly periods: number,
    readonly periodHours: number,
  ) {}

  /** Says once, of all the things `named`, what was changed without making the market tighter. */
  note(text: string, named?: string): void {
    if (!this.notes.has(text)) this.notes.set(text, []);
    if (named !== undefined) this.notes.get(text)!.push(named);
  }

  /** Records a field that is not modelled. A run is refused, unless it says to go on without it. */
  unsupported(place: Place, message: string, named?: string): void {
    const key = JSON.stringify([place, message]);
    if (!this.omitted.has(key)) this.omitted.set(key, [place, message, []]);
    if (named !== undefined) this.omitted.get(key)![2].push(named);
  }

  /** The value in every period. Stops the reading when the series add up to too much. */
  series(value: number | readonly number[]): readonly number[] {
    if ((this.seriesValues += this.periods) > LIMITS.seriesValues) {
      const message = `its series hold more than the limit of ${LIMITS.seriesValues} values`;
      this.problems.add({ file: this.file, message, remedy: "Use fewer periods." });
      throw this.problems.error();
    }
    return typeof value === "number" ? new Array<number>(this.periods).fill(value) : value;
  }

  private within(place: Place, name: string): Locate {
    return (path) => ({
      ...place,
      place: [place.place, `${pathText(path)} of ${show(name)}`].filter(Boolean).join(", "),
    });
  }

  /** `spelling` has the file's own names for the unit's fields. */
  addUnit(unit: Unit, place: Place, spelling: Partial<Record<UnitField, string>> = {}): void {
    if (!this.problems.parse(unitSchema, unit, this.within(place, unit.name))) return;
    const source = { locate: () => place, spell: (field: UnitField) => spelling[field] ?? field };
    this.units.push([checkUnit(unit, this.periods, source, this.problems), place]);
  }

  addBus(bus: Bus, place: Place): void {
    this.problems.parse(networkSchema.shape.buses.element, bus, this.within(place, bus.name));
    this.buses.push([bus, place]);
  }

  /** A link has no reactance. A limit that no flow could reach is none. */
  addBranch({ limitMw = Infinity, shiftMw, ...ends }: Link & Partial<Line>, place: Place): void {
    const shifts = shiftMw && ends.reactance;
    const branch = { ...ends, ...(!(limitMw >= 1e8) && { limitMw }), ...(shifts ? { shiftMw } : {}) };
    const { element } = networkSchema.shape["reactance" in ends ? "lines" : "links"];
    if (this.problems.parse(element, branch, this.within(place, ends.name))) this.branches.push([branch, place]);
  }

  addLoad(bus: string, mw: number | readonly number[], place: Place): void {
    if (mw === 0) return;
    const before = this.loads.get(bus)?.[0];
    this.loads.set(bus, [this.series(mw).map((own, t) => own + (before?.[t] ?? 0)), place]);
  }

  private network(): Network {
    const { problems } = this;
    const lines = this.branches.filter((entry): entry is [Line, Place] => "reactance" in entry[0]);
    const links = this.branches.filter(([branch]) => !("reactance" in branch));
    const parts = <Part>(list: [Part, Place][]): Part[] => list.map(([part]) => part);
    const places = (list: [unknown, Place][]) => (i: number) => list[i]?.[1] ?? { file: this.file };
    const names = new Set(this.buses.map(([{ name }]) => name));
    const loads = [...this.loads].flatMap(([bus, [mw, place]]) => {
      if (!names.has(bus))
        problems.add({ ...place, message: `unknown bus ${show(bus)}`, remedy: busRemedy(bus, names, problems) });
      problems.parse(marketSchema.shape.demandMw, mw, () => place);
      return mw.some(Boolean) ? [{ mw, shares: { [bus]: 1 } }] : [];
    });
    const network = { buses: parts(this.buses), lines: parts(lines), links: parts(links), loads };
    const source = { buses: places(this.buses), lines: places(lines), links: places(links), units: places(this.units) };
    checkNetwork(network, parts(this.units), source, problems);
    return network;
  }

  /** Throws if anything was wrong. */
  finish(given: Pick<Scenario, "name"> & Partial<Pick<Scenario, "reserveMw" | "firstDate" | "settings">>): Scenario {
    const { file, periods, periodHours, problems } = this;
    const network = this.network();
    const names = this.units.map(([{ name }]) => name);
    if (problems.count === 0) checkFleet(names, ([i]) => this.units[i as number]?.[1] ?? { file }, problems);
    const order = ["thermal", "renewable", "bid", "store"];
    const units = this.units.map(([unit]) => unit).sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
    const demandMw = zeros(periods).map((_, t) => network.loads.reduce((total, { mw }) => total + mw[t], 0));
    const reserveMw = given.reserveMw ?? zeros(periods);
    const isOneDay = periods > periodsIn(24, periodHours) && periods * periodHours <= LONGEST_DAY_HOURS;
    const settings = { ...(isOneDay && periods <= LIMITS.periodsPerDay && { periods }), ...given.settings };
    const at: Locate = (path) => ({ file, place: pathText(path) });
    problems.parse(settingsSchema, settings, at);
    if (problems.count === 0)
      problems.parse(marketSchema.pick({ demandMw: true, reserveMw: true }), { demandMw, reserveMw }, at);
    problems.throwIfAny();
    const unsupported = [...this.omitted.values()].map(([place, message, named]): Problem => ({
      ...place,
      message: `${message}${listed(named)}`,
    }));
    return {
      ...{ ...given, periodHours, demandMw, reserveMw, units, network, settings },
      ...(unsupported.length > 0 && { unsupported }),
      notes: [...this.notes].map(([text, named]) => `${text}${listed(named)}.`),
    };
  }
}
