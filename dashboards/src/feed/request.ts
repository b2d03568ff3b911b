import { useEffect, useState } from "preact/hooks";

const UNREACHABLE = "The server does not answer. Check that uplift is still running in its terminal.";

/** A GET, or a POST of `body`. It fails with the server's own words. */
export async function request<Reply>(path: string, body?: object, signal?: AbortSignal): Promise<Reply> {
  const post = body && { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`api/${path}`, { ...post, signal }).catch(() => {
    throw new Error(UNREACHABLE);
  });
  const reply = (await response.json()) as Reply & { error?: string };
  if (!response.ok) throw new Error(reply.error);
  return reply;
}

export const runPath = (id: string, ...rest: (string | number)[]): string =>
  ["runs", id, ...rest].map(encodeURIComponent).join("/");

export interface Fetched<Reply> {
  /** The last good reply. While `loading`, it answers an earlier path. */
  readonly reply?: Reply;
  readonly error?: string;
  readonly loading: boolean;
  retry(): void;
}

/** Asks whenever the path changes, and again every `refreshMs` if that is given. */
export function useFetched<Reply>(path: string | undefined, refreshMs?: number): Fetched<Reply> {
  const [answer, setAnswer] = useState<{ path?: string; reply?: Reply; error?: string }>({});
  const [attempt, setAttempt] = useState(0);
  const retry = (): void => setAttempt((count) => count + 1);
  useEffect(() => {
    if (path === undefined) return;
    const left = new AbortController();
    let timer: number | undefined;
    void request<Reply>(path, undefined, left.signal)
      .then(
        (reply) => ({ reply, error: undefined }),
        (error: Error) => ({ error: error.message }),
      )
      .then((result) => {
        if (left.signal.aborted) return;
        setAnswer((last) => ({ reply: last.path === path ? last.reply : undefined, path, ...result }));
        if (refreshMs) timer = setTimeout(retry, refreshMs);
      });
    return () => {
      left.abort();
      clearTimeout(timer);
    };
  }, [path, attempt, refreshMs]);
  const loading = answer.path !== path;
  return { reply: answer.reply, error: loading ? undefined : answer.error, loading, retry };
}

/** Something that a button does on the server, with its failure kept for the page to show. */
export function useAction(): { busy: boolean; error?: string; act(work: () => Promise<unknown>): void } {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  return {
    ...state,
    act(work) {
      setState({ busy: true });
      work().then(
        () => setState({ busy: false }),
        (error: Error) => setState({ busy: false, error: error.message }),
      );
    },
  };
}
