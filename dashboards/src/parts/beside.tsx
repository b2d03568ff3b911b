import type { JSX } from "preact";
import type { RunMessage } from "../../../src/feed/protocol.js";
import { request, useAction } from "../feed/request.js";
import { go, link } from "../route.js";
import { Failure } from "./notice.js";

/** Runs the same days again with the hull amendment, or without it, and shows both. */
export function Beside({ run }: { run: RunMessage }): JSX.Element {
  const { act, busy, error } = useAction();
  const payment = run.payment === "hull" ? "none" : "hull";
  const start = async (): Promise<void> => {
    const { id } = await request<{ id: string }>("runs", { like: run.id, payment });
    go(link(payment === "hull" ? ["pair", run.id, id] : ["pair", id, run.id]));
  };
  return (
    <>
      <button disabled={busy} onClick={() => act(start)}>
        Compare with {payment === "hull" ? "an amendment" : "no payment"}
      </button>
      <Failure error={error} />
    </>
  );
}
