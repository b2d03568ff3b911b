import type { ComponentChildren, JSX } from "preact";
import { useId, useMemo } from "preact/hooks";
import type { Catalogue, DayMessage, ProfitCurves, RunMessage } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import { runPath, useFetched } from "../feed/request.js";
import { outputFigure, pathFigure } from "../figures/profit-figures.js";
import { capital, periodName, rounded } from "../format.js";
import { counted, queryText, setQuery } from "../route.js";
import { Pills } from "./fields.js";
import { gapSentence } from "./headline.js";
import { Awaited, Notice } from "./notice.js";

const earns = (profit: number): string => (profit < -1e-6 ? `loses ${rounded(-profit)}` : `earns ${rounded(profit)}`);

function Verdict({ curves }: { curves: ProfitCurves }): JSX.Element {
  const { payment, amendment, uplift, maxProfit, path } = curves;
  const [before, after] = [path.points[0].before!, path.points[0].after!];
  const [paid, short] = [after - before, maxProfit - after];
  const lost = maxProfit - before > 1e-4;
  return (
    <p class="verdict">
      By following the dispatch it <b>{earns(before)}</b>
      {lost ? (
        <>
          . The schedule that it prefers <b>{earns(maxProfit)}</b>.{" "}
        </>
      ) : (
        ", and no other schedule earns more. "
      )}
      {paid > 1e-6 ? (
        <>
          The {payment} {amendment ? "amendment" : "payment"} adds{" "}
          <b class={amendment ? "amendment" : "uplift"}>{rounded(paid)}</b>
          {amendment ? uplift > 1e-6 && ` (${rounded(uplift)} of it as uplift)` : " as uplift"}
          {short > 1e-4
            ? `, which leaves following ${rounded(short)} short.`
            : short < -1e-4
              ? ", more than it lost."
              : ", so following ties with its best before the payment."}
        </>
      ) : paid < -1e-6 ? (
        `The ${payment} payment takes ${rounded(-paid)} from it for following.`
      ) : lost ? (
        <>
          It gets nothing for following, so <b class="deviation">it has {rounded(short)} to gain by deviating</b>, less
          any charge.
        </>
      ) : (
        "It gets no side payment."
      )}
    </p>
  );
}

function Curves({ run, curves, period }: { run: RunMessage; curves: ProfitCurves; period?: number }): JSX.Element {
  const name = periodName(run.periodHours);
  const [path, output] = useMemo(() => [pathFigure(curves), outputFigure(curves, name)], [curves]);
  const id = useId();
  const steps = curves.path.kind === "steps";
  return (
    <>
      <Verdict curves={curves} />
      <div class="grid">
        <Chart figure={path} empty={curves.path.points.length < 2 && "The dispatch is the schedule that it prefers."}>
          <p class="note foot">
            {steps
              ? `One ${name} after another switches over. Only schedules that it can run are drawn.`
              : `Every ${name}'s output and reserve move over together.`}
          </p>
        </Chart>
        <Chart figure={output}>
          <div class="bar foot">
            {run.periods > 1 && (
              <>
                <label class="note" for={id}>
                  {capital(name)}
                </label>
                <input
                  id={id}
                  type="range"
                  min={1}
                  max={run.periods}
                  value={period ?? curves.output.period}
                  onInput={(event) => setQuery({ period: event.currentTarget.value })}
                />
                <span class="note">All other {name}s stay at the dispatch.</span>
              </>
            )}
          </div>
        </Chart>
      </div>
    </>
  );
}

interface PictureProps {
  readonly run: RunMessage;
  readonly day: DayMessage;
  readonly unit: string;
  readonly query: URLSearchParams;
  /** Its heading. */
  readonly children: ComponentChildren;
}

/** A unit's profit before and after a payment of the reader's choice. */
export function ProfitPicture({ run, day, unit, query, children }: PictureProps): JSX.Element {
  const builtIn = useFetched<Catalogue>("catalogue").reply?.payments ?? [];
  const chosen = query.get("payment") ?? run.payment;
  const asked = counted(query.get("period"));
  const period = asked && Math.min(asked, run.periods);
  const payment = chosen === run.payment ? undefined : chosen;
  const curves = useFetched<ProfitCurves>(
    runPath(run.id, "days", day.day, "curves") + queryText({ name: unit, payment, period }),
  );
  const names = [...new Set([...builtIn.map(({ name }) => name), run.payment])];
  const { summary, amendment } = builtIn.find(({ name }) => name === chosen) ?? {};
  const hint = amendment
    ? "Pick another payment to see the curves change."
    : "Pick hull to see what an amendment does.";
  // The server draws this in place of a module that it cannot load.
  const standIn = !curves.loading && curves.reply?.payment === "indicator" && chosen !== "indicator";
  return (
    <section class="card picture" aria-label="Profit before and after" aria-busy={curves.loading}>
      <div class="section flush">{children}</div>
      <Pills
        label="Payment"
        value={chosen}
        options={names.map((name) => [name, name])}
        onChange={(name) => setQuery({ payment: name === run.payment ? undefined : name })}
      />
      {standIn && (
        <Notice tone="warning">
          The run's payment is a module that has changed since, or lies outside the served folder. This is a what-if
          with indicator.
        </Notice>
      )}
      {curves.reply ? (
        <Curves run={run} curves={curves.reply} period={period} />
      ) : (
        <div class="awaited">
          <Awaited fetched={curves} what="the curves" />
        </div>
      )}
      <p class="note">
        {summary && `${capital(summary).replace(/\.$/, "")}. `}
        {payment ? `This is a what-if: the run's payment was ${run.payment}.` : hint} {gapSentence(day, run.pricing)}
      </p>
    </section>
  );
}
