// Why one design's bill is not the baseline's: by part, period, day and unit.
import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { BillDifference, ReviewedDesign, ReviewMessage, UnitShare } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import { seriesFigure } from "../charts/series-figure.js";
import { Table, type Column } from "../charts/table.js";
import { dayName } from "../figures/timeline.js";
import { moneyUnit, signed } from "../format.js";
import { Select } from "../forms/fields.js";
import { Card } from "../parts/card.js";
import { Facts } from "../parts/facts.js";
import { Notice } from "../parts/notice.js";
import { counted, dayLink, linkWith, setQuery, unitLink } from "../route.js";

/** Opens a design's or finding's run, at the address that `within` makes of its id. */
export type OpenRun = (key: string, within?: (id: string) => string) => void;

export const designName = ({ pricing, payment }: ReviewedDesign): string => `${pricing} + ${payment}`;

interface WhyProps {
  readonly results: ReviewMessage;
  readonly design: ReviewedDesign;
  readonly query: URLSearchParams;
  readonly open: OpenRun;
}

function Units({ results, design, query, open }: WhyProps): JSX.Element {
  const { days, units } = design.why!;
  const day = days.find((own) => own.day === counted(query.get("day")));
  const baseline = results.designs.find((own) => own.baseline)!;
  /** Over all days, a unit opens on the day on which it differs most. */
  const dayOf = ({ unit }: UnitShare): number => {
    const size = (own: (typeof days)[number]): number => Math.abs(own.units.find((u) => u.unit === unit)?.amount ?? 0);
    return (day ?? days.reduce((most, own) => (size(own) > size(most) ? own : most))).day;
  };
  const opener = ({ key }: ReviewedDesign, share: UnitShare, text: string): JSX.Element => (
    <button class="link" onClick={() => open(key, (id) => unitLink(id, dayOf(share), share.unit))}>
      {text}
    </button>
  );
  const columns: Column<UnitShare>[] = [
    { heading: "Unit", text: true, cell: (share) => opener(design, share, share.unit) },
    { heading: "Owner", text: true, value: ({ owner }) => owner },
    { heading: "Receives", value: ({ amount }) => amount },
    { heading: "Compare", cell: (share) => opener(baseline, share, "in the baseline") },
  ];
  const choice = (
    <Select
      label="On"
      value={String(day?.day ?? "")}
      options={[["", "all days"], ...days.map((own) => [String(own.day), dayName(own)] as const)]}
      onChange={(number) => setQuery({ day: number || undefined })}
    />
  );
  return (
    <Card title="The units that differ most" tools={choice}>
      <Table label="Units that differ" columns={columns} rows={day?.units ?? units} format={signed} />
    </Card>
  );
}

function Periods({ design, open }: WhyProps): JSX.Element {
  const columns: Column<BillDifference["periods"][number]>[] = [
    {
      heading: "When",
      text: true,
      cell: (own) => (
        <button class="link" onClick={() => open(design.key, (id) => dayLink(id, own.day))}>
          {dayName(own)}, period {own.period}
        </button>
      ),
    },
    { heading: "Moves the bill by", cell: ({ amount }) => signed(amount) },
    { heading: "Price", value: ({ price }) => price },
    { heading: "Baseline's price", value: ({ baselinePrice }) => baselinePrice },
    { heading: "Price set by", text: true, value: ({ setter }) => setter?.unit ?? "no one unit" },
  ];
  return (
    <Card title="The periods whose prices differ most">
      <Table label="Periods that differ" columns={columns} rows={design.why!.periods} />
    </Card>
  );
}

export function WhyItDiffers(props: WhyProps): JSX.Element {
  const { results, design } = props;
  const { amount, parts, days, periods } = design.why!;
  const top = useRef<HTMLElement>(null);
  useEffect(() => top.current!.scrollIntoView({ block: "start" }), []);
  const figure = useMemo(() => {
    const ticks = days.map(({ day }) => String(day));
    const axis = { name: "Day", ticks, labels: days.map(dayName), links: ticks.map((day) => linkWith({ day })) };
    return seriesFigure(
      "The difference on each day",
      `${moneyUnit(results)}, ${designName(design)} less the baseline`,
      axis,
      [{ name: "Difference in the bill", colour: "lost", shape: "bar", values: days.map((day) => day.amount) }],
    );
  }, [design]);
  const difference = design.answers.consumerPayment?.difference;
  return (
    <section ref={top} class="form" aria-label="Why it differs">
      <Card title={`Why the bill of ${designName(design)} differs`} lead="From the baseline's, on the first dispatch.">
        {!difference?.resolved && difference?.verdict !== "same" && (
          <Notice tone="warning">This difference is not resolved: on another dispatch it may go the other way.</Notice>
        )}
        <Facts facts={[...parts, { label: "In all", amount }].map((part) => [part.label, signed(part.amount)])} />
      </Card>
      <div class="grid">
        <Chart figure={figure} />
        <Units {...props} />
      </div>
      {periods.length > 0 && <Periods {...props} />}
    </section>
  );
}
