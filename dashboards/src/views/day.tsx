import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { DayDetail, DayMessage, RunMessage, UnitFigures } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import { CsvButton, Table, type Column } from "../charts/table.js";
import { label } from "../feed/measures.js";
import { runPath, useFetched } from "../feed/request.js";
import { dispatchFigure, forecastFigures, hasNetwork, priceFigure } from "../figures/run-figures.js";
import { dayName } from "../figures/timeline.js";
import { exact } from "../format.js";
import { Bill } from "../parts/bill.js";
import { Card } from "../parts/card.js";
import { DaySteps } from "../parts/day-steps.js";
import { Heading } from "../parts/heading.js";
import { Caveats, gapSentence, Story, Tiles } from "../parts/headline.js";
import { Awaited } from "../parts/notice.js";
import { Stores } from "../parts/stores.js";
import { dayLink, link, mapLink, unitLink } from "../route.js";
import type { RunViewProps } from "./overview.js";

const choiceOf = ({ deviated, miss, searched }: UnitFigures): string =>
  (miss ? "missed" : deviated ? "deviated" : "followed") + (searched ? " (searched)" : "");

function unitColumns(run: RunMessage, { day, units }: DayDetail): Column<UnitFigures>[] {
  const columns: (Column<UnitFigures> | false)[] = [
    {
      heading: "Unit",
      text: true,
      value: ({ name }) => name,
      cell: ({ name }) => <a href={unitLink(run.id, day, name)}>{name}</a>,
    },
    {
      heading: "Choice",
      text: true,
      value: choiceOf,
      cell: (unit) => (unit.deviated ? <b class="deviation">{choiceOf(unit)}</b> : choiceOf(unit)),
    },
    { heading: "Profit at the dispatch", value: ({ profit }) => profit },
    { heading: label("lostOpportunity"), value: ({ lostOpportunity }) => lostOpportunity },
    units.some(({ transfer }) => transfer !== 0) && { heading: label("transferPaid"), value: (unit) => unit.transfer },
    { heading: label("upliftPaid"), value: ({ uplift }) => uplift },
    { heading: label("amendmentPaid"), value: ({ amendment }) => amendment },
    { heading: label("balancingPaid"), hint: "Real-time money too.", value: ({ balancing }) => balancing },
    { heading: "Deviated MWh", value: ({ deviatedMwh }) => deviatedMwh },
    { heading: "Settled profit", value: ({ settledProfit }) => settledProfit },
    { heading: "Technology", text: true, value: ({ technology }) => technology },
    units.some(({ name, owner }) => owner !== name) && { heading: "Owner", text: true, value: ({ owner }) => owner },
    units.some(({ bus }) => bus) && { heading: "Bus", text: true, value: ({ bus }) => bus ?? null },
  ];
  return columns.filter((column) => column !== false);
}

interface UnitsProps {
  readonly run: RunMessage;
  readonly detail: DayDetail;
  readonly note?: string;
}

function Units({ run, detail, note }: UnitsProps): JSX.Element {
  const [search, setSearch] = useState("");
  const rows = detail.units.filter(({ name, owner, technology }) =>
    `${name} ${owner} ${technology}`.toLowerCase().includes(search.toLowerCase()),
  );
  const table = { label: "Units", columns: unitColumns(run, detail), rows };
  const tools = (
    <>
      <input
        type="search"
        aria-label="Find a unit"
        placeholder="Find a unit"
        onInput={(event) => setSearch(event.currentTarget.value)}
      />
      <CsvButton {...table} />
    </>
  );
  const order = { heading: label("lostOpportunity"), descending: true };
  return (
    <Card title="Units" lead={`Open one to see why it followed or deviated. ${note ?? ""}`} tools={tools}>
      <Table {...table} order={order} format={exact} keyOf={({ name }) => name} tall />
      {rows.length === 0 && <p class="empty">No unit, owner or technology has that in its name.</p>}
    </Card>
  );
}

export function DayView({ run, days, day, query }: RunViewProps & { day: DayMessage }): JSX.Element {
  const detail = useFetched<DayDetail>(runPath(run.id, "days", day.day));
  const figures = useMemo(() => {
    const span = { from: day.day, to: day.day, zoom: "period" } as const;
    const all = [priceFigure(run, days, span), dispatchFigure(run, days, span), ...forecastFigures(run, days, span)];
    return all.map((figure) => ({ ...figure, linkAt: undefined }));
  }, [run, day]);
  const reply = detail.loading ? undefined : detail.reply;
  return (
    <>
      <Heading title={dayName(day)} trail={[[run.scenario, link(["run", run.id])]]} design={run}>
        {hasNetwork(days) && (
          <a class="button" href={mapLink(run.id, day.day)}>
            Map
          </a>
        )}
        <DaySteps day={day.day} last={days.length} linkTo={(other) => dayLink(run.id, other, query)} />
      </Heading>
      <Story days={[day]} pricing={run.pricing} />
      <Tiles days={[day]} />
      <Caveats days={[day]} />
      <div class="grid">
        {figures.map((figure) => (
          <Chart figure={figure} />
        ))}
      </div>
      <Bill run={run} days={[day]} />
      {reply && reply.stores.length > 0 && <Stores run={run} stores={reply.stores} chosen={query.get("store")} />}
      {reply ? (
        <Units note={gapSentence(day, run.pricing)} run={run} detail={reply} />
      ) : (
        <Awaited fetched={detail} what="the units" />
      )}
    </>
  );
}
