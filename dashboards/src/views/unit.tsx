import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { DayMessage, Explanation, RunMessage, UnitDetail } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import type { Figure } from "../charts/figure.js";
import { seriesFigure } from "../charts/series-figure.js";
import { runPath, useFetched } from "../feed/request.js";
import { dayName } from "../figures/timeline.js";
import { capital, exact, periodName, PRICE } from "../format.js";
import { DaySteps } from "../parts/day-steps.js";
import { Heading } from "../parts/heading.js";
import { Caveats } from "../parts/headline.js";
import { Awaited, Notice } from "../parts/notice.js";
import { ProfitPicture } from "../parts/profit-picture.js";
import { dayLink, link, queryText, unitLink } from "../route.js";
import type { RunViewProps } from "./overview.js";

function Ledger({ unit }: { unit: UnitDetail }): JSX.Element {
  const party = (name: string): string => name.replace(/^unit:/, "");
  return (
    <section class="card" aria-label="Ledger">
      <h3>Ledger</h3>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th class="text">Line</th>
              <th class="text">From</th>
              <th class="text">To</th>
              <th>For the unit</th>
            </tr>
          </thead>
          <tbody>
            {unit.ledger.map(({ kind, payer, payee, amount }) => (
              <tr>
                {[capital(kind), party(payer), party(payee)].map((text) => (
                  <td class="text">{text}</td>
                ))}
                <td>{exact(payee === `unit:${unit.name}` ? amount : -amount)}</td>
              </tr>
            ))}
            <tr>
              <td class="text" colSpan={3}>
                True cost of what it did
              </td>
              <td>{exact(-unit.trueCost)}</td>
            </tr>
          </tbody>
          <tfoot>
            <tr>
              <th class="text" colSpan={3}>
                Settled profit
              </th>
              <td>{exact(unit.settledProfit)}</td>
            </tr>
          </tfoot>
        </table>
      </div>
    </section>
  );
}

function Options({ options, payment }: Pick<Explanation, "options"> & { payment: string }): JSX.Element {
  const charged = options.some(({ charge }) => charge !== 0);
  return (
    <section class="card" aria-label="Its options">
      <h3>Its options, with the payment {payment}</h3>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th class="text">Schedule</th>
              {["Profit", "Side payment", ...(charged ? ["Charge"] : []), "In all", "Against following"].map(
                (heading) => (
                  <th>{heading}</th>
                ),
              )}
            </tr>
          </thead>
          <tbody>
            {options.map(({ label, profit, payment, charge, total, verdict }) => (
              <tr>
                <th class="text wrap" scope="row">
                  {capital(label)}
                </th>
                {[profit, payment, ...(charged ? [-charge] : []), total].map((value) => (
                  <td>{exact(value)}</td>
                ))}
                <td>{verdict === "gains" ? <b class="deviation">gains</b> : verdict !== "follows" && verdict}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

function Detail({ run, day, unit }: { run: RunMessage; day: DayMessage; unit: UnitDetail }): JSX.Element {
  const [output, reserve, prices] = useMemo(() => {
    const period = periodName(run.periodHours);
    const ticks = unit.dispatch.on.map((_, t) => String(t + 1));
    const axis = { name: capital(period), ticks, labels: ticks.map((t) => `${capital(period)} ${t}`) };
    const schedules = (title: string, field: "outputMw" | "reserveMw"): Figure =>
      seriesFigure(title, `MW, each ${period}`, axis, [
        { name: "Dispatched", colour: "pale", shape: "bar", values: unit.dispatch[field] },
        { name: "Preferred", colour: "second", shape: "line", width: 4.5, values: unit.preferred[field] },
        { name: "Actual", colour: "text", shape: "dashed", width: 1.5, values: unit.actual[field] },
      ]);
    return [
      schedules("Its output", "outputMw"),
      schedules("Its reserve", "reserveMw"),
      seriesFigure("Prices", `${PRICE}, each ${period}`, axis, [
        { name: "Energy", colour: "text", shape: "line", values: day.prices.energy },
        { name: "Reserve", colour: "second", shape: "dashed", values: day.prices.reserve },
      ]),
    ];
  }, [unit, day]);
  const { explanation } = unit;
  return (
    <>
      {unit.searched && (
        <Notice tone="warning">Its best response was searched for, not proven: a better one may exist.</Notice>
      )}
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
        <Chart figure={reserve} />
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
  const family = queryText({ payment: query.get("payment") ?? undefined });
  return (
    <>
      <Heading title={name} trail={trail} design={run}>
        <DaySteps day={day.day} last={days.length} linkTo={(other) => unitLink(run.id, other, name) + family} />
      </Heading>
      <Caveats days={[day]} />
      {unit && (
        <ProfitPicture key={name} run={run} day={day} unit={name} query={query}>
          <h2>Profit before and after</h2>
          <p>{[unit.technology, unit.owner !== name && `owned by ${unit.owner}`].filter(Boolean).join(", ")}</p>
        </ProfitPicture>
      )}
      {detail.reply && !detail.loading ? (
        <Detail run={run} day={day} unit={detail.reply} />
      ) : (
        <Awaited fetched={detail} what="the unit's day" />
      )}
    </>
  );
}
