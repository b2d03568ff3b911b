import type { JSX } from "preact";
import type { DayMessage, RunMessage } from "../../../src/feed/protocol.js";
import { useWatched } from "../feed/watch.js";
import { FeedNotice } from "../parts/notice.js";
import type { Route } from "../route.js";
import { Overview } from "./overview.js";

/** Holds one run's connection while the reader moves among its views. */
export function RunView({ route }: { route: Route }): JSX.Element {
  const watched = useWatched<RunMessage, DayMessage>("run", route.path[1]);
  const { opening: run, items: days, status } = watched;
  return (
    <>
      <FeedNotice watched={watched} what="run" />
      {run && <Overview run={run} days={days} status={status} query={route.query} />}
    </>
  );
}
