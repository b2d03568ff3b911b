import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { DayMessage, NetworkDay, NetworkState, RunMessage } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import { seriesFigure } from "../charts/series-figure.js";
import { CsvButton, Table, type Column } from "../charts/table.js";
import { runPath, useFetched } from "../feed/request.js";
import { busPlaces } from "../figures/bus-places.js";
import { atLimit, networkFigure, priceSteps } from "../figures/network-figure.js";
import { energyPriceSeries } from "../figures/run-figures.js";
import { dayName, periodAxis } from "../figures/timeline.js";
import { capital, periodName, priceUnit } from "../format.js";
import { named, Pills, Select } from "../forms/fields.js";
import { Card } from "../parts/card.js";
import { DaySteps } from "../parts/day-steps.js";
import { Heading } from "../parts/heading.js";
import { Awaited } from "../parts/notice.js";
import { counted, dayLink, link, mapLink, setQuery, unitLink } from "../route.js";
import type { RunViewProps } from "./overview.js";

/** A day plays in about this long, however many periods it has. */
const DAY_MS = 10_000;

interface Shown {
  readonly run: RunMessage;
  readonly network: NetworkDay;
}

function Bus({ run, network, bus }: Shown & { bus: string | undefined }): JSX.Element {
  const { buses, dayAhead, realTime, day } = network;
  const k = buses.findIndex(({ name }) => name === bus);
  const units = run.units.filter((unit) => unit.bus === bus);
  const options = useMemo(() => [["", "none"] as const, ...named(buses.map(({ name }) => name))], [buses]);
  const choice = (
    <Select label="Bus" value={bus ?? ""} options={options} onChange={(name) => setQuery({ bus: name || undefined })} />
  );
  if (k < 0) {
    return (
      <Card title="A bus and its units" tools={choice}>
        <p class="note">Click a bus on the map, or pick one here. Scroll on the map to zoom, and drag to move it.</p>
      </Card>
    );
  }
  const prices = energyPriceSeries(dayAhead.prices[k], realTime?.prices[k]);
  return (
    <>
      <Card title={`Units at ${bus}`} tools={choice}>
        {units.length === 0 && <p class="note">This bus has no unit.</p>}
        <ul class="chips">
          {units.map(({ name, technology }) => (
            <li>
              <a href={unitLink(run.id, day, name)}>{name}</a> {technology}
            </li>
          ))}
        </ul>
      </Card>
      <Chart figure={seriesFigure(`Price at ${bus}`, priceUnit(run), periodAxis(run), prices, { height: 150 })} />
    </>
  );
}

function Congested({ run, network, state, t }: Shown & { state: NetworkState; t: number }): JSX.Element {
  const period = periodName(run.periodHours);
  const ever = useMemo(
    () =>
      network.lines
        .map((line, k) => ({ ...line, mw: state.flowsMw[k] }))
        .map((line) => ({ ...line, periods: line.mw.filter((mw) => atLimit(mw, line.limitMw)).length }))
        .filter(({ periods }) => periods > 0),
    [state],
  );
  const columns: Column<(typeof ever)[number]>[] = [
    { heading: "Line", text: true, value: ({ name }) => name },
    {
      heading: "Flows",
      text: true,
      value: ({ from, to, mw }) => (mw[t] < 0 ? `${to} to ${from}` : `${from} to ${to}`),
    },
    { heading: `MW in this ${period}`, value: ({ mw }) => Math.abs(mw[t]) },
    { heading: "Limit", value: ({ limitMw }) => limitMw! },
    { heading: `${capital(period)}s at it`, value: ({ periods }) => periods },
  ];
  const table = { label: "Congested lines", columns, rows: ever };
  return (
    <Card title="Congested lines" tools={ever.length > 0 && <CsvButton {...table} />}>
      {ever.length === 0 ? (
        <p class="note">No line reached its limit on this day.</p>
      ) : (
        <Table {...table} order={{ heading: columns[4].heading, descending: true }} tall />
      )}
    </Card>
  );
}

function NetworkMap({ run, network, query }: Shown & { query: URLSearchParams }): JSX.Element {
  const [playing, setPlaying] = useState(false);
  const [t, setT] = useState(Math.min(counted(query.get("period")) ?? 1, run.periods) - 1);
  useEffect(() => {
    if (!playing) return;
    const timer = setTimeout(() => setT((t + 1) % run.periods), Math.min(500, DAY_MS / run.periods));
    return () => clearTimeout(timer);
  }, [playing, t]);
  const state = (query.get("market") === "real-time" && network.realTime) || network.dayAhead;
  const chosenBus = query.get("bus") ?? undefined;
  const places = useMemo(() => busPlaces(network), [run.fingerprint]);
  const steps = useMemo(() => priceSteps(state), [state]);
  const figure = useMemo(
    () => networkFigure({ run, network, state, places, steps, t, chosenBus, chooseBus: (bus) => setQuery({ bus }) }),
    [state, t, chosenBus],
  );
  const bus = useMemo(() => <Bus run={run} network={network} bus={chosenBus} />, [network, chosenBus]);
  return (
    <div class="grid map">
      <Chart figure={figure}>
        <div class="bar foot">
          <button class="steady" onClick={() => (setPlaying(!playing), setQuery({ period: t + 1 }))}>
            {playing ? "Pause" : "Play"}
          </button>
          <input
            type="range"
            aria-label={capital(periodName(run.periodHours))}
            min={1}
            max={run.periods}
            value={t + 1}
            onInput={(event) => setT(event.currentTarget.valueAsNumber - 1)}
            onChange={(event) => setQuery({ period: event.currentTarget.value })}
          />
          {network.realTime && (
            <Pills
              label="Market"
              value={state === network.dayAhead ? "day-ahead" : "real-time"}
              options={named(["day-ahead", "real-time"])}
              onChange={(market) => setQuery({ market })}
            />
          )}
        </div>
      </Chart>
      <div class="form">
        {bus}
        <Congested run={run} network={network} state={state} t={t} />
      </div>
    </div>
  );
}

export function NetworkView({ run, days, day, query }: RunViewProps & { day: DayMessage }): JSX.Element {
  const network = useFetched<NetworkDay>(runPath(run.id, "days", day.day, "network"));
  const trail = [
    [run.scenario, link(["run", run.id])],
    [dayName(day), dayLink(run.id, day.day)],
  ] as const;
  return (
    <>
      <Heading title="Map" trail={trail} design={run}>
        <DaySteps day={day.day} last={days.length} linkTo={(other) => mapLink(run.id, other, query)} />
      </Heading>
      {(!network.reply || network.error) && <Awaited fetched={network} what="the network" />}
      {network.reply && (
        <div class="awaiting" aria-busy={network.loading}>
          <NetworkMap run={run} network={network.reply} query={query} />
        </div>
      )}
    </>
  );
}
