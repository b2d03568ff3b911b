import type { ComponentChildren, JSX } from "preact";
import { useId, useMemo } from "preact/hooks";
import type { Catalogue, DayMessage, ProfitCurves, RunMessage } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import { Subject } from "../charts/download.js";
import { runPath, useFetched } from "../feed/request.js";
import { outputFigure, pathFigure } from "../figures/profit-figures.js";
import { capital, periodName, rounded } from "../format.js";
import { counted, queryText, setQuery } from "../route.js";
import { Pills } from "../forms/fields.js";
import { runName } from "./heading.js";
import { gapSentence } from "./headline.js";
import { Awaited, Notice } from "./notice.js";

const earns = (profit: number): string => (profit < -1e-6 ? `loses ${rounded(-profit)}` : `earns ${rounded(profit)}`);

/** Money below this is rounding. */
const TINY = 0.005;

/** How the payment at the dispatch compares with the opportunity that the unit lost. */
function reach(paid: number, lost: number): string {
  if (paid < lost - TINY) return `, which is ${rounded(lost - paid)} short of its lost opportunity.`;
  if (lost <= TINY) return ".";
  return paid > lost + TINY
    ? `, which is ${rounded(paid - lost)} above its lost opportunity.`
    : ", which is its lost opportunity.";
}

function Verdict({ curves }: { curves: ProfitCurves }): JSX.Element {
  const { payment, amendment, uplift, transfer, forcedLoss, incentiveLeft, maxProfit, path } = curves;
  const before = path.points[0].before!;
  const [paid, lost] = [path.points[0].after! - before, maxProfit - before];
  return (
    <p class="verdict">
      By following the dispatch it <b>{earns(before)}</b>
      {Math.abs(transfer) > TINY && `, with a transfer of ${rounded(transfer)} under the pricing rule`}
      {lost > TINY ? (
        <>
          . The schedule that it prefers <b>{earns(maxProfit)}</b>.{" "}
        </>
      ) : (
        ", and no other schedule earns more. "
      )}
      {paid > TINY ? (
        <>
          The {payment} {amendment ? "amendment" : "payment"} adds{" "}
          <b class={amendment ? "amendment" : "uplift"}>{rounded(paid)}</b>
          {amendment ? uplift > TINY && ` (${rounded(uplift)} of it as uplift)` : " as uplift"}
          {reach(paid, lost)}
        </>
      ) : paid < -TINY ? (
        `The ${payment} payment takes ${rounded(-paid)} from it for following.`
      ) : (
        "It gets no side payment for following."
      )}{" "}
      {forcedLoss > TINY && `Whatever it does, it is also repaid ${rounded(forcedLoss)} that no schedule could save. `}
      {incentiveLeft > TINY && (
        <>
          With the band and any charge, <b class="deviation">it has {rounded(incentiveLeft)} to gain by deviating</b> if
          prices do not move.
        </>
      )}
    </p>
  );
}

function Curves({ run, curves, period }: { run: RunMessage; curves: ProfitCurves; period?: number }): JSX.Element {
  const name = periodName(run.periodHours);
  const [path, output] = useMemo(() => [pathFigure(run, curves), outputFigure(run, curves)], [curves]);
  const id = useId();
  const steps = curves.path.kind === "steps";
  return (
    <Subject.Provider value={`${runName(run)} day ${curves.day} ${curves.unit} ${curves.payment}`}>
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
    </Subject.Provider>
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
