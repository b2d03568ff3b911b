import { addUnit } from "../../src/resources/program/formulation.js";
import { unitModel } from "../../src/resources/unit-model.js";
import { busDemandMw } from "../../src/market/network.js";
import { Linear } from "../../src/solver/linear.js";
import { Program } from "../../src/solver/program.js";
import { solve } from "../../src/solver/solver.js";
import { store } from "../support/stores.js";
import { bid, market, randomUnit, renewable, thermal } from "../support/units.js";

/** A few buses with every feature of a network, and of a fleet, some of the time. Most can do without scarcity. */
export function randomNetworkMarket(roll, periods): any {
  const names = ["A", "B", "C", "D", "E"].slice(0, roll.int(2, 5));
  const bus = () => names[roll.int(0, names.length - 1)];
  const limit = () => (roll.chance(0.7) ? { limitMw: roll.int(3, 40) } : {});
  const lines = [];
  const links = [];
  const join = (from, to) => {
    const name = `L${lines.length + links.length}`;
    if (roll.chance(0.2)) links.push({ name, from, to, ...limit() });
    else
      lines.push({
        name,
        from,
        to,
        reactance: roll.int(1, 8) / 20,
        ...limit(),
        ...(roll.chance(0.15) && { shiftMw: roll.int(-3, 3) }),
      });
  };
  names.slice(1).forEach((name, k) => join(names[roll.int(0, k)], name));
  for (let more = roll.int(0, 3); more > 0; more--) {
    const [from, to] = [bus(), bus()];
    if (from !== to) join(from, to);
  }
  const units = Array.from({ length: 4 }, (_, i) =>
    randomUnit(roll, periods, { name: `G${i}`, periodHours: 1, bus: bus() }),
  );
  units.push({ ...units[0], name: "like", bus: bus() });
  for (const name of ["W1", "W2"]) {
    units.push(
      renewable(roll.series(periods, 0, 30), {
        name,
        bus: bus(),
        ...(roll.chance(0.4) && { costPerMwh: roll.series(periods, -20, 5) }),
      }),
    );
  }
  if (roll.chance(0.3))
    units.push(bid(roll.series(periods, 0, 20), roll.int(10, 60), { divisible: roll.chance(0.5), bus: bus() }));
  if (roll.chance(0.3)) units.push(store({ bus: bus() }));
  for (const name of names)
    if (roll.chance(0.7)) units.push(thermal({ name: `P${name}`, bus: name, price: roll.int(60, 90) }));
  const loads = names
    .filter((_, k) => k === 0 || roll.chance(0.7))
    .map((name) => ({ mw: roll.series(periods, 5, 45), shares: { [name]: 1 } }));
  const demandMw = loads[0].mw.map((_, t) => loads.reduce((total, { mw }) => total + mw[t], 0));
  const network = { buses: names.map((name) => ({ name })), lines, links, loads };
  return { ...market(units, demandMw, roll.series(periods, 0, roll.chance(0.5) ? 12 : 0)), network };
}

/** The least cost by one MILP in bus angles, with no shift factors, column generation or cuts. Undefined if there is none. */
export function costByAngles({ units, network, demandMw, reserveMw }) {
  const program = new Program();
  const terms = units.map((unit) => addUnit(program, unitModel(unit, demandMw.length)));
  for (const { cost } of terms) program.addCost(cost);
  const loads = busDemandMw(network, demandMw);
  demandMw.forEach((_, t) => {
    const angle = new Map<string, number>(network.buses.map(({ name }) => [name, program.addColumn(0, -1e4, 1e4)]));
    const net = new Map<string, Linear>(network.buses.map(({ name }, bus) => [name, new Linear(-loads[bus][t])]));
    units.forEach(({ bus }, i) => net.get(bus).plus(terms[i].output[t]));
    for (const { from, to, limitMw = Infinity, reactance, shiftMw = 0 } of [...network.lines, ...network.links]) {
      const flow = Linear.of(program.addColumn(0, -limitMw, limitMw));
      if (reactance)
        program.addRow(
          0,
          new Linear(shiftMw)
            .add(angle.get(from), 1 / reactance)
            .add(angle.get(to), -1 / reactance)
            .plus(flow, -1),
          0,
        );
      net.get(from).plus(flow, -1);
      net.get(to).plus(flow);
    }
    for (const balance of net.values()) program.addRow(0, balance, 0);
    program.addRow(
      reserveMw[t],
      terms.reduce((held, { reserve }) => held.plus(reserve[t]), new Linear()),
      Infinity,
    );
  });
  return solve(program, { mip_feasibility_tolerance: 1e-8 })?.objective;
}
