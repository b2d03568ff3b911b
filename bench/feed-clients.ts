// The benchmark's clients, in a process of their own. It tells its parent when all have the opening messages, and then,
// when all have every day, the milliseconds of processor time that it took in between. The last one never reads.
import { once } from "node:events";
import { WebSocket } from "ws";

const [address, readers, days] = process.argv.slice(2);
const sockets = Array.from({ length: Number(readers) + 1 }, () => new WebSocket(address));
const stuck = sockets.pop()!;
stuck.on("open", () => stuck.pause()).on("error", () => {});

function received(socket: WebSocket, type: string, count: number): Promise<void> {
  const mark = Buffer.from(`"type":"${type}"`);
  return new Promise((resolve) => {
    socket.on("message", (data: Buffer) => {
      if (count > 0 && data.subarray(0, 40).includes(mark) && --count === 0) resolve();
    });
  });
}

const served = sockets.map((socket) => received(socket, "day", Number(days)));
await Promise.all([once(stuck, "open"), ...sockets.map((socket) => received(socket, "status", 1))]);
const before = process.cpuUsage();
process.send!("connected");
await Promise.all(served);
const { user, system } = process.cpuUsage(before);
process.send!((user + system) / 1000);
