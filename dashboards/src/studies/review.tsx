import type { JSX } from "preact";
import type { ReviewedDesign, ReviewMessage, ReviewQuestion } from "../../../src/feed/protocol.js";
import { CsvButton, Table, type Column } from "../charts/table.js";
import { moneyNote, rounded } from "../format.js";
import { Card } from "../parts/card.js";
import { setQuery } from "../route.js";
import { Change, Range } from "./difference.js";
import { designName, WhyItDiffers, type OpenRun } from "./why.js";

const percent = (share: number): string => `${Math.round(100 * share)}%`;

function Answer({ design, question }: { design: ReviewedDesign; question: ReviewQuestion }): JSX.Element {
  const answer = design.answers[question.key];
  if (!answer) return <span class="zero">–</span>;
  const format = question.unit === "share" ? percent : rounded;
  const { value, difference } = answer;
  const nearness = difference && `${difference.mean < 0 ? "nearer to" : "further from"} 100%`;
  return (
    <>
      {question.key === "consumerPayment" && design.why ? (
        <button class="link" title="Why it differs" onClick={() => setQuery({ why: design.key, day: undefined })}>
          {format(value)}
        </button>
      ) : (
        format(value)
      )}
      <Range {...answer} format={format} />
      {difference && <Change difference={difference} words={question.unit === "share" ? nearness : undefined} />}
    </>
  );
}

function csvColumns({ questions }: ReviewMessage): Column<ReviewedDesign>[] {
  return [
    { heading: "Pricing", value: ({ pricing }) => pricing },
    { heading: "Payment", value: ({ payment }) => payment },
    ...questions.flatMap(({ key, label }) =>
      (["value", "low", "high"] as const).map((part) => ({
        heading: part === "value" ? label : `${label} ${part}`,
        value: ({ answers }: ReviewedDesign) => answers[key]?.[part] ?? null,
      })),
    ),
  ];
}

export function Review(props: { results: ReviewMessage; query: URLSearchParams; open: OpenRun }): JSX.Element {
  const { results, query, open } = props;
  const { verdict, questions, designs, planned, notes } = results;
  const columns: Column<ReviewedDesign>[] = [
    {
      heading: "Design",
      text: true,
      cell: (design) => (
        <>
          <button class="link wrap" onClick={() => open(design.key)}>
            {designName(design)}
          </button>
          {design.baseline && <small class="under">baseline</small>}
        </>
      ),
    },
    ...questions
      .filter(({ key }) => designs.some(({ answers }) => answers[key]))
      .map((question) => ({
        heading: question.label,
        hint: question.meaning,
        cell: (design: ReviewedDesign) => <Answer design={design} question={question} />,
      })),
  ];
  const table = (label: string, rows: readonly ReviewedDesign[]): JSX.Element => (
    <Table label={label} columns={columns} rows={rows} keyOf={({ key }) => key} />
  );
  const leading = designs.filter(({ unbeaten, baseline }) => unbeaten || baseline || verdict.length === 0);
  const beaten = designs.filter((design) => !leading.includes(design));
  const asked = designs.find(({ key, why }) => why && key === query.get("why"));
  const title =
    verdict.length > 0
      ? "The baseline, and the designs that are not beaten"
      : `${designs.length} of ${planned} designs so far`;
  return (
    <>
      {verdict.length > 0 && (
        <Card title="The answer">
          <div class="prose answer">
            {verdict.map((sentence) => (
              <p>{sentence}</p>
            ))}
          </div>
        </Card>
      )}
      <Card
        title={title}
        lead={`Under a figure are its range and its difference from the baseline. Open a bill to see why it differs.${moneyNote(results)}`}
        tools={<CsvButton label="Review" columns={csvColumns(results)} rows={designs} />}
      >
        {designs.length > 0 ? table("Designs", leading) : <p class="empty">No design has a bill yet.</p>}
        {notes.map((note) => (
          <p class="note">{note}</p>
        ))}
      </Card>
      {asked && <WhyItDiffers key={asked.key} results={results} design={asked} query={query} open={open} />}
      {beaten.length > 0 && <Card title="Designs that another beats">{table("Beaten designs", beaten)}</Card>}
    </>
  );
}
