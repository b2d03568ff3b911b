// Calendar dates and wall-clock times, in minutes from 1970-01-01 00:00.
export const MINUTES_PER_DAY = 1440;

export function minutesOf(date: string): number {
  return Date.parse(`${date}T00:00:00Z`) / 60_000;
}

/** As YYYY-MM-DD HH:MM. */
export function timeText(minutes: number): string {
  return new Date(Math.round(minutes) * 60_000).toISOString().slice(0, 16).replace("T", " ");
}

/** As YYYY-MM-DD. */
export function dateText(minutes: number): string {
  return timeText(minutes).slice(0, 10);
}

/** The whole periods that cover `hours`. */
export function periodsIn(hours: number, periodHours: number): number {
  return Math.max(0, Math.ceil(hours / periodHours - 1e-6));
}

export function midnightBefore(minutes: number): number {
  return Math.floor(minutes / MINUTES_PER_DAY) * MINUTES_PER_DAY;
}

/** How a scenario's periods lie on the calendar. */
export interface Calendar {
  readonly firstDate?: string;
  readonly periodHours: number;
  /** The dates that the data passes over, in order: each 29 February of a 365-day series. */
  readonly skippedDates?: readonly string[];
}

/** The minutes from the start of the data to the period at `position`, with any dates that the data passes over. */
export function minutesInto({ firstDate, periodHours, skippedDates = [] }: Calendar, position: number): number {
  return skippedDates.reduce(
    (minutes, date) => minutes + (minutesOf(firstDate!) + minutes >= minutesOf(date) ? MINUTES_PER_DAY : 0),
    Math.round(position * periodHours * 60),
  );
}

/** The periods of dated data that come before `date`. */
export function periodsBefore({ firstDate, periodHours, skippedDates = [] }: Calendar, date: string): number {
  const skipped = skippedDates.filter((other) => other < date).length * MINUTES_PER_DAY;
  return Math.round((minutesOf(date) - minutesOf(firstDate!) - skipped) / 60 / periodHours);
}
