import type { JSX } from "preact";
import type { DayMessage, RunMessage } from "../../../src/feed/protocol.js";
import { Subject } from "../charts/download.js";
import { isLive, useWatched } from "../feed/watch.js";
import { runName } from "../parts/heading.js";
import { FeedNotice, Notice } from "../parts/notice.js";
import { counted, link, type Route } from "../route.js";
import { DayView } from "./day.js";
import { NetworkView } from "./network.js";
import { Overview, type RunViewProps } from "./overview.js";
import { UnitView } from "./unit.js";

function Within({ path, ...props }: RunViewProps & { path: Route["path"] }): JSX.Element {
  const { run, days, status } = props;
  const [, , part, number, within, unit] = path;
  if (part === undefined) return <Overview {...props} />;
  const day = days[(counted(number) ?? 0) - 1];
  if (day) {
    return (
      <Subject.Provider value={`${runName(run)} day ${day.day} ${unit ?? ""}`}>
        {unit !== undefined ? (
          <UnitView {...props} day={day} name={unit} />
        ) : within === "map" ? (
          <NetworkView {...props} day={day} />
        ) : (
          <DayView {...props} day={day} />
        )}
      </Subject.Provider>
    );
  }
  if (!status) return <Notice>Loading the day…</Notice>;
  const coming = isLive(status) && (counted(number) ?? Infinity) <= run.days;
  return (
    <Notice tone={coming ? "plain" : "failure"}>
      {coming ? `Day ${number} has not been run yet. It will appear here.` : "This run has no such day."}{" "}
      <a href={link(["run", run.id])}>Go to the whole run</a>
    </Notice>
  );
}

/** Holds one run's connection while the reader moves among its views. */
export function RunView({ route }: { route: Route }): JSX.Element {
  const watched = useWatched<RunMessage, DayMessage>("run", route.path[1]);
  const { opening: run, items: days, status } = watched;
  return (
    <>
      <FeedNotice watched={watched} what="run" />
      {run && <Within key={run.fingerprint} run={run} days={days} status={status} {...route} />}
    </>
  );
}
