import type { WebSocket } from "ws";
import { packageVersion } from "../../base/version.js";
import { MEASURES } from "../../simulation/measures.js";
import { encode, type Channel } from "./channel.js";
import { CLOSE_RECONNECT, CLOSE_REFUSED, PROTOCOL_VERSION } from "../protocol.js";

/** Nothing more is written to a client while this much of what it was sent still waits in the server. */
export const WINDOW_BYTES = 65_536;

const HELLO = encode({ type: "hello", protocol: PROTOCOL_VERSION, version: packageVersion(), measures: MEASURES });

/** One client of the feed. It is sent only as much as it takes, and is dropped when it stops reading. */
export class Connection {
  private seq = 0;
  private unwrittenBytes = 0;
  private pump = (): void => {};

  constructor(
    private readonly socket: WebSocket,
    stallMs: number,
  ) {
    // A ping waits behind all that was sent before it, so only a client that is reading answers.
    let answered = true;
    const heartbeat = setInterval(() => {
      if (!answered) return socket.terminate();
      answered = false;
      socket.ping();
    }, stallMs);
    socket.on("pong", () => (answered = true));
    socket.on("close", () => clearInterval(heartbeat));
    // ws has already closed the socket with the fitting code, such as 1009 for a message that is too long.
    socket.on("error", () => {});
    socket.on("message", () => {
      const error = "The feed takes no messages. Name what to watch in its address, and send requests over HTTP.";
      if (this.hasRoom) this.send(encode({ type: "error", error }));
    });
    socket.on("ping", (data) => socket.bufferedAmount < WINDOW_BYTES && socket.pong(data));
    this.send(HELLO);
  }

  /** Sends the channel's opening, each item after the first `after` once and in order, and the latest status. */
  watch(channel: Channel, after: number): void {
    if (this.socket.readyState !== this.socket.OPEN) return;
    let next = after;
    let status: Buffer | undefined;
    let results: Buffer | undefined;
    this.pump = () => {
      while (next < channel.items.length && this.hasRoom) this.send(channel.items[next++]);
      if (results !== channel.results && this.hasRoom) this.send((results = channel.results!));
      // Never ahead of the items, so that "finished" comes after the last of them.
      if (status !== channel.encodedStatus && this.hasRoom) this.send((status = channel.encodedStatus));
    };
    const subscription = channel.follow({ next: this.pump, complete: () => this.socket.close(CLOSE_RECONNECT) });
    this.socket.on("close", () => subscription.unsubscribe());
    this.send(channel.opening);
    this.pump();
  }

  refuse(error: string): void {
    this.send(encode({ type: "error", error }));
    this.socket.close(CLOSE_REFUSED);
  }

  private get hasRoom(): boolean {
    return this.socket.readyState === this.socket.OPEN && this.unwrittenBytes < WINDOW_BYTES;
  }

  private send(encoded: Buffer): void {
    const message = Buffer.concat([Buffer.from(`{"seq":${++this.seq},`), encoded]);
    this.unwrittenBytes += message.length;
    this.socket.send(message, { binary: false }, () => {
      this.unwrittenBytes -= message.length;
      this.pump();
    });
  }
}
