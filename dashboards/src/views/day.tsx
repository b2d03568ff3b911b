import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { DayDetail, DayMessage } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import { saveCsv } from "../charts/download.js";
import { runPath, useFetched } from "../feed/request.js";
import { dispatchFigure, priceFigure } from "../figures/run-figures.js";
import { dayName } from "../figures/timeline.js";
import { exact } from "../format.js";
import { DaySteps } from "../parts/day-steps.js";
import { Heading } from "../parts/heading.js";
import { Caveats, gapSentence, Story, Tiles } from "../parts/headline.js";
import { Awaited } from "../parts/notice.js";
import { dayLink, link, unitLink } from "../route.js";
import type { RunViewProps } from "./overview.js";

const COLUMNS = [
  ["profit", "Profit at the dispatch"],
  ["lostOpportunity", "Lost opportunity"],
  ["uplift", "Uplift paid"],
  ["amendment", "Amendment paid"],
  ["deviatedMwh", "Deviated MWh"],
  ["settledProfit", "Settled profit"],
] as const;

function Units({ run, detail: { day, units }, note }: { run: string; detail: DayDetail; note?: string }): JSX.Element {
  const [order, setOrder] = useState<(typeof COLUMNS)[number][0]>("lostOpportunity");
  const [search, setSearch] = useState("");
  const shown = units
    .filter(({ name, owner, technology }) =>
      `${name} ${owner} ${technology}`.toLowerCase().includes(search.toLowerCase()),
    )
    .sort((a, b) => b[order] - a[order]);
  const save = (): void =>
    saveCsv(`Units on day ${day}`, [
      ["Unit", "Owner", "Technology", "Deviated", "Searched", ...COLUMNS.map(([, heading]) => heading)],
      ...shown.map((u) => [u.name, u.owner, u.technology, +u.deviated, +u.searched, ...COLUMNS.map(([key]) => u[key])]),
    ]);
  return (
    <section class="card form" aria-label="Units">
      <div class="section flush">
        <h2>Units</h2>
        <p>Open one to see why it followed or deviated. {note}</p>
        <div class="bar">
          <input
            type="search"
            aria-label="Find a unit"
            placeholder="Find a unit"
            onInput={(e) => setSearch(e.currentTarget.value)}
          />
          <button onClick={save}>CSV</button>
        </div>
      </div>
      <div class="scroll tall">
        <table>
          <thead>
            <tr>
              <th class="text">Unit</th>
              <th class="text">Choice</th>
              {COLUMNS.map(([key, heading]) => (
                <th aria-sort={key === order ? "descending" : undefined}>
                  <button onClick={() => setOrder(key)}>{heading}</button>
                </th>
              ))}
              <th class="text">Technology</th>
              <th class="text">Owner</th>
            </tr>
          </thead>
          <tbody>
            {shown.map((unit) => (
              <tr key={unit.name}>
                <td class="text">
                  <a href={unitLink(run, day, unit.name)}>{unit.name}</a>
                </td>
                <td class="text">
                  {unit.deviated ? <b class="deviation">deviated</b> : "followed"}
                  {unit.searched && <small> (searched)</small>}
                </td>
                {COLUMNS.map(([key]) => (
                  <td class={unit[key] === 0 ? "zero" : ""}>{exact(unit[key])}</td>
                ))}
                <td class="text">{unit.technology}</td>
                <td class="text">{unit.owner}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {shown.length === 0 && <p class="empty">No unit, owner or technology has that in its name.</p>}
      </div>
    </section>
  );
}

export function DayView({ run, days, day }: RunViewProps & { day: DayMessage }): JSX.Element {
  const detail = useFetched<DayDetail>(runPath(run.id, "days", day.day));
  const figures = useMemo(() => {
    const span = { from: day.day, to: day.day, zoom: "period" } as const;
    return [priceFigure, dispatchFigure].map((figure) => ({ ...figure(run, days, span), linkAt: undefined }));
  }, [run, day]);
  return (
    <>
      <Heading title={dayName(day)} trail={[[run.scenario, link(["run", run.id])]]} design={run}>
        <DaySteps day={day.day} last={days.length} linkTo={(other) => dayLink(run.id, other)} />
      </Heading>
      <Story days={[day]} pricing={run.pricing} />
      <Tiles days={[day]} />
      <Caveats days={[day]} />
      <div class="grid">
        {figures.map((figure) => (
          <Chart figure={figure} />
        ))}
      </div>
      {detail.reply && !detail.loading ? (
        <Units note={gapSentence(day, run.pricing)} run={run.id} detail={detail.reply} />
      ) : (
        <Awaited fetched={detail} what="the units" />
      )}
    </>
  );
}
