import type { IncomingMessage } from "node:http";
import { checked, Download, readJson } from "./transport/http.js";
import type { DayQuestion } from "./inspect/inspect-worker.js";
import type { Lab } from "./lab.js";
import { Refusal } from "./transport/refusal.js";
import {
  controlRequest,
  curvesQuery,
  openRequest,
  runRequest,
  studyControl,
  studyRequest,
  unitQuery,
  whole,
} from "./requests.js";

interface Asked {
  readonly lab: Lab;
  readonly request: IncomingMessage;
  readonly query: Readonly<Record<string, string>>;
  /** The parts of the path that stand where the pattern has `*`. */
  readonly parts: readonly string[];
}

function inspect(
  { lab, request, parts: [id, day] }: Asked,
  more: Pick<DayQuestion, "network" | "unit" | "curves">,
): Promise<unknown> {
  const question = {
    dir: lab.runs.folderOf(id),
    day: checked(whole, day),
    ownPayment: lab.runs.payment(id),
    ...more,
  };
  return lab.inspector.ask(question, () => !request.socket.destroyed);
}

function curves(asked: Asked): Promise<unknown> {
  const { name, ...curves } = checked(curvesQuery, asked.query);
  return inspect(asked, { unit: name, curves });
}

async function brief({ lab, parts: [id] }: Asked): Promise<Download> {
  const { results } = await lab.studies.open(id);
  if (!results.brief) throw new Refusal(404, "Only a review that has finished has a brief.");
  return new Download(`${id}-brief.html`, results.brief());
}

const ROUTES: readonly (readonly [method: string, pattern: string, answer: (asked: Asked) => unknown])[] = [
  ["GET", "catalogue", ({ lab }) => lab.catalogue()],
  ["GET", "scenarios/*", ({ lab, request, parts }) => lab.checkScenario(parts[0], () => !request.socket.destroyed)],
  ["POST", "scenarios", ({ lab, request }) => lab.upload(request)],
  ["POST", "runs", async ({ lab, request }) => lab.startRun(await readJson(request, runRequest))],
  [
    "POST",
    "runs/*/control",
    async ({ lab, request, parts }) => lab.runs.control(parts[0], await readJson(request, controlRequest)),
  ],
  ["DELETE", "runs/*", ({ lab, parts }) => lab.runs.delete(parts[0])],
  ["GET", "runs/*/days/*", (asked) => inspect(asked, {})],
  ["GET", "runs/*/days/*/unit", (asked) => inspect(asked, { unit: checked(unitQuery, asked.query).name })],
  ["GET", "runs/*/days/*/network", (asked) => inspect(asked, { network: true })],
  ["GET", "runs/*/days/*/curves", curves],
  ["GET", "studies/*/brief", brief],
  ["POST", "studies", async ({ lab, request }) => lab.studies.start(await readJson(request, studyRequest))],
  [
    "POST",
    "studies/*/control",
    async ({ lab, request, parts }) => lab.studies[(await readJson(request, studyControl)).action](parts[0]),
  ],
  [
    "POST",
    "studies/*/runs",
    async ({ lab, request, parts }) => lab.openCell(parts[0], (await readJson(request, openRequest)).key),
  ],
];

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw new Refusal(400, `"${part}" is not percent-encoded text.`);
  }
}

/** The reply to a request under /api/. */
export async function answer(lab: Lab, request: IncomingMessage, url: URL): Promise<unknown> {
  const path = url.pathname.split("/").slice(2).map(decode);
  const fitting = ROUTES.filter(([, pattern]) => {
    const wanted = pattern.split("/");
    return wanted.length === path.length && wanted.every((part, k) => part === "*" || part === path[k]);
  });
  if (fitting.length === 0) throw new Refusal(404, "There is no such request. docs/feed.md lists them.");
  const route = fitting.find(([method]) => method === request.method);
  if (!route) throw new Refusal(405, `Use ${fitting[0][0]} here.`);
  const [, pattern, respond] = route;
  const parts = path.filter((_, k) => pattern.split("/")[k] === "*");
  return (await respond({ lab, request, parts, query: Object.fromEntries(url.searchParams) })) ?? {};
}
