import { useEffect, useState } from "preact/hooks";
import {
  CLOSE_RECONNECT,
  CLOSE_REFUSED,
  PROTOCOL_VERSION,
  type DayMessage,
  type Message,
  type RunMessage,
  type StatusMessage,
} from "../../../src/feed/protocol.js";
import { queryText } from "../route.js";
import { learnMeasures } from "./measures.js";
import { serverAnswered } from "./request.js";

export interface Watched<Opening, Item> {
  readonly opening?: Opening;
  readonly items: readonly Item[];
  readonly status?: StatusMessage;
  readonly disconnected?: boolean;
  /** Why the server will not show it. */
  readonly refused?: string;
}

export type WatchedRun = Watched<RunMessage, DayMessage>;

type Fingerprinted = { readonly fingerprint: string };

const REDRAW_MS = 120;
const RETRY_MS = [250, 1000, 2000, 4000];

/** Follows one run or study on the feed, and picks up where it left off when the connection is lost. */
function watch<Opening extends Fingerprinted, Item>(
  kind: string,
  id: string,
  show: (watched: Watched<Opening, Item>) => void,
): () => void {
  let watched: Watched<Opening, Item> = { items: [] };
  let arrived: Item[] = [];
  let socket: WebSocket;
  let failures = 0;
  let redraw: number | undefined;
  let retry: number | undefined;

  const change = (changed: Partial<typeof watched>): void => {
    watched = { ...watched, ...changed };
    redraw ??= setTimeout(() => {
      redraw = undefined;
      if (arrived.length > 0) watched = { ...watched, items: [...watched.items, ...arrived.splice(0)] };
      show(watched);
    }, REDRAW_MS);
  };
  const receive = (message: Message): void => {
    if (message.type === "hello") {
      serverAnswered();
      learnMeasures(message);
      if (message.protocol !== PROTOCOL_VERSION) change({ refused: "The server has changed. Reload the page." });
    } else if (message.type === "error") change({ refused: message.error });
    else if (message.type === "status") change({ status: message });
    else if (message.type === "day") {
      arrived.push(message as Item);
      change({});
    } else if (["comparison", "matrix", "review"].includes(message.type)) change({ items: [message as Item] });
    // A newer server may send types that this page does not know.
    else if (message.type !== kind) return;
    else if (!watched.opening || watched.opening.fingerprint === (message as Fingerprinted).fingerprint) {
      failures = 0;
      change({ opening: message as Fingerprinted as Opening, disconnected: false });
    } else {
      // A new server has other work under this id. Its days must not be joined to the old ones.
      watched = { items: [] };
      arrived = [];
      socket.onmessage = null;
      socket.close();
    }
  };
  const connect = (): void => {
    const address = new URL(
      `feed${queryText({ [kind]: id, after: watched.items.length + arrived.length })}`,
      location.href,
    );
    socket = new WebSocket(address.href.replace(/^http/, "ws"));
    socket.onmessage = ({ data }) => receive(JSON.parse(data as string) as Message);
    socket.onclose = ({ code }) => {
      if (code === CLOSE_REFUSED) return;
      if (code !== CLOSE_RECONNECT) change({ disconnected: true });
      retry = setTimeout(connect, RETRY_MS[Math.min(failures++, RETRY_MS.length - 1)]);
    };
  };
  connect();
  return () => {
    socket.onclose = socket.onmessage = null;
    socket.close();
    clearTimeout(redraw);
    clearTimeout(retry);
  };
}

export function useWatched<Opening extends Fingerprinted, Item>(
  kind: "run" | "study",
  id: string,
): Watched<Opening, Item> {
  const [watched, setWatched] = useState<Watched<Opening, Item>>({ items: [] });
  useEffect(() => watch<Opening, Item>(kind, id, setWatched), [kind, id]);
  return watched;
}

export const isLive = (status: StatusMessage | undefined): boolean =>
  status?.state === "running" || status?.state === "paused";
