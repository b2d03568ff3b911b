// Dates are plain calendar dates: no time zone and no clock change. Minutes count from 1970-01-01 00:00.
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
