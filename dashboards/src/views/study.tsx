import type { JSX } from "preact";
import type { ComparisonMessage, MatrixMessage, StudyMessage } from "../../../src/feed/protocol.js";
import { request, useAction } from "../feed/request.js";
import { isLive, useWatched } from "../feed/watch.js";
import { Comparison } from "../parts/comparison.js";
import { Heading } from "../parts/heading.js";
import { Matrix } from "../parts/matrix.js";
import { Failure, FeedNotice, Notice } from "../parts/notice.js";
import { go, link, type Route } from "../route.js";

export function StudyView({ route }: { route: Route }): JSX.Element {
  const id = route.path[1];
  const watched = useWatched<StudyMessage, ComparisonMessage | MatrixMessage>("study", id);
  const { opening, status } = watched;
  const results = watched.items.at(0);
  const { act, busy, error } = useAction();
  const path = `studies/${encodeURIComponent(id)}`;
  const open = (key: string): void => {
    if (!busy) act(async () => go(link(["run", (await request<{ id: string }>(`${path}/runs`, { key })).id])));
  };
  const live = isLive(status);
  return (
    <>
      <FeedNotice watched={watched} what="study" />
      {opening && status && (
        <Heading
          title={opening.title}
          trail={[[opening.kind === "stress" ? "Stress" : "Compare", link([opening.kind])]]}
        >
          <div class="progress">
            <span class={`state ${status.state}`}>{status.state}</span>
            {live && <span>{Math.floor(100 * (status.share ?? 0))}%</span>}
            {live && <progress value={status.share ?? 0} aria-label="Work done" />}
          </div>
          {live && <button onClick={() => act(() => request(`${path}/control`, { action: "cancel" }))}>Cancel</button>}
        </Heading>
      )}
      {status?.state === "unfinished" && (
        <Notice>
          This study is not finished. If a command is still at it, its results appear here when it stores them. If not,
          repeat that command with --resume.
        </Notice>
      )}
      <div class="floating">
        {busy && <Notice>Working…</Notice>}
        <Failure error={error} />
      </div>
      {results && results.warnings.length > 0 && <Notice tone="warning">{results.warnings.join("\n")}</Notice>}
      {results?.type === "comparison" && <Comparison results={results} query={route.query} open={open} />}
      {results?.type === "matrix" && <Matrix results={results} live={live} open={open} />}
    </>
  );
}
