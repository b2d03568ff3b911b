import { createServer, STATUS_CODES, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { isIPv6, type AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { WebSocketServer } from "ws";
import { InputError } from "../base/input-error.js";
import { Connection } from "./transport/connection.js";
import { admit, checkAccess, tokenCookie, type Access } from "./transport/guard.js";
import { checked, MAX_MESSAGE_BYTES, sendJson, sendPage, sendReply } from "./transport/http.js";
import { Lab } from "./lab.js";
import { asRefusal, Refusal } from "./transport/refusal.js";
import { feedQuery } from "./requests.js";
import { answer } from "./routes.js";
import type { WorkplaceOptions } from "./workplace.js";

export const DEFAULT_PORT = 8473;
const MOST_CLIENTS = 1000;

interface ServerOptions extends WorkplaceOptions, Partial<Access> {
  /** 0 picks a free one. */
  readonly port?: number;
  /** How long a client may leave a ping unanswered. */
  readonly stallMs?: number;
}

export interface FeedServer {
  /** Such as http://127.0.0.1:8473. */
  readonly address: string;
  readonly lab: Lab;
  /** Stops all work, drops all clients and removes what was not to be kept. */
  close(): Promise<void>;
}

function listen(server: Server, host: string, port: number): Promise<void> {
  return new Promise((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) => {
      const refuse = (place: string, message: string, remedy: string): void =>
        reject(new InputError({ place, message, remedy }));
      if (error.code === "EADDRINUSE")
        refuse("--port", `port ${port} is in use`, "Choose another with --port, or give --port 0 for any free one.");
      else if (error.code === "EACCES") refuse("--port", `you may not use port ${port}`, "Choose one above 1023.");
      else refuse("--host", `cannot listen on "${host}" (${error.code})`, "Give an address of this machine.");
    });
    server.listen(port, host, resolve);
  });
}

async function respond(lab: Lab, access: Access, request: IncomingMessage, response: ServerResponse): Promise<void> {
  try {
    const url = admit(request, access);
    await lab.ready;
    if (url.pathname.startsWith("/api/")) return sendReply(response, await answer(lab, request, url));
    if (request.method !== "GET" && request.method !== "HEAD") throw new Refusal(405, "Use GET here.");
    if (url.pathname === "/feed") throw new Refusal(426, "The feed is a WebSocket. Connect with ws://.");
    if (access.token !== undefined) response.setHeader("set-cookie", tokenCookie(request, access.token));
    await sendPage(response, url.pathname);
  } catch (error) {
    const { status, message, fields } = asRefusal(error);
    // The rest of a refused body is not read, so the connection cannot be used again.
    if (!request.complete) response.setHeader("connection", "close");
    sendJson(response, status, { error: message, fields });
  }
}

async function subscribe(lab: Lab, connection: Connection, url: URL): Promise<void> {
  try {
    await lab.ready;
    const { run = lab.mainRun(), study, after = 0 } = checked(feedQuery, Object.fromEntries(url.searchParams));
    if (study !== undefined) connection.watch((await lab.studies.open(study)).channel, 0);
    else if (run !== undefined) connection.watch(lab.runs.channel(run), after);
  } catch (error) {
    connection.refuse(asRefusal(error).message);
  }
}

function refuseUpgrade(socket: Duplex, { status, message }: Refusal): void {
  const body = JSON.stringify({ error: message });
  const headers = `Connection: close\r\nContent-Type: application/json\r\nContent-Length: ${Buffer.byteLength(body)}`;
  socket.on("error", () => {});
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${body}`, () => socket.destroy());
}

/** Serves the dashboard, its requests and the feed. */
export async function startServer(options: ServerOptions = {}): Promise<FeedServer> {
  const { host = "127.0.0.1", token, port = DEFAULT_PORT, stallMs = 15_000 } = options;
  const access = { host, token };
  checkAccess(access);
  const server = createServer();
  await listen(server, host, port);
  const lab = new Lab(options);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES, autoPong: false });
  server.on("request", (request, response) => void respond(lab, access, request, response));
  server.on("upgrade", (request, socket, head) => {
    try {
      const url = admit(request, access);
      if (url.pathname !== "/feed") throw new Refusal(404, "The feed is at /feed.");
      if (sockets.clients.size >= MOST_CLIENTS)
        throw new Refusal(503, `The feed has its limit of ${MOST_CLIENTS} clients. Try again later.`);
      sockets.handleUpgrade(
        request,
        socket,
        head,
        (client) => void subscribe(lab, new Connection(client, stallMs), url),
      );
    } catch (error) {
      refuseUpgrade(socket, asRefusal(error));
    }
  });
  return {
    address: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    lab,
    async close() {
      server.close();
      server.closeAllConnections();
      for (const client of sockets.clients) client.terminate();
      await lab.close();
    },
  };
}
