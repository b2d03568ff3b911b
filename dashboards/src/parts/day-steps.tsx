import type { JSX } from "preact";

/** Links to the same view of the day before and the day after. */
export function DaySteps({
  day,
  last,
  linkTo,
}: {
  day: number;
  last: number;
  linkTo(day: number): string;
}): JSX.Element {
  return (
    <>
      {day > 1 && (
        <a class="button" href={linkTo(day - 1)}>
          ← Day {day - 1}
        </a>
      )}
      {day < last && (
        <a class="button" href={linkTo(day + 1)}>
          Day {day + 1} →
        </a>
      )}
    </>
  );
}
