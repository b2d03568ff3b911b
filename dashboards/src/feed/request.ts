import { useEffect, useState } from "preact/hooks";
import type { Refused } from "../../../src/feed/protocol.js";

const UNREACHABLE = "The server does not answer. Check that uplift is still running in its terminal.";
const RETRY_MS = 1000;
const ANSWERED = "serveranswered";

/** Tells the page that the server is there, so that any word to the contrary goes. */
export function serverAnswered(): void {
  dispatchEvent(new Event(ANSWERED));
}

/** A GET, or a POST of `body`. It fails with the server's own words, and the `fields` that it found wrong. */
export async function request<Reply>(path: string, body?: object, more: RequestInit = {}): Promise<Reply> {
  const json = { headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const post = body && { method: "POST", ...(body instanceof FormData ? { body } : json) };
  const unreachable = (): never => {
    throw new Error(UNREACHABLE);
  };
  const response = await fetch(`api/${path}`, { ...post, ...more }).catch(unreachable);
  const reply = (await response.json().catch(unreachable)) as Reply & Refused;
  serverAnswered();
  if (!response.ok) throw Object.assign(new Error(reply.error), { fields: reply.fields });
  return reply;
}

export const apiPath = (...parts: (string | number)[]): string => parts.map(encodeURIComponent).join("/");
export const runPath = (id: string, ...rest: (string | number)[]): string => apiPath("runs", id, ...rest);

export interface Fetched<Reply> {
  /** The last good reply. While `loading`, it answers an earlier path. */
  readonly reply?: Reply;
  readonly error?: string;
  readonly loading: boolean;
  retry(): void;
}

/** Asks whenever the path changes, every `refreshMs` if that is given, and again for as long as the server is away. */
export function useFetched<Reply>(path: string | undefined, refreshMs?: number): Fetched<Reply> {
  const [answer, setAnswer] = useState<{ path?: string; reply?: Reply; error?: string }>({});
  const [attempt, setAttempt] = useState(0);
  const retry = (): void => setAttempt((count) => count + 1);
  useEffect(() => {
    if (path === undefined) return;
    const left = new AbortController();
    let timer: number | undefined;
    void request<Reply>(path, undefined, { signal: left.signal })
      .then(
        (reply) => ({ reply, error: undefined }),
        (error: Error) => ({ error: error.message }),
      )
      .then((result) => {
        if (left.signal.aborted) return;
        setAnswer((last) => ({ reply: last.path === path ? last.reply : undefined, path, ...result }));
        const waitMs = result.error === UNREACHABLE ? RETRY_MS : refreshMs;
        if (waitMs) timer = setTimeout(retry, waitMs);
      });
    return () => {
      left.abort();
      clearTimeout(timer);
    };
  }, [path, attempt, refreshMs]);
  const loading = answer.path !== path;
  return { reply: answer.reply, error: loading ? undefined : answer.error, loading, retry };
}

type Outcome = Partial<Refused> & { readonly busy: boolean };

/** Something that a button does on the server, with its failure kept for the page to show. */
export function useAction(): Outcome & { act(work: () => Promise<unknown>): void } {
  const [state, setState] = useState<Outcome>({ busy: false });
  useEffect(() => {
    const clear = (): void => setState((now) => (now.error === UNREACHABLE ? { busy: false } : now));
    addEventListener(ANSWERED, clear);
    return () => removeEventListener(ANSWERED, clear);
  }, []);
  return {
    ...state,
    act(work) {
      setState({ busy: true });
      work().then(
        () => setState({ busy: false }),
        ({ message, fields }: Error & Partial<Refused>) => setState({ busy: false, error: message, fields }),
      );
    },
  };
}
