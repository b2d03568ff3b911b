import type { ComponentChildren, JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { DayMessage, RunMessage, StatusMessage } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import { Subject } from "../charts/download.js";
import { runPath } from "../feed/request.js";
import { isLive } from "../feed/watch.js";
import * as figures from "../figures/run-figures.js";
import { mapFigure, rankingFigure } from "../figures/unit-figures.js";
import { sum } from "../format.js";
import { Beside } from "../parts/beside.js";
import { Bill } from "../parts/bill.js";
import { LiveControls, Progress, Stopped, useReplay } from "../parts/controls.js";
import { Finding } from "../parts/finding.js";
import { Heading, runName } from "../parts/heading.js";
import { Caveats, Story, Tiles } from "../parts/headline.js";
import { Notice } from "../parts/notice.js";
import { Primer } from "../parts/primer.js";
import { Producers } from "../parts/producers.js";
import { RulesInForce } from "../parts/rules-in-force.js";
import { SpanBar, spanOf } from "../parts/span-bar.js";
import { Spotlight } from "../parts/spotlight.js";
import { dayLink, mapLink } from "../route.js";

export interface RunViewProps {
  readonly run: RunMessage;
  readonly days: readonly DayMessage[];
  readonly status?: StatusMessage;
  readonly query: URLSearchParams;
}

/** The first charts are low, to leave the profit picture in sight. */
const LOW = 130;
const FEW_UNITS = 14;
const MANY_UNITS = 200;

function Charts({
  run,
  days,
  query,
  growing,
  children,
}: RunViewProps & { growing: boolean; children: ComponentChildren }): JSX.Element {
  const span = spanOf(query, run, days.length, growing);
  const [most, setMost] = useState(FEW_UNITS);
  const drawn = useMemo(
    () => ({
      prices: figures.priceFigure(run, days, span),
      dispatch: figures.dispatchFigure(run, days, span),
      forecasts: figures.forecastFigures(run, days, span),
      lost: { ...figures.lostOpportunityFigure(run, days, span), height: LOW },
      paid: { ...figures.paymentFigure(run, days, span), height: LOW },
      deviations: figures.deviationFigure(run, days, span),
      scarcity: figures.scarcityFigure(run, days, span),
      gap: figures.gapFigure(run, days, span),
      map: mapFigure(run, days, span, most),
      ranking: rankingFigure(run, days, span, most),
    }),
    [run, days, span.from, span.to, span.zoom, most],
  );
  const units = days.slice(span.from - 1, span.to).flatMap((day) => day.units);
  const paid = units.some(({ uplift, amendment }) => uplift + amendment !== 0);
  return (
    <Subject.Provider value={`${runName(run)} days ${span.from} to ${Math.min(span.to, days.length)}`}>
      <div class="grid">
        <Chart figure={drawn.lost} />
        <Chart figure={drawn.paid} />
      </div>
      {children}
      <Bill run={run} days={days} />
      <div class="section">
        <h2>Day by day</h2>
        <p>
          Click a day in any chart to look into it, or <a href={dayLink(run.id, span.from)}>open day {span.from}</a>.
        </p>
        <SpanBar run={run} span={span} query={query} />
      </div>
      <div class="grid">
        <Chart figure={drawn.prices} />
        <Chart figure={drawn.dispatch} />
        {drawn.forecasts.map((figure) => (
          <Chart figure={figure} />
        ))}
        <Chart figure={drawn.map} empty={units.length === 0 && "Every unit liked its dispatch best on these days."}>
          {new Set(units.map(({ unit }) => unit)).size > FEW_UNITS && (
            <button class="more" onClick={() => setMost(most === FEW_UNITS ? MANY_UNITS : FEW_UNITS)}>
              Show {most === FEW_UNITS ? "more" : "fewer"} units
            </button>
          )}
        </Chart>
        <Chart figure={drawn.ranking} empty={!paid && "Nobody got uplift or an amendment on these days."} />
      </div>
      <div class="grid thirds">
        <Chart figure={drawn.deviations} />
        <Chart figure={drawn.scarcity} />
        <Chart figure={drawn.gap} />
      </div>
      <RulesInForce run={run} />
    </Subject.Provider>
  );
}

function mostCongested(days: readonly DayMessage[]): number {
  const rents = days.map(({ lines = [] }) => sum(lines.map(({ rent }) => Math.abs(rent))));
  return rents.indexOf(Math.max(...rents)) + 1;
}

const NO_DAY: Readonly<Record<string, string>> = {
  running: "The first day is being cleared. The charts appear as soon as it is settled.",
  paused: "The run is paused before its first day. Press Resume, or Step a day.",
};

export function Overview(props: RunViewProps): JSX.Element {
  const { run, status } = props;
  const live = isLive(status);
  const [primer, setPrimer] = useState(false);
  const { shown, controls } = useReplay(props.days.length);
  const days = useMemo(() => (shown === undefined ? props.days : props.days.slice(0, shown)), [props.days, shown]);
  const state = shown === undefined ? (status?.state ?? "loading") : "replaying";
  return (
    <>
      <Heading title={run.scenario} design={run}>
        <Progress state={state} done={days.length} of={run.days} noun="day" />
        {live ? <LiveControls ids={[run.id]} status={status!} /> : controls}
        {figures.hasNetwork(days) && (
          <a class="button" href={mapLink(run.id, mostCongested(days))}>
            Map
          </a>
        )}
        {state === "finished" && <Beside run={run} />}
      </Heading>
      <Stopped state={state} what="run" path={runPath(run.id, "control")} />
      {run.finding && <Finding run={run} finding={run.finding} done={props.days.length} />}
      {days.length === 0 ? (
        <>
          {status && <Notice>{NO_DAY[state] ?? "This run has no day to show."}</Notice>}
          <Primer />
        </>
      ) : (
        <>
          <Story days={days} pricing={run.pricing} />
          <Tiles days={days} />
          <Caveats days={days} />
        </>
      )}
      <div class="spread">
        <Producers run={run} day={days.at(-1)} stage={live ? status?.stage : undefined} />
        {days.length > 0 && (
          <button class="link" aria-expanded={primer} onClick={() => setPrimer(!primer)}>
            What are uplift and amendments?
          </button>
        )}
      </div>
      {primer && <Primer />}
      {days.length > 0 && (
        <Charts {...props} days={days} growing={live || shown !== undefined}>
          {status && <Spotlight run={run} days={props.days} growing={live} query={props.query} />}
        </Charts>
      )}
    </>
  );
}
