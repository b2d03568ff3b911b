import type { JSX } from "preact";
import type { DayMessage, RunMessage, StatusMessage } from "../../../src/feed/protocol.js";
import { plural } from "../format.js";

const STATES = ["offered", "weighing", "rehearsing", "following", "deviating", "settled"];

/** The producers' machines: where they are now if the run is going, and what they chose on the last day shown. */
export function Producers(props: { run: RunMessage; day?: DayMessage; stage?: StatusMessage["stage"] }): JSX.Element {
  const { run, day, stage } = props;
  const deviated = new Set(day?.units.filter((unit) => unit.deviated).map(({ unit }) => unit));
  const owners = new Set(run.units.map(({ owner }) => owner)).size;
  const deviating = new Set(run.units.filter(({ name }) => deviated.has(name)).map(({ owner }) => owner)).size;
  const counts = stage?.producers ?? { [day ? "settled" : "idle"]: owners };
  const states = [
    ...("idle" in counts ? ["idle"] : []),
    ...STATES.filter((own) => own !== "rehearsing" || run.rules.realTime),
  ];
  return (
    <div class="producers" role="group" aria-label="Producers' states">
      <span>{plural(owners, "producer")}</span>
      <ol>
        {states.map((state) => (
          <li class={counts[state] ? "active" : ""}>
            {state} <b>{counts[state] ?? 0}</b>
          </li>
        ))}
      </ol>
      {day && (
        <span>
          On day {day.day}, {owners - deviating} followed and {deviating} deviated.
        </span>
      )}
    </div>
  );
}
