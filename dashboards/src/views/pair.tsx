// Two runs on the same charts.
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { DayMessage, RunMessage, Totals } from "../../../src/feed/protocol.js";
import { Chart, Swatch } from "../charts/chart.js";
import { isLive, useWatched, type WatchedRun } from "../feed/watch.js";
import { pairFigures, SIDE_COLOURS, type Side } from "../figures/pair-figures.js";
import { mapFigure } from "../figures/unit-figures.js";
import { plural, rounded, signed } from "../format.js";
import { LiveControls, Progress, useReplay } from "../parts/controls.js";
import { Heading } from "../parts/heading.js";
import { Caveats, gapCost, Story, total } from "../parts/headline.js";
import { FeedNotice, Notice } from "../parts/notice.js";
import { Primer } from "../parts/primer.js";
import { SpanBar, spanOf } from "../parts/span-bar.js";
import { Spotlight } from "../parts/spotlight.js";
import { link, type Route } from "../route.js";

type Days = readonly DayMessage[];

const field = (name: keyof Totals) => (days: Days) => total(days, name);

const ROWS: readonly (readonly [label: string, figure: (days: Days) => number])[] = [
  ["Deviations, in unit-days", field("deviations")],
  ["Lost opportunity", field("lostOpportunity")],
  ["Clearing gap", gapCost],
  ["Uplift paid", field("upliftPaid")],
  ["Amendments paid", field("amendmentPaid")],
  ["Consumers pay", field("consumerPayment")],
  ["System cost", field("systemCost")],
  ["Unserved MWh", field("unservedMwh")],
  ["Spilled MWh", field("spilledMwh")],
];

const KEYS = ["scenario", "pricing", "payment", "strategy", "seed"] as const;

/** Each is named by what sets it apart. */
function nameOf(run: RunMessage, other: RunMessage): string {
  const differing = KEYS.filter((key) => run[key] !== other[key]);
  return (
    differing
      .map((key) => (key === "payment" && run[key] === "none" ? "no payment" : `${run[key]} ${key}`))
      .join(", ") || run.id
  );
}

function Totalled({ sides }: { sides: readonly Side[] }): JSX.Element {
  return (
    <section class="card" aria-label="Totals">
      <h3>Over the {plural(sides[0].days.length, "day")} that both have</h3>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <td />
              {sides.map(({ name }) => (
                <th>{name}</th>
              ))}
              <th>Difference</th>
            </tr>
          </thead>
          <tbody>
            {ROWS.map(([label, figure]) => (
              <tr>
                <th class="text" scope="row">
                  {label}
                </th>
                {sides.map(({ days }) => (
                  <td>{rounded(figure(days))}</td>
                ))}
                <td>{signed(figure(sides[1].days) - figure(sides[0].days))}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {sides.some(({ days }) => gapCost(days) > 0) && (
        <p class="note foot">A difference that is small beside the clearing gaps may not hold at a tighter gap.</p>
      )}
    </section>
  );
}

function Pair({ watched, query }: { watched: readonly WatchedRun[]; query: URLSearchParams }): JSX.Element {
  const [a, b] = watched.map(({ opening }) => opening!);
  const live = watched.filter(({ status }) => isLive(status));
  const both = Math.min(...watched.map(({ items }) => items.length));
  const { shown, controls } = useReplay(both);
  const count = shown ?? both;
  const sides = useMemo(
    () => [a, b].map((run, k): Side => ({ run, name: nameOf(run, k ? a : b), days: watched[k].items.slice(0, count) })),
    [a, b, count],
  );
  const shorter = a.days <= b.days ? a : b;
  const span = spanOf(query, shorter, count, live.length > 0 || shown !== undefined);
  const drawn = useMemo(
    () => ({ charts: pairFigures(sides, span), maps: sides.map(({ run, days }) => mapFigure(run, days, span, 10)) }),
    [sides, span.from, span.to, span.zoom],
  );
  const status = (live[0] ?? watched.find((one) => one.status?.state !== "finished") ?? watched[0]).status;
  const alike = sides[0].days.every(({ demandMw }, k) => String(demandMw) === String(sides[1].days[k].demandMw));
  return (
    <>
      <Heading
        title={`${a.scenario === b.scenario ? a.scenario : "Two runs"}, side by side`}
        design={Object.fromEntries(KEYS.filter((key) => a[key] === b[key]).map((key) => [key, a[key]]))}
      >
        <Progress
          state={shown ? "replaying" : (status?.state ?? "loading")}
          done={count}
          of={shorter.days}
          noun="day"
        />
        {live.length > 0 ? <LiveControls ids={live.map(({ opening }) => opening!.id)} status={status!} /> : controls}
      </Heading>
      {!alike && (
        <Notice tone="warning">
          These runs do not have the same demand, so their designs alone do not explain the differences.
        </Notice>
      )}
      {count === 0 ? (
        <>
          <Notice>The charts appear as soon as both runs have settled a day.</Notice>
          <Primer />
        </>
      ) : (
        <>
          <div class="grid">
            {sides.map(({ run, name, days }, k) => (
              <section class="side" aria-label={name}>
                <h2>
                  <Swatch colour={SIDE_COLOURS[k]} mark={k ? "line" : "dashed"} />{" "}
                  <a href={link(["run", run.id])}>{name}</a>
                </h2>
                <Story days={days} pricing={run.pricing} />
                <Chart figure={drawn.maps[k]} />
                <div>
                  <Caveats days={days} />
                </div>
              </section>
            ))}
          </div>
          <Spotlight run={b} days={watched[1].items} growing={live.length > 0} query={query} />
          <div class="section">
            <h2>What it changes</h2>
            <SpanBar run={shorter} span={span} query={query} />
          </div>
          <div class="grid">
            <Totalled sides={sides} />
            {drawn.charts.map((figure) => (
              <Chart figure={figure} />
            ))}
          </div>
        </>
      )}
    </>
  );
}

export function PairView({ route }: { route: Route }): JSX.Element {
  const watched = [
    useWatched<RunMessage, DayMessage>("run", route.path[1]),
    useWatched<RunMessage, DayMessage>("run", route.path[2]),
  ];
  const troubled = watched.find(
    (one) => one.refused || one.disconnected || !one.opening || one.status?.state === "failed",
  );
  return (
    <>
      {troubled && <FeedNotice watched={troubled} what="run" />}
      {watched.every(({ opening }) => opening) && <Pair watched={watched} query={route.query} />}
    </>
  );
}
