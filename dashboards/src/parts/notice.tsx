import type { ComponentChildren, JSX } from "preact";
import type { Fetched } from "../feed/request.js";
import type { Watched } from "../feed/watch.js";
import { link } from "../route.js";

type Tone = "plain" | "warning" | "failure";

export function Notice({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === "plain" ? "status" : "alert"}>
      {children}
    </div>
  );
}

export function Failure({ error }: { error: string | undefined }): JSX.Element | null {
  return error === undefined ? null : <Notice tone="failure">{error}</Notice>;
}

export function NotFound({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <Notice tone="failure">
      {children} <a href={link(["start"])}>Go to the start page</a>
    </Notice>
  );
}

/** What stands in for a reply that has not come. */
export function Awaited({ fetched, what }: { fetched: Fetched<unknown>; what: string }): JSX.Element {
  if (fetched.error === undefined) return <Notice>Loading {what}…</Notice>;
  return (
    <Notice tone="failure">
      {fetched.error} <button onClick={fetched.retry}>Try again</button>
    </Notice>
  );
}

/** Whatever is the matter with something that is watched on the feed. */
export function FeedNotice({
  watched,
  what,
}: {
  watched: Watched<unknown, unknown>;
  what: string;
}): JSX.Element | null {
  if (watched.refused !== undefined) return <NotFound>{watched.refused}</NotFound>;
  if (watched.disconnected) {
    return (
      <div class="floating">
        <Notice tone="warning">
          <b>Disconnected.</b> This page keeps trying, and will catch up by itself. If the server was stopped, start it
          again in its terminal.
        </Notice>
      </div>
    );
  }
  if (!watched.opening) return <Notice>Loading the {what}…</Notice>;
  if (watched.status?.state !== "failed") return null;
  return (
    <Notice tone="failure">
      <b>The {what} failed.</b> {watched.status.error}
      {"\n"}What it had done is shown below. <a href={link(["start"])}>Start another</a>
    </Notice>
  );
}
