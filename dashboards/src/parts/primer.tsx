import type { JSX } from "preact";
import { Swatch } from "../charts/chart.js";

/** Uplift in four steps. Their colours are those of the charts. */
export function Primer(): JSX.Element {
  return (
    <ol class="primer">
      <li>
        <h3>
          <Swatch colour="lost" /> Lost opportunity
        </h3>
        The operator picks the cheapest schedule and sets a price. Plants have start-up costs and minimum outputs, so at
        any price some would earn more by doing something else.
      </li>
      <li>
        <h3>
          <Swatch colour="deviation" /> Deviation
        </h3>
        Left unpaid, such a plant does what suits it. The operator must cover the difference with other plants, and
        consumers pay for that.
      </li>
      <li>
        <h3>
          <Swatch colour="uplift" /> Uplift
        </h3>
        So markets add a lump sum on the side, paid to a plant only if it follows the dispatch. It is outside the price,
        and all or nothing.
      </li>
      <li>
        <h3>
          <Swatch colour="amendment" /> Amendment
        </h3>
        Borokhov reshapes each plant's revenue so that following earns as much as anything else. It pays the whole lost
        opportunity in place of uplift, so it saves no money.
      </li>
    </ol>
  );
}
