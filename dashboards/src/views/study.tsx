import type { JSX } from "preact";
import type { ResultsMessage, StudyMessage } from "../../../src/feed/protocol.js";
import { Subject } from "../charts/download.js";
import { apiPath, request, useAction } from "../feed/request.js";
import { isLive, useWatched } from "../feed/watch.js";
import { capital } from "../format.js";
import { Stopped } from "../parts/controls.js";
import { Heading } from "../parts/heading.js";
import { Failure, FeedNotice, Notice } from "../parts/notice.js";
import { go, link, type Route } from "../route.js";
import { Comparison } from "../studies/comparison.js";
import { Matrix } from "../studies/matrix.js";
import { Review } from "../studies/review.js";
import type { OpenRun } from "../studies/why.js";

export function StudyView({ route }: { route: Route }): JSX.Element {
  const id = route.path[1];
  const watched = useWatched<StudyMessage, ResultsMessage>("study", id);
  const { opening, status } = watched;
  const results = watched.items.at(0);
  const { act, busy, error } = useAction();
  const path = apiPath("studies", id);
  const open: OpenRun = (key, within = (run) => link(["run", run])) => {
    if (!busy) act(async () => go(within((await request<{ id: string }>(`${path}/runs`, { key })).id)));
  };
  const live = isLive(status);
  return (
    <Subject.Provider value={id === "~" ? (opening?.title ?? "") : id}>
      <FeedNotice watched={watched} what="study" />
      {opening && status && (
        <Heading
          title={opening.title}
          trail={[[capital(opening.kind), link([opening.kind])]]}
          design={{ rulebook: results?.rulebook }}
        >
          <div class="progress">
            <span class={`state ${status.state}`}>{status.state}</span>
            {live && <span>{Math.floor(100 * (status.share ?? 0))}%</span>}
            {live && <progress value={status.share ?? 0} aria-label="Work done" />}
          </div>
          {live && <button onClick={() => act(() => request(`${path}/control`, { action: "cancel" }))}>Cancel</button>}
          {results?.type === "review" && results.verdict.length > 0 && (
            <a class="button primary" href={`api/${path}/brief`} download>
              Download the brief
            </a>
          )}
        </Heading>
      )}
      {status && <Stopped state={status.state} what="study" path={`${path}/control`} />}
      <div class="floating">
        {busy && <Notice>Working…</Notice>}
        <Failure error={error} />
      </div>
      {results && results.warnings.length > 0 && <Notice tone="warning">{results.warnings.join("\n")}</Notice>}
      {results?.type === "comparison" && <Comparison results={results} query={route.query} open={open} />}
      {results?.type === "matrix" && <Matrix results={results} live={live} open={open} />}
      {results?.type === "review" && <Review results={results} query={route.query} open={open} />}
    </Subject.Provider>
  );
}
