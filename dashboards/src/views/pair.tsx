// Two runs on the same charts.
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { DayMessage, RunMessage } from "../../../src/feed/protocol.js";
import { Chart, Swatch } from "../charts/chart.js";
import { Subject } from "../charts/download.js";
import { Table, type Column } from "../charts/table.js";
import { knownTotal, labelWithUnit } from "../feed/measures.js";
import { isLive, useWatched, type WatchedRun } from "../feed/watch.js";
import { pairFigures, SIDE_COLOURS, type Side } from "../figures/pair-figures.js";
import { mapFigure } from "../figures/unit-figures.js";
import { plural, signed } from "../format.js";
import { LiveControls, Progress, useReplay } from "../parts/controls.js";
import { Heading, runName } from "../parts/heading.js";
import { Caveats, Story } from "../parts/headline.js";
import { FeedNotice, Notice } from "../parts/notice.js";
import { Primer } from "../parts/primer.js";
import { SpanBar, spanOf } from "../parts/span-bar.js";
import { Spotlight } from "../parts/spotlight.js";
import { link, type Route } from "../route.js";

const ROWS = [
  ...["deviations", "lostOpportunity", "gapCost", "transferPaid", "upliftPaid", "amendmentPaid", "balancingPaid"],
  ...["consumerPayment", "unrecoveredCost", "unservedCost", "systemCost", "unservedMwh", "spilledMwh"],
];

const KEYS = ["scenario", "rulebook", "pricing", "payment", "strategy", "seed"] as const;

/** Each is named by what sets it apart. */
function nameOf(run: RunMessage, other: RunMessage): string {
  const words = KEYS.filter((key) => run[key] !== other[key]).map((key) =>
    key === "payment" && run[key] === "none" ? "no payment" : `${run[key]} ${key}`,
  );
  if (run.firstDate && run.firstDate !== other.firstDate) words.push(`from ${run.firstDate}`);
  if (run.finding) words.push(`${run.finding.attack} by ${run.finding.owner}`);
  else if (other.finding && run.assigned.length === 0) words.push("truthful");
  return words.join(", ") || run.id;
}

function Totalled({ sides }: { sides: readonly Side[] }): JSX.Element {
  const figures = (key: string): (number | undefined)[] => sides.map(({ days }) => knownTotal(days, key));
  const difference = (key: string): string => {
    const [first, second] = figures(key);
    return first === undefined || second === undefined ? "" : signed(second - first);
  };
  const columns: Column<string>[] = [
    { heading: "Figure", text: true, cell: (key) => <span class="wrap">{labelWithUnit(key)}</span> },
    ...sides.map(({ name }, k) => ({ heading: name, value: (key: string) => figures(key)[k] ?? null })),
    { heading: "Difference", cell: difference },
  ];
  return (
    <section class="card" aria-label="Totals">
      <h3>Over the {plural(sides[0].days.length, "day")} that both have</h3>
      <Table label="Totals" columns={columns} rows={ROWS.filter((key) => figures(key).some(Boolean))} />
      {figures("gapCost").some(Boolean) && (
        <p class="note foot">These are one dispatch each, so no difference is resolved. A review gives ranges.</p>
      )}
    </section>
  );
}

/** A run's own state, days and dates, which the other need not share. */
function Standing({ watched: { opening, items, status } }: { watched: WatchedRun }): JSX.Element {
  const dates = [...new Set([items.at(0)?.date, items.at(-1)?.date])].filter(Boolean);
  return (
    <div class="bar">
      <Progress state={status?.state ?? "loading"} done={items.length} of={opening!.days} noun="day" />
      <span class="note">{dates.join(" to ")}</span>
    </div>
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
    () => ({
      charts: pairFigures(sides, span),
      maps: sides.map(({ run, days }) =>
        mapFigure(
          run,
          days,
          span,
          10,
          sides.map((side) => side.days),
        ),
      ),
    }),
    [sides, span.from, span.to, span.zoom],
  );
  const spanned = `days ${span.from} to ${Math.min(span.to, count)}`;
  const alike = sides[0].days.every(({ demandMw }, k) => String(demandMw) === String(sides[1].days[k].demandMw));
  return (
    <>
      <Heading
        title={`${a.scenario === b.scenario ? a.scenario : "Two runs"}, side by side`}
        design={Object.fromEntries(KEYS.filter((key) => a[key] === b[key]).map((key) => [key, a[key]]))}
      >
        {shown !== undefined && <Progress state="replaying" done={count} of={both} noun="day" />}
        {live.length > 0 ? (
          <LiveControls ids={live.map(({ opening }) => opening!.id)} status={live[0].status!} />
        ) : (
          controls
        )}
      </Heading>
      {!alike && (
        <Notice tone="warning">
          These runs do not have the same demand, so their designs alone do not explain the differences.
        </Notice>
      )}
      <div class="grid">
        {sides.map(({ run, name, days }, k) => (
          <section class="side" aria-label={name}>
            <div class="spread">
              <h2>
                <Swatch colour={SIDE_COLOURS[k]} mark={k ? "line" : "dashed"} />{" "}
                <a href={link(["run", run.id])}>{name}</a>
              </h2>
              <Standing watched={watched[k]} />
            </div>
            {count > 0 && (
              <Subject.Provider value={`${runName(run)} ${spanned}`}>
                <Story days={days} pricing={run.pricing} />
                <Chart figure={drawn.maps[k]} />
                <div>
                  <Caveats days={days} />
                </div>
              </Subject.Provider>
            )}
          </section>
        ))}
      </div>
      {count === 0 ? (
        <>
          <Notice>The charts appear as soon as both runs have settled a day.</Notice>
          <Primer />
        </>
      ) : (
        <Subject.Provider value={`${runName(a)} and ${runName(b)} ${spanned}`}>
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
        </Subject.Provider>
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
