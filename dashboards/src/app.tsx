import type { JSX } from "preact";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import type { Catalogue } from "../../src/feed/protocol.js";
import { useFetched } from "./feed/request.js";
import { Awaited, NotFound } from "./parts/notice.js";
import { link, useRoute, type Route } from "./route.js";
import { chooseTheme, useTheme } from "./theme.js";
import { DataView } from "./views/data.js";
import { PairView } from "./views/pair.js";
import { RunView } from "./views/run.js";
import { StartView } from "./views/start.js";
import { StudiesView } from "./views/studies.js";
import { StudyView } from "./views/study.js";

/** The bare address leads to the server's own run or study if it has one. */
function Entrance(): JSX.Element {
  const catalogue = useFetched<Catalogue>("catalogue");
  const { reply } = catalogue;
  useEffect(() => {
    if (!reply) return;
    const other = reply.studies.some(({ id }) => id === "~") ? ["study", "~"] : ["start"];
    location.replace(link(reply.mainRun === undefined ? other : ["run", reply.mainRun]));
  }, [reply]);
  return <Awaited fetched={catalogue} what="the dashboard" />;
}

function View({ route }: { route: Route }): JSX.Element {
  const [view, first, second] = route.path;
  const [error, reset] = useErrorBoundary() as [Error | undefined, () => void];
  useEffect(reset, [route]);
  if (error) return <NotFound>This view could not be drawn: {error.message}. Reload the page.</NotFound>;
  if (view === undefined) return <Entrance />;
  if (view === "start") return <StartView query={route.query} />;
  if (view === "data") return <DataView />;
  if (view === "run" && first) return <RunView key={first} route={route} />;
  if (view === "pair" && second) return <PairView key={`${first} ${second}`} route={route} />;
  if (view === "review" || view === "compare" || view === "stress")
    return <StudiesView key={view} kind={view} query={route.query} />;
  if (view === "study" && first) return <StudyView key={first} route={route} />;
  return <NotFound>There is no view at this address.</NotFound>;
}

const TABS = [
  ["start", "Runs"],
  ["review", "Review"],
  ["compare", "Compare"],
  ["stress", "Stress"],
  ["data", "Your data"],
];

export function App(): JSX.Element {
  const route = useRoute();
  const other = useTheme() === "dark" ? "light" : "dark";
  const main = useRef<HTMLElement>(null);
  const place = route.path.join("/");
  // A new view is read from its top, by eye, keyboard or screen reader.
  useEffect(() => {
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [place]);
  return (
    <>
      <header>
        <a class="brand" href={link(["start"])}>
          Uplift Lab
        </a>
        <nav>
          {TABS.map(([view, text]) => (
            <a href={link([view])} aria-current={place === view ? "page" : undefined}>
              {text}
            </a>
          ))}
        </nav>
        <button aria-label={`Use the ${other} theme`} onClick={() => chooseTheme(other)}>
          {other === "dark" ? "Dark" : "Light"}
        </button>
      </header>
      <main ref={main} tabIndex={-1}>
        <View route={route} />
      </main>
    </>
  );
}
