import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { ComparedDesign, ComparisonMessage } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import { CsvButton, Table, type Column } from "../charts/table.js";
import { labelWithUnit, measure } from "../feed/measures.js";
import { designFigures, designNamer } from "../figures/design-figures.js";
import { capital, plural, rounded } from "../format.js";
import { named, Select } from "../forms/fields.js";
import { Card } from "../parts/card.js";
import { setQuery } from "../route.js";
import { Change, marginText, Range } from "./difference.js";

type Field = keyof ComparedDesign["figures"];

const ALWAYS: readonly Field[] = [
  ...(["consumerPayment", "unrecoveredCost", "systemCost", "upliftPaid", "amendmentPaid"] as const),
  ...(["lostOpportunity", "gapCost", "incentiveLeft", "deviations"] as const),
];
const UNLESS_ZERO: readonly Field[] = ["unservedCost", "unservedMwh", "spilledMwh"];

function Figure({ design, field }: { design: ComparedDesign; field: Field }): JSX.Element {
  const estimate = design.figures[field];
  const difference = field === "consumerPayment" || field === "systemCost" ? design.differences?.[field] : undefined;
  return (
    <>
      {estimate && rounded(estimate.mean) + marginText(estimate)}
      <Range {...estimate} />
      {difference && <Change difference={difference} />}
    </>
  );
}

const PARTS = { mean: "", margin: " ±95%", low: " low", high: " high" } as const;

function csvColumns(): Column<ComparedDesign>[] {
  return [
    ...(["scenario", "sweep", "pricing", "payment", "strategy", "seeds"] as const).map((key) => ({
      heading: capital(key),
      value: (design: ComparedDesign) => design[key],
    })),
    ...Object.entries(PARTS).flatMap(([part, suffix]) =>
      [...ALWAYS, ...UNLESS_ZERO].map((field) => ({
        heading: labelWithUnit(field) + suffix,
        value: ({ figures }: ComparedDesign) => figures[field]?.[part as keyof typeof PARTS] ?? null,
      })),
    ),
  ];
}

const groupOf = ({ scenario, sweep }: ComparedDesign): string => [scenario, sweep].filter(Boolean).join(", ");

export function Comparison(props: {
  results: ComparisonMessage;
  query: URLSearchParams;
  open(key: string): void;
}): JSX.Element {
  const { results, query, open } = props;
  const groups = [...new Set(results.designs.map(groupOf))];
  const group = groups.find((own) => own === query.get("case")) ?? groups[0];
  const designs = useMemo(() => results.designs.filter((design) => groupOf(design) === group), [results, group]);
  const figures = useMemo(() => designFigures(designs), [designs]);
  const nameOf = designNamer(designs);
  const uneven = new Set(results.designs.map(({ seeds }) => seeds)).size > 1;
  const fields = [
    ...ALWAYS.filter((field) => designs.some((own) => own.figures[field])),
    ...UNLESS_ZERO.filter((field) => designs.some((own) => own.figures[field]?.mean)),
  ];
  const columns: Column<ComparedDesign>[] = [
    {
      heading: "Design",
      text: true,
      cell: (design) => (
        <>
          <button class="link" onClick={() => open(design.key)}>
            {nameOf(design)}
          </button>
          {design.baseline && <small class="under">baseline</small>}
          {design.cheapest && <small class="under better">cheapest for consumers</small>}
          {uneven && <small class="under">{plural(design.seeds, "seed")}</small>}
        </>
      ),
    },
    ...fields.map((field) => ({
      heading: labelWithUnit(field),
      hint: measure(field).meaning,
      cell: (design: ComparedDesign) => <Figure design={design} field={field} />,
    })),
  ];
  const tools = (
    <>
      {groups.length > 1 && (
        <Select label="Case" value={group} options={named(groups)} onChange={(own) => setQuery({ case: own })} />
      )}
      <CsvButton label="Comparison" columns={csvColumns()} rows={results.designs} />
    </>
  );
  const lead = "Under a figure are its range and its difference from the baseline. Open a design to watch its run.";
  return (
    <>
      <Card title="Designs" lead={lead} tools={tools}>
        <Table label="Designs" columns={columns} rows={designs} keyOf={({ key }) => key} />
        {results.notes.map((note) => (
          <p class="note">{note}</p>
        ))}
      </Card>
      <div class="grid">
        {figures.map((figure) => (
          <Chart figure={figure} empty={designs.length === 0 && "No design has a result yet."} />
        ))}
      </div>
    </>
  );
}
