// The independent check of a whole dispatch. It knows nothing of shift factors: flows must balance at every bus, and
// follow from one set of bus angles.
import { violationsOf, type Violation } from "./check.js";
import type { Flows, Market, Scarcity } from "./market.js";
import { busDemandMw, type Line, type Link, type Network } from "./network.js";
import { sum, type Schedule } from "./schedule.js";
import { TOLERANCE_MW } from "./tolerances.js";

type Report = (unit: string, message: string) => void;

/** Walks out from each island's first bus, taking each angle from the flow on the line that reaches it. */
function busAngles(
  { buses }: Network,
  linesAt: ReadonlyMap<string, Line[]>,
  flow: (line: Link) => number,
): Map<string, number> {
  const angles = new Map<string, number>();
  for (const { name } of buses) {
    if (angles.has(name)) continue;
    angles.set(name, 0);
    const reached = [name];
    for (const bus of reached) {
      for (const line of linesAt.get(bus)!) {
        const other = line.from === bus ? line.to : line.from;
        if (angles.has(other)) continue;
        const drop = (flow(line) - (line.shiftMw ?? 0)) * line.reactance;
        angles.set(other, angles.get(bus)! + (line.from === bus ? -drop : drop));
        reached.push(other);
      }
    }
  }
  return angles;
}

function networkChecker(
  market: Market,
  network: Network,
  schedules: readonly Schedule[],
  scarcity: Scarcity,
  flows: Flows,
) {
  const { buses, lines, links } = network;
  const loads = busDemandMw(network, market.demandMw);
  const linesAt = new Map(buses.map(({ name }): [string, Line[]] => [name, []]));
  for (const line of lines) for (const end of [line.from, line.to]) linesAt.get(end)!.push(line);
  const dearest = lines.reduce((most, { reactance }) => Math.max(most, Math.abs(reactance)), 0);
  return (t: number, slack: number, report: Report): void => {
    const flow = ({ name }: Link): number => flows[name]?.[t];
    const surplus = new Map(buses.map(({ name }, bus) => [name, -loads[bus][t]]));
    const add = (bus: string, mw: number): unknown => surplus.set(bus, surplus.get(bus)! + mw);
    market.units.forEach(({ bus }, i) => add(bus ?? buses[0].name, schedules[i].outputMw[t]));
    for (const [bus, mw] of Object.entries(scarcity.byBus ?? {})) add(bus, mw[t]);
    for (const line of [...lines, ...links]) {
      add(line.from, -flow(line));
      add(line.to, flow(line));
    }
    for (const [bus, mw] of surplus) if (!(Math.abs(mw) <= slack)) report(`bus ${bus}`, `is out of balance by ${mw}`);

    const angles = busAngles(network, linesAt, flow);
    for (const line of lines) {
      const given = (angles.get(line.from)! - angles.get(line.to)!) / line.reactance + (line.shiftMw ?? 0);
      // Flows are rounded, and a line of tiny reactance magnifies that.
      const noise = slack + (1e-8 * dearest) / Math.abs(line.reactance);
      if (!(Math.abs(given - flow(line)) <= noise))
        report(`line ${line.name}`, `carries ${flow(line)}, where the angles give ${given}`);
    }

    const beyond = (line: Link): number => Math.max(0, Math.abs(flow(line)) - (line.limitMw ?? Infinity));
    const declared = sum(lines.map(beyond)) <= (scarcity.overloadMw?.[t] ?? 0) + slack;
    for (const line of declared ? links : [...lines, ...links]) {
      if (beyond(line) > slack) report(`line ${line.name}`, `carries ${flow(line)} against a limit of ${line.limitMw}`);
    }
  };
}

/** Every unit's violations, each period whose requirements are not met, and, given the flows, what the network forbids. */
export function checkDispatch(
  market: Market,
  schedules: readonly Schedule[],
  scarcity: Scarcity,
  flows?: Flows,
): Violation[] {
  const violations = market.units.flatMap((unit, i) => violationsOf(unit, schedules[i]));
  const slack = TOLERANCE_MW * (schedules.length + 1);
  const checkNetwork = market.network && flows && networkChecker(market, market.network, schedules, scarcity, flows);
  market.demandMw.forEach((demand, t) => {
    const supply = schedules.reduce(
      (mw, { outputMw }) => mw + outputMw[t],
      scarcity.unservedMw[t] - scarcity.spilledMw[t],
    );
    const reserve = schedules.reduce((mw, { reserveMw }) => mw + reserveMw[t], scarcity.shortReserveMw[t]);
    const report: Report = (unit, message) => violations.push({ unit, period: t + 1, message });
    if (!(Math.abs(supply - demand) <= slack)) report("the market", `supplies ${supply} against demand ${demand}`);
    if (!(reserve >= market.reserveMw[t] - slack))
      report("the market", `holds reserve ${reserve} of ${market.reserveMw[t]}`);
    checkNetwork?.(t, slack, report);
  });
  return violations;
}
