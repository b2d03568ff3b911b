import type { JSX } from "preact";
import type { Finding, MatrixMessage } from "../../../src/feed/protocol.js";
import { saveCsv } from "../charts/download.js";
import { MONEY, plural, rounded } from "../format.js";

interface MatrixProps {
  readonly results: MatrixMessage;
  readonly live: boolean;
  open(key: string): void;
}

const MOST_FINDINGS = 50;

const designOf = ({ pricing, payment }: Pick<Finding, "pricing" | "payment">): string => `${pricing} + ${payment}`;
const stands = ({ status }: Finding): boolean => status !== "unresolved";

function Cell({
  cell,
  results: { findings },
  live,
  open,
}: MatrixProps & { cell: MatrixMessage["cells"][number] }): JSX.Element {
  const own = findings.filter((finding) => finding.attack === cell.attack && designOf(finding) === designOf(cell));
  const standing = own.find(stands);
  const doubtful = own[0] === standing ? undefined : own[0];
  // By the square root, so that small gains still show beside the largest.
  const heat = standing ? 8 + 34 * Math.sqrt(standing.gain / findings.find(stands)!.gain) : 0;
  return (
    <td style={{ background: `color-mix(in srgb, var(--deviation) ${heat}%, var(--page))` }}>
      {standing && (
        <button class="gain" title={`${standing.owner}: ${standing.description}`} onClick={() => open(standing.key)}>
          {rounded(standing.gain)}
        </button>
      )}
      {doubtful && (
        <button
          class="gain doubtful"
          title={`${doubtful.owner}: ${doubtful.description}`}
          onClick={() => open(doubtful.key)}
        >
          {rounded(doubtful.gain)}?
        </button>
      )}
      {!cell.searched && <small class="under">{live ? "searching…" : "unfinished"}</small>}
      {cell.searched && own.length === 0 && <small>none in {plural(cell.trials, "trial")}</small>}
    </td>
  );
}

function Findings({ results: { findings }, open }: MatrixProps): JSX.Element {
  const save = (): void =>
    saveCsv("Findings", [
      ["Pricing", "Payment", "Attack", "Owner", "Gain", "Status", "Cost to consumers", "Move"],
      ...findings.map((f) => [
        f.pricing,
        f.payment,
        f.attack,
        f.owner,
        f.gain,
        f.status,
        f.consumerCost,
        f.description,
      ]),
    ]);
  return (
    <section class="card form" aria-label="Findings">
      <div class="section flush">
        <h2>Findings</h2>
        {findings.length > MOST_FINDINGS && (
          <p>
            The largest {MOST_FINDINGS}. The CSV has all {findings.length}.
          </p>
        )}
        <div class="bar">
          <button onClick={save}>CSV</button>
        </div>
      </div>
      <div class="scroll tall">
        <table>
          <thead>
            <tr>
              <th>Gain</th>
              <th>Cost to consumers</th>
              {["Status", "Design", "Attack", "Owner", "Move"].map((heading) => (
                <th class="text">{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {findings.slice(0, MOST_FINDINGS).map((finding) => (
              <tr>
                <td>
                  <button class="link" onClick={() => open(finding.key)}>
                    {rounded(finding.gain)}
                  </button>
                </td>
                <td>{rounded(finding.consumerCost)}</td>
                {[finding.status, designOf(finding), finding.attack, finding.owner].map((text) => (
                  <td class="text">{text}</td>
                ))}
                <td class="text wrap long">{finding.description}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

export function Matrix(props: MatrixProps): JSX.Element {
  const { cells, findings, notes } = props.results;
  const designs = [...new Set(cells.map(designOf))];
  return (
    <>
      <section class="card form" aria-label="Attack matrix">
        <div class="section flush">
          <h2>The most that one owner gains</h2>
          <p>In {MONEY}, at true cost, against telling the truth. Open a gain to watch its run.</p>
        </div>
        <div class="scroll">
          <table class="matrix">
            <thead>
              <tr>
                <th class="text">Design</th>
                {[...new Set(cells.map(({ attack }) => attack))].map((attack) => (
                  <th>{attack}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {designs.map((design) => (
                <tr>
                  <th class="text" scope="row">
                    {design}
                  </th>
                  {cells
                    .filter((cell) => designOf(cell) === design)
                    .map((cell) => (
                      <Cell {...props} cell={cell} />
                    ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        <p class="note">
          A gain with a question mark is unresolved: it may be clearing noise. Finding none is no proof.
        </p>
      </section>
      {findings.length > 0 && <Findings {...props} />}
      {notes.length > 0 && (
        <section class="card prose">
          <h2>Remedies and notes</h2>
          {notes.map((note) => (
            <p>{note}</p>
          ))}
        </section>
      )}
    </>
  );
}
