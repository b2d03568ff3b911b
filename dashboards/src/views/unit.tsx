import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { DayMessage, Explanation, RunMessage, UnitDetail } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import type { Figure } from "../charts/figure.js";
import { seriesFigure } from "../charts/series-figure.js";
import { Table, type Column } from "../charts/table.js";
import { runPath, useFetched } from "../feed/request.js";
import { energyPriceSeries } from "../figures/run-figures.js";
import { dayName, periodAxis } from "../figures/timeline.js";
import { capital, exact, periodName, priceUnit } from "../format.js";
import { DaySteps } from "../parts/day-steps.js";
import { Facts } from "../parts/facts.js";
import { Heading } from "../parts/heading.js";
import { Caveats } from "../parts/headline.js";
import { Ledger } from "../parts/ledger.js";
import { Awaited, Notice } from "../parts/notice.js";
import { ProfitPicture } from "../parts/profit-picture.js";
import { Stores } from "../parts/stores.js";
import { dayLink, link, queryText, unitLink } from "../route.js";
import type { RunViewProps } from "./overview.js";

type Choice = Explanation["options"][number];

function Options({ options, payment }: Pick<Explanation, "options"> & { payment: string }): JSX.Element {
  const columns: Column<Choice>[] = [
    { heading: "Schedule", text: true, cell: ({ label }) => <span class="wrap">{capital(label)}</span> },
    { heading: "Profit", value: ({ profit }) => profit },
    { heading: "Side payment", value: (option) => option.payment },
    ...(options.some(({ charge }) => charge !== 0) ? [{ heading: "Charge", value: (own: Choice) => -own.charge }] : []),
    { heading: "In all", value: ({ total }) => total },
    {
      heading: "Against following",
      cell: ({ verdict }) => (verdict === "gains" ? <b class="deviation">gains</b> : verdict !== "follows" && verdict),
    },
  ];
  return (
    <section class="card" aria-label="Its options">
      <h3>Its options at day-ahead prices, with the payment {payment}</h3>
      <Table label="Its options" columns={columns} rows={options} format={exact} />
    </section>
  );
}

/** Its reason, and what a deviation that it weighed was to gain and did gain. */
function Decision({ unit: { reason, gains, mitigation } }: { unit: UnitDetail }): JSX.Element {
  const facts = [
    ["Gain that it hoped for", gains.hoped],
    ["Gain in rehearsal", gains.rehearsed],
    ["Gain that it got", gains.realised],
  ] as const;
  const known = facts.flatMap(([words, gain]) => (gain === undefined ? [] : [[words, exact(gain)] as const]));
  return (
    <>
      <p class="story">{reason}</p>
      {known.length > 0 && <Facts facts={known} />}
      {mitigation.length > 0 && <Notice tone="warning">{mitigation.join(" ")}</Notice>}
    </>
  );
}

function scheduleFigure(run: RunMessage, unit: UnitDetail, title: string, field: "outputMw" | "reserveMw"): Figure {
  return seriesFigure(title, `MW, each ${periodName(run.periodHours)}`, periodAxis(run), [
    { name: "Dispatched", colour: "pale", shape: "bar", values: unit.dispatch[field] },
    { name: "Preferred", colour: "second", shape: "line", width: 4.5, values: unit.preferred[field] },
    { name: "Actual", colour: "text", shape: "dashed", width: 1.5, values: unit.actual[field] },
  ]);
}

/** A renewable holds no reserve, and has its forecast in that place. */
function secondFigure(run: RunMessage, unit: UnitDetail): Figure {
  const { forecastMw, availableMw } = unit;
  if (!forecastMw || !availableMw) return scheduleFigure(run, unit, "Its reserve", "reserveMw");
  return seriesFigure("Its forecast and actual", `MW available, each ${periodName(run.periodHours)}`, periodAxis(run), [
    { name: "Forecast", colour: "text", shape: "dashed", width: 1.5, values: forecastMw },
    { name: "Actual", colour: "purple", shape: "line", values: availableMw },
  ]);
}

function Detail({ run, unit }: { run: RunMessage; unit: UnitDetail }): JSX.Element {
  const [output, second, prices] = useMemo(
    () => [
      scheduleFigure(run, unit, "Its output", "outputMw"),
      secondFigure(run, unit),
      seriesFigure("Its prices", `${priceUnit(run)}, each ${periodName(run.periodHours)}`, periodAxis(run), [
        ...energyPriceSeries(unit.prices.energy, unit.realTimePrices?.energy),
        { name: "Reserve", colour: "second", shape: "dashed", values: unit.prices.reserve },
      ]),
    ],
    [unit],
  );
  const { explanation } = unit;
  return (
    <>
      {unit.store && <Stores run={run} stores={[unit.store]} />}
      <div class="grid">
        <Chart figure={output} />
        <section class="card prose" aria-label="What happened">
          <h3>What happened</h3>
          {explanation?.sentences.map((sentence) => <p>{sentence}</p>) ?? (
            <p>
              This run's payment is a module that has changed since, or lies outside the served folder, so it is not
              loaded.
            </p>
          )}
        </section>
        <Chart figure={second} />
        <Chart figure={prices} />
        <Ledger unit={unit} />
        {explanation && <Options options={explanation.options} payment={run.payment} />}
      </div>
    </>
  );
}

export function UnitView({
  run,
  days,
  day,
  name,
  query,
}: RunViewProps & { day: DayMessage; name: string }): JSX.Element {
  const detail = useFetched<UnitDetail>(`${runPath(run.id, "days", day.day, "unit")}${queryText({ name })}`);
  const unit = run.units.find((own) => own.name === name);
  const trail = [
    [run.scenario, link(["run", run.id])],
    [dayName(day), dayLink(run.id, day.day)],
  ] as const;
  const reply = detail.loading ? undefined : detail.reply;
  const family = queryText({ payment: query.get("payment") ?? undefined });
  return (
    <>
      <Heading title={name} trail={trail} design={run}>
        <DaySteps day={day.day} last={days.length} linkTo={(other) => unitLink(run.id, other, name) + family} />
      </Heading>
      {reply && <Decision unit={reply} />}
      <Caveats days={[day]} />
      {unit && (
        <ProfitPicture key={name} run={run} day={day} unit={name} query={query}>
          <h2>Profit before and after</h2>
          <p>
            {[unit.technology, unit.bus && `at ${unit.bus}`, unit.owner !== name && `owned by ${unit.owner}`]
              .filter(Boolean)
              .join(", ")}
          </p>
        </ProfitPicture>
      )}
      {reply ? <Detail run={run} unit={reply} /> : <Awaited fetched={detail} what="the unit's day" />}
    </>
  );
}
