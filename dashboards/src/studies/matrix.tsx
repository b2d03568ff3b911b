import type { JSX } from "preact";
import type { Finding, MatrixMessage } from "../../../src/feed/protocol.js";
import { CsvButton, Table, type Column } from "../charts/table.js";
import { plural, rounded } from "../format.js";
import { Card } from "../parts/card.js";
import { Range } from "./difference.js";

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
    <td data-label={cell.attack} style={{ background: `color-mix(in srgb, var(--deviation) ${heat}%, var(--page))` }}>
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

const FIGURES: readonly Column<Finding>[] = [
  { heading: "From side payments", value: ({ paymentGain }) => paymentGain ?? null },
  { heading: "From the market", value: ({ marketGain }) => marketGain ?? null },
  { heading: "Cost to consumers", value: ({ consumerCost }) => consumerCost },
  { heading: "Status", text: true, value: ({ status }) => status },
  { heading: "Design", text: true, value: designOf },
  { heading: "Attack", text: true, value: ({ attack }) => attack },
  { heading: "Owner", text: true, value: ({ owner }) => owner },
  {
    heading: "Move",
    text: true,
    value: ({ description, stopped }) => `${description} ${stopped}`.trim(),
    cell: ({ description, stopped }) => (
      <span class="wrap long">
        {description} <b>{stopped}</b>
      </span>
    ),
  },
];

function Findings({
  title,
  findings,
  open,
}: Pick<MatrixProps, "open"> & { title: string; findings: Finding[] }): JSX.Element {
  const gain: Column<Finding> = {
    heading: "Gain",
    value: (finding) => finding.gain,
    cell: (finding) => (
      <>
        <button class="link" onClick={() => open(finding.key)}>
          {rounded(finding.gain)}
        </button>
        <Range {...finding.range} />
      </>
    ),
  };
  const known = FIGURES.filter((column) => findings.some((finding) => column.value!(finding) !== null));
  const table = { label: title, columns: [gain, ...known], rows: findings };
  const lead = findings.length > MOST_FINDINGS && `The largest ${MOST_FINDINGS}. The CSV has all ${findings.length}.`;
  return (
    <Card title={title} lead={lead} tools={<CsvButton {...table} />}>
      <Table {...table} rows={findings.slice(0, MOST_FINDINGS)} tall />
    </Card>
  );
}

export function Matrix(props: MatrixProps): JSX.Element {
  const { cells, groups, findings, notes } = props.results;
  const designs = [...new Set(cells.map(designOf))];
  return (
    <>
      <section class="card form" aria-label="Attack matrix">
        <div class="section flush">
          <h2>The most that one owner gains</h2>
          <p>At true cost, against telling the truth. Open a gain to watch its run.</p>
        </div>
        <div class="scroll">
          <table class="matrix stacks">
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
      {groups.map((title) => {
        const own = findings.filter((finding) => finding.group === title);
        return own.length > 0 && <Findings key={title} title={title} findings={own} open={props.open} />;
      })}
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
