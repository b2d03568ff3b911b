import type { Compared } from "./measures.js";
import { cellKey, type Cell, type Pairing } from "./summary.js";
import { holds } from "./tables.js";

/** The design with the best mean, followed by all that it does not clearly beat. Those are not ranked. */
export function leaders(cells: readonly Cell[], pairing: Pairing, measure: Compared): Cell[] {
  const sign = measure === "welfare" ? -1 : 1;
  const score = ({ figures }: Cell): number => sign * figures[measure]!.mean;
  const best = cells.reduce((leader, cell) => (score(cell) < score(leader) ? cell : leader));
  const level = cells.filter((cell) => {
    const difference = cell !== best && pairing.difference(cellKey(cell), cellKey(best), measure);
    // Where runs failed, the means are over different seeds, and the best mean can lose on those that are shared.
    const beaten = difference && holds(difference) && sign * difference.mean > 0;
    return cell !== best && !beaten;
  });
  return [best, ...level];
}
