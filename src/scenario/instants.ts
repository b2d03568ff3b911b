import { minutesInto, minutesOf, timeText } from "./calendar.js";
import { dayPosition } from "./days.js";
import type { Scenario } from "./scenario.js";
import type { RunSettings } from "./settings.js";

const OFFSET = /[+-]\d\d:\d\d/;

/** Such as "+01:00", from an instant or the name of an offset. One that has none is in UTC. */
function offsetIn(text: string): string {
  return OFFSET.exec(text)?.[0] ?? "+00:00";
}

/** When each period of a day begins, by the clocks of the scenario's zone, or else at its first period's offset. */
export function dayInstants(scenario: Scenario, settings: RunSettings, day: number): string[] | undefined {
  const { firstInstant, timeZone } = scenario;
  if (firstInstant === undefined) return undefined;
  const clocks = timeZone && new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  const from = dayPosition(scenario, settings, day);
  return Array.from({ length: settings.periods }, (_, t) => {
    const minutes = Math.round(Date.parse(firstInstant) / 60_000 + minutesInto(scenario, from + t));
    const offset = offsetIn(clocks ? clocks.format(minutes * 60_000) : firstInstant);
    const ahead = minutesOf("2000-01-01") - Date.parse(`2000-01-01T00:00${offset}`) / 60_000;
    return `${timeText(minutes + ahead).replace(" ", "T")}${offset}`;
  });
}
