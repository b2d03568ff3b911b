import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { DayMessage, RunMessage } from "../../../src/feed/protocol.js";
import { unitSums } from "../figures/unit-figures.js";
import { unitLink } from "../route.js";
import { ProfitPicture } from "./profit-picture.js";

interface SpotlightProps {
  readonly run: RunMessage;
  readonly days: readonly DayMessage[];
  readonly growing: boolean;
  readonly query: URLSearchParams;
}

/** The profit picture of the run's largest lost opportunity. While the run goes it keeps the first that it showed. */
export function Spotlight({ run, days, growing, query }: SpotlightProps): JSX.Element | null {
  const largest = useMemo(
    () =>
      unitSums(days)
        .sort((a, b) => b.worst - a.worst)
        .find(({ worst }) => worst > 0),
    [days],
  );
  const kept = useRef(largest);
  if (!growing || !kept.current) kept.current = largest;
  if (!kept.current) return null;
  const { unit, worstDay } = kept.current;
  return (
    <ProfitPicture run={run} day={worstDay} unit={unit} query={query}>
      <h2>
        {growing ? "One unit's day" : "The largest lost opportunity"}:{" "}
        <a href={unitLink(run.id, worstDay, unit)}>
          {unit} on day {worstDay}
        </a>
      </h2>
    </ProfitPicture>
  );
}
