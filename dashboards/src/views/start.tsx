import type { JSX } from "preact";
import type { Catalogue } from "../../../src/feed/protocol.js";
import { request, runPath, useAction, useFetched } from "../feed/request.js";
import { useTitle } from "../parts/heading.js";
import { Awaited, Failure } from "../parts/notice.js";
import { Primer } from "../parts/primer.js";
import { RunForm } from "../forms/run-form.js";
import { RunList } from "../parts/run-list.js";
import { go, link } from "../route.js";

export const REFRESH_MS = 2000;

/** Both begin paused and are let go together, so that their days arrive side by side. */
async function startPair(rulebook: string): Promise<void> {
  const ids: string[] = [];
  const control = (action: string): Promise<unknown> =>
    Promise.all(ids.map((id) => request(runPath(id, "control"), { action })));
  const design = {
    scenario: "demo",
    rulebook,
    pricing: "convex-hull",
    strategy: "rational",
    paused: true,
    paceMs: 250,
  };
  const started = await Promise.allSettled(
    ["none", "hull"].map((payment) => request<{ id: string }>("runs", { ...design, payment })),
  );
  for (const result of started) if (result.status === "fulfilled") ids.push(result.value.id);
  const failed = started.find((result) => result.status === "rejected");
  await control(failed ? "cancel" : "resume");
  if (failed) throw failed.reason;
  go(link(["pair", ...ids]));
}

export function StartView({ query }: { query: URLSearchParams }): JSX.Element {
  useTitle("Start");
  const catalogue = useFetched<Catalogue>("catalogue", REFRESH_MS);
  const { act, busy, error } = useAction();
  const { reply } = catalogue;
  return (
    <>
      <section class="hero">
        <h1>Why would a power plant do as it is told?</h1>
        <p>
          Often no price makes every plant want to follow the operator. Watch the same market twice, on the same days:
          once with no side payment, and once with a revenue amendment.
        </p>
        <div class="bar">
          <button class="primary" disabled={busy} onClick={() => act(() => startPair("operator"))}>
            {busy ? "Starting…" : "Run both side by side"}
          </button>
          <button disabled={busy} onClick={() => act(() => startPair("paper"))}>
            The same in the paper's world
          </button>
        </div>
        <small>
          Under an operator's rules, a plant that leaves its dispatch settles the difference at the real-time price. In
          the paper's world it is paid the day-ahead price for whatever it delivers.
        </small>
        <Failure error={error} />
      </section>
      <Primer />
      {(!reply || catalogue.error) && <Awaited fetched={catalogue} what="scenarios and runs" />}
      {reply && <RunForm catalogue={reply} query={query} />}
      {reply && <RunList catalogue={reply} refresh={catalogue.retry} />}
    </>
  );
}
