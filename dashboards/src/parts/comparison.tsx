import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { ComparedDesign, ComparisonMessage, Difference, Estimate } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import { saveCsv } from "../charts/download.js";
import { designFigures, designNamer } from "../figures/design-figures.js";
import { plural, rounded, signed } from "../format.js";
import { setQuery } from "../route.js";
import { named, Select } from "./fields.js";

const COLUMNS = [
  ["consumerPayment", "Consumers pay"],
  ["systemCost", "System cost"],
  ["upliftPaid", "Uplift paid"],
  ["amendmentPaid", "Amendments paid"],
  ["lostOpportunity", "Lost opportunity"],
  ["gapCost", "Clearing gap"],
  ["incentiveLeft", "Incentive left"],
  ["deviations", "Deviations"],
  ["unservedMwh", "Unserved MWh"],
  ["spilledMwh", "Spilled MWh"],
] as const;

const margin = (estimate: Estimate): string => (estimate.margin === null ? "" : ` ± ${rounded(estimate.margin)}`);

function differenceText(difference: Difference): string {
  if (difference.verdict === "same") return "same";
  const doubt = difference.verdict === "unclear" ? ", unclear" : difference.resolved === false ? ", unresolved" : "";
  return signed(difference.mean) + margin(difference) + (doubt || (difference.resolved ? ", resolved" : ""));
}

function Figure({ design, field }: { design: ComparedDesign; field: (typeof COLUMNS)[number][0] }): JSX.Element {
  const estimate = design.figures[field];
  const difference = field === "consumerPayment" || field === "systemCost" ? design.differences?.[field] : undefined;
  return (
    <td class={estimate?.mean === 0 ? "zero" : ""}>
      {estimate && rounded(estimate.mean) + margin(estimate)}
      {difference && <small class="under">{differenceText(difference)}</small>}
    </td>
  );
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
  const save = (): void =>
    saveCsv("Comparison", [
      [
        "Scenario",
        "Sweep",
        "Pricing",
        "Payment",
        "Strategy",
        "Seeds",
        ...COLUMNS.map(([, heading]) => heading),
        ...COLUMNS.map(([, heading]) => `${heading} ±95%`),
      ],
      ...results.designs.map((d) => [
        d.scenario,
        d.sweep,
        d.pricing,
        d.payment,
        d.strategy,
        d.seeds,
        ...COLUMNS.map(([field]) => d.figures[field]?.mean ?? null),
        ...COLUMNS.map(([field]) => d.figures[field]?.margin ?? null),
      ]),
    ]);
  return (
    <>
      <section class="card form" aria-label="Designs">
        <div class="section flush">
          <h2>Designs</h2>
          <p>Small figures are differences from the baseline. Open a design to watch its run.</p>
          <div class="bar">
            {groups.length > 1 && (
              <Select label="Case" value={group} options={named(groups)} onChange={(own) => setQuery({ case: own })} />
            )}
            <button onClick={save}>CSV</button>
          </div>
        </div>
        <div class="scroll">
          <table>
            <thead>
              <tr>
                <th class="text">Design</th>
                {COLUMNS.map(([, heading]) => (
                  <th>{heading}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {designs.map((design) => (
                <tr key={design.key}>
                  <td class="text">
                    <button class="link" onClick={() => open(design.key)}>
                      {nameOf(design)}
                    </button>
                    {design.baseline && <small class="under">baseline</small>}
                    {uneven && <small class="under">{plural(design.seeds, "seed")}</small>}
                  </td>
                  {COLUMNS.map(([field]) => (
                    <Figure design={design} field={field} />
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        {results.notes.map((note) => (
          <p class="note">{note}</p>
        ))}
      </section>
      <div class="grid">
        {figures.map((figure) => (
          <Chart figure={figure} empty={designs.length === 0 && "No design has a result yet."} />
        ))}
      </div>
    </>
  );
}
