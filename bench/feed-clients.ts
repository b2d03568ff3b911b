// The benchmark's clients, in a process of their own. It tells its parent when all are connected, and when all have
// every day. The last one never reads.
import { once } from "node:events";
import { WebSocket } from "ws";

const [address, readers, days] = process.argv.slice(2);
const sockets = Array.from({ length: Number(readers) + 1 }, () => new WebSocket(address));
const stuck = sockets.pop()!;
stuck.on("open", () => stuck.pause()).on("error", () => {});

const served = sockets.map(
  (socket) =>
    new Promise<void>((resolve) => {
      let seen = 0;
      socket.on("message", (data: Buffer) => {
        if (data.subarray(0, 40).includes('"type":"day"') && ++seen === Number(days)) resolve();
      });
    }),
);
await Promise.all([...sockets, stuck].map((socket) => once(socket, "open")));
process.send!("connected");
await Promise.all(served);
process.send!("served");
