import type { JSX } from "preact";
import type { UnitDetail } from "../../../src/feed/protocol.js";
import { capital, exact, sum } from "../format.js";

const SECOND_SETTLEMENT = ["realTime", "realTimeUplift", "balancing"];

const LINE_WORDS: Readonly<Record<string, string>> = {
  transfer: "Transfer under the pricing rule",
  charge: "Deviation charge",
  realTime: "Difference from its dispatch, at real-time prices",
  realTimeUplift: "Real-time uplift",
};

function Line({ words, amount, kind }: { words: string; amount: number; kind?: string }): JSX.Element {
  return (
    <tr class={kind}>
      <th class="text wrap" scope="row">
        {words}
      </th>
      <td>{exact(amount)}</td>
    </tr>
  );
}

/** What the unit receives from the operator, in each settlement. What it pays is negative. */
export function Ledger({ unit }: { unit: UnitDetail }): JSX.Element {
  const lines = unit.ledger.map(({ kind, payee, amount }) => ({
    words: LINE_WORDS[kind] ?? capital(kind),
    amount: payee === `unit:${unit.name}` ? amount : -amount,
    second: SECOND_SETTLEMENT.includes(kind),
  }));
  const settlement = (words: string, second: boolean): JSX.Element => {
    const own = lines.filter((line) => line.second === second);
    return (
      <>
        <Line kind="sum" words={words} amount={sum(own.map(({ amount }) => amount))} />
        {own.map((line) => (
          <Line kind="part" {...line} />
        ))}
      </>
    );
  };
  return (
    <section class="card" aria-label="Ledger">
      <h3>Ledger</h3>
      <p class="note">What the operator pays it. What it pays is negative.</p>
      <table>
        <tbody>
          {unit.realTimePrices ? (
            <>
              {settlement("Day-ahead settlement", false)}
              {settlement("Real-time settlement", true)}
            </>
          ) : (
            lines.map((line) => <Line {...line} />)
          )}
          <Line words="True cost of what it did" amount={-unit.trueCost} />
        </tbody>
        <tfoot>
          <Line words="Settled profit" amount={unit.settledProfit} />
        </tfoot>
      </table>
    </section>
  );
}
