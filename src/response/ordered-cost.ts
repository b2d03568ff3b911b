import { Linear } from "../solver/linear.js";
import type { Program } from "../solver/program.js";
import { costAt, segments } from "./curve.js";
import type { UnitTerms } from "./formulation.js";
import type { UnitModel } from "./unit-model.js";

/**
 * The model's running cost at the output in `terms`, which it also holds within the model's output limits.
 * Binaries make the segments fill in order, so it stays exact in a program that wants the cost high.
 */
export function addOrderedRunningCost(program: Program, model: UnitModel, terms: UnitTerms): Linear {
  const cost = new Linear();
  model.curves.forEach((curve, t) => {
    if (terms.on[t].columns.length === 0 && terms.on[t].constant === 0) return;
    const rest = terms.output[t].with(terms.on[t], -model.low[t]);
    cost.plus(terms.on[t], costAt(curve, model.low[t]));
    let previous: { piece: number; width: number } | undefined;
    for (const { from, to, slope } of segments(curve, model.low[t], model.high[t])) {
      const piece = program.addColumn(0, 0, to - from);
      rest.add(piece, -1);
      cost.add(piece, slope);
      if (previous) {
        const reached = program.addColumn(0, 0, 1, true);
        program.atMost(Linear.of(reached, previous.width).add(previous.piece, -1), 0);
        program.atMost(Linear.of(piece).add(reached, from - to), 0);
      }
      previous = { piece, width: to - from };
    }
    program.addRow(0, rest, 0);
  });
  return cost;
}
