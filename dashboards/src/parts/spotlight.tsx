import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { DayDetail, DayMessage, RunMessage, UnitFigures } from "../../../src/feed/protocol.js";
import { runPath, useFetched } from "../feed/request.js";
import { unitLink } from "../route.js";
import { Awaited } from "./notice.js";
import { ProfitPicture } from "./profit-picture.js";

interface SpotlightProps {
  readonly run: RunMessage;
  readonly days: readonly DayMessage[];
  readonly growing: boolean;
  readonly query: URLSearchParams;
}

/** A unit that runs has a curve to draw, and one that wants no other start or stop has two. */
function interest({ lostOpportunity, localLostOpportunity, dispatchedMwh }: UnitFigures): number {
  return lostOpportunity * (dispatchedMwh === 0 ? 0.001 : localLostOpportunity > 0.999 * lostOpportunity ? 1 : 0.1);
}

/** One profit picture from the day of most lost opportunity. While the run goes it keeps the first that it showed. */
export function Spotlight({ run, days, growing, query }: SpotlightProps): JSX.Element | null {
  const lost = (day: DayMessage): number => day.totals.lostOpportunity;
  const kept = useRef<number>(undefined);
  if (!growing || kept.current === undefined)
    kept.current = days.toSorted((a, b) => lost(b) - lost(a)).find((day) => lost(day) > 0)?.day;
  const detail = useFetched<DayDetail>(kept.current === undefined ? undefined : runPath(run.id, "days", kept.current));
  if (kept.current === undefined) return null;
  if (!detail.reply) return <Awaited fetched={detail} what="the profit picture" />;
  const { day, units } = detail.reply;
  const [{ name }] = units.toSorted((a, b) => interest(b) - interest(a));
  return (
    <ProfitPicture run={run} day={days[day - 1]} unit={name} query={query}>
      <h2>
        Would it follow?{" "}
        <a href={unitLink(run.id, day, name)}>
          {name} on day {day}
        </a>
      </h2>
    </ProfitPicture>
  );
}
