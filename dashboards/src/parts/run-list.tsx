import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Catalogue } from "../../../src/feed/protocol.js";
import { go, link } from "../route.js";
import { Notice } from "./notice.js";

export function RunList({ catalogue: { runs, damaged } }: { catalogue: Catalogue }): JSX.Element {
  const [picked, setPicked] = useState<readonly string[]>([]);
  const toggle = (id: string): void =>
    setPicked(picked.includes(id) ? picked.filter((own) => own !== id) : [...picked, id].slice(-2));
  return (
    <section class="card form" aria-label="Runs">
      <h2>Runs</h2>
      {runs.length === 0 ? (
        <p class="note">None yet. Start one above, or store one in the served folder with uplift run --out.</p>
      ) : (
        <div class="scroll">
          <table>
            <thead>
              <tr>
                {["Pick", "Run", "Scenario", "Pricing", "Payment", "Strategy", "State"].map((heading) => (
                  <th class="text">{heading}</th>
                ))}
                <th>Seed</th>
                <th>Days</th>
              </tr>
            </thead>
            <tbody>
              {runs.map(({ id, scenario, pricing, payment, strategy, seed, state, done, days }) => (
                <tr key={id}>
                  <td class="text">
                    <input
                      type="checkbox"
                      aria-label={`Pick ${id}`}
                      checked={picked.includes(id)}
                      onChange={() => toggle(id)}
                    />
                  </td>
                  <td class="text">
                    <a href={link(["run", id])}>{id === "~" ? "the served folder" : id}</a>
                  </td>
                  {[scenario, pricing, payment, strategy].map((text) => (
                    <td class="text">{text}</td>
                  ))}
                  <td class="text">
                    <span class={`state ${state}`}>{state}</span>
                  </td>
                  <td>{seed}</td>
                  <td>{done === days ? days : `${done} of ${days}`}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {runs.length > 1 && (
        <div class="bar">
          <button disabled={picked.length < 2} onClick={() => go(link(["pair", ...picked]))}>
            Show side by side
          </button>
          {picked.length < 2 && <span class="note">Pick two runs.</span>}
        </div>
      )}
      {damaged.map(({ error }) => (
        <Notice tone="warning">{error}</Notice>
      ))}
    </section>
  );
}
