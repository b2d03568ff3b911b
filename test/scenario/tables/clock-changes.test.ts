// The files here are written from instants by Intl, and each value is its row's number, so any shift shows.
import { describe, expect, test } from "vitest";
import { dayDate, dayMarket } from "../../../src/scenario/days.js";
import { dayInstants } from "../../../src/scenario/instants.js";
import { resolveSettings } from "../../../src/scenario/resolve.js";
import { loadYaml, ONE_UNIT, refusal } from "../files.js";

const HOUR = 3_600_000;
const ramp = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i);
const read = (demand, more = "", files = {}) =>
  loadYaml(`units: u.csv\ndemand: d.csv\n${more}`, { "u.csv": ONE_UNIT, "d.csv": demand, ...files });

/** Periods from an instant, as a zone's clocks show them. `number` counts them within their date. */
function periods(timeZone, first, count, minutes = 60) {
  const wall = new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "short" });
  const names = ["short", "longOffset"].map(
    (timeZoneName) => new Intl.DateTimeFormat(/^Eur/.test(timeZone) ? "en-GB" : "en-US", { timeZone, timeZoneName }),
  );
  const [seen, numbers] = [new Set(), {}];
  return ramp(count).map((i) => {
    const at = Date.parse(first) + i * minutes * 60_000;
    const [from, to] = [wall.format(at), wall.format(at + minutes * 60_000)];
    const [date, clock] = from.split(" ");
    const [zone, offset] = names.map((name) => name.format(at).split(" ").at(-1));
    const again = seen.size === seen.add(from).size;
    const utc = new Date(at).toISOString().slice(0, 16);
    const number = (numbers[date] = (numbers[date] ?? 0) + 1);
    return { i, from, to, date, clock, zone, offset: offset.slice(3), again, utc, number, hour: parseInt(clock) + 1 };
  });
}

const csv = (header, rows, time, name = "load") =>
  [`${header},${name}`, ...rows.map((row) => `${time(row)},${row.i}`)].join("\n");

const SPELLINGS = {
  time: (p) => p.from,
  "Interval end": (p) => p.to,
  timestamp: (p) => p.from + p.offset,
  MTU: (p) => `${p.from} - ${p.to}`,
  Lieferzeitraum: (p) => `${p.from}-${p.to.slice(11)}`,
  interval: (p) => `${p.from} (${p.zone}) – ${p.to}`,
  "Date,Time": (p) => `${p.date},${p.clock}-${p.to.slice(11)}`,
  "Start,End": (p) => `${p.from},${p.to}`,
  "Time Stamp,Time Zone": (p) => `${p.from},${p.zone}`,
  "datetime_beginning_utc,datetime_beginning_local": (p) => `${p.utc},${p.from}`,
  "Settlement date,Settlement period": (p) => `${p.date},${p.number}`,
  "Date,Time,DSTFlag": (p) => `${p.date},${p.clock},${p.again ? "Y" : "N"}`,
};
const HOURLY = {
  "Date,HE": (p) => `${p.date},${p.hour}${p.again ? "X" : ""}`,
  "OPR_DT,OPR_HR": (p) => `${p.date},${p.again ? 25 : p.hour}`,
  "Date,Hours": (p) => `${p.date},${p.hour - 1} - ${p.hour}`,
  "Date,Hour Ending": (p) => `${p.date},${p.number}:00`,
};

describe.each([
  ["America/Chicago", "2024-03-09T06:00Z", 71, 60],
  ["America/New_York", "2024-11-02T04:00Z", 73, 60],
  ["Europe/Berlin", "2024-10-25T22:00Z", 73, 15],
  ["Europe/Helsinki", "2024-03-29T22:00Z", 47, 60],
  ["Europe/London", "2024-03-30T00:00Z", 71, 30],
])("%s from %s", (zone, first, hours, minutes) => {
  const rows = periods(zone, first, (hours * 60) / minutes, minutes);
  const utc = periods("UTC", new Date(Date.parse(first) - 5 * HOUR).toISOString(), rows.length + 40, minutes);

  test.each(Object.entries({ ...SPELLINGS, ...(minutes === 60 && HOURLY) }))("under %j", async (header, time) => {
    const demand = csv(header, rows, time);
    const alone = await read(demand, "reserve: r.csv", { "r.csv": csv(header, rows, time, "reserve") });
    expect(alone).toMatchObject({ firstDate: rows[0].date, demandMw: ramp(rows.length), reserveMw: ramp(rows.length) });
    expect(alone.notes[0]).toContain("a clock change is read on");
    const reserve = csv("Time (UTC)", utc, (p) => p.from, "reserve");
    const zoned = await read(demand, `reserve: r.csv\ntimeZone: ${zone}`, { "r.csv": reserve });
    expect(zoned.reserveMw).toEqual(ramp(rows.length, 300 / minutes));
    expect(Date.parse(zoned.firstInstant)).toBe(Date.parse(first));
  });
});

const autumn = periods("Europe/Berlin", "2024-10-25T22:00Z", 73);
const local = (rows, name = "load") => csv("time", rows, (p) => p.from, name);

test("a whole year has both changes, newest first too", async () => {
  const year = periods("Europe/Berlin", "2022-12-31T23:00Z", 8760);
  const { demandMw, notes } = await read(local(year.toReversed()));
  expect(demandMw).toEqual(ramp(8760));
  expect(notes).toEqual([expect.stringContaining("2023-03-26 and 2023-10-29")]);
  expect(await refusal(read(local(year.filter(({ again }) => !again))))).toMatch(/clock change|gap/);
});

test("quarter-hours that are sorted by the clock are put back in order", async () => {
  const rows = periods("Europe/Berlin", "2024-10-26T22:00Z", 100, 15).sort((a, b) => a.from.localeCompare(b.from));
  for (const header of ["time", "timestamp", "Date,Time,DSTFlag"])
    expect((await read(csv(header, rows, SPELLINGS[header]))).demandMw).toEqual(ramp(100));
});

test("a row that is kept empty for the skipped hour is passed over", async () => {
  const text = local(periods("Europe/Berlin", "2024-03-30T23:00Z", 23));
  expect((await read(text.replace("2024-03-31 03", "2024-03-31 02:00,\n$&"))).demandMw).toEqual(ramp(23));
});

test("a day of 25 numbered hours needs no zone, wherever it is", async () => {
  const rows = periods("Pacific/Auckland", "2024-04-05T11:00Z", 73);
  expect((await read(csv("date,hour", rows, (p) => `${p.date},${p.number}`))).demandMw).toEqual(ramp(73));
  expect(await refusal(read(local(rows)))).toMatch(/repeated.*timeZone/);
});

test("a series in standard time is matched to a local one only by timeZone", async () => {
  const files = { "r.csv": local(periods("Etc/GMT-1", "2024-10-24T23:00Z", 120), "reserve") };
  expect(await refusal(read(local(autumn), "reserve: r.csv", files))).toMatch(/disagree on the clock change.*timeZone/);
  const { reserveMw, notes } = await read(local(autumn), "reserve: r.csv\ntimeZone: Europe/Berlin", files);
  expect(reserveMw).toEqual(ramp(73, 23));
  expect(notes.join()).toContain("read as UTC+01:00 throughout");
});

test("outages and daily prices fall at their own instants after a change", async () => {
  const { outages, fuels } = await read(local(autumn), "timeZone: Europe/Berlin\noutages: o.csv\nfuelPrices: f.csv", {
    "u.csv": "name,capacity,fuel,heatRate\nA,100,gas,10",
    "o.csv": "unit,from,to\nA,2024-10-28 00:00,2024-10-28 02:00\nA,2024-10-27T23:00Z,2024-10-28T01:00Z",
    "f.csv": "date,gas\n2024-10-26,1\n2024-10-27,2\n2024-10-28,3",
  });
  expect(outages).toMatchObject(Array(2).fill({ firstPeriod: 50, lastPeriod: 51 }));
  expect(fuels[0].price).toEqual([24, 25, 24].flatMap((count, day) => Array(count).fill(day + 1)));
});

test.each([
  [48, "", 0, "2024-01-22", "each day begins at 23:00"],
  [50, "", 1, "2024-01-22", "the part-day before 2024-01-22 00:00 is left out"],
  [50, "timeZone: Europe/Berlin", 0, "2024-01-22", ""],
])("%i hours from 23:00 UTC with %j", async (count, more, skipped, firstDate, note) => {
  const demand = csv("time", periods("UTC", "2024-01-21T23:00Z", count), (p) => `${p.utc}Z`);
  const scenario = await read(demand, `${more}\nreserve: [${ramp(count)}]`);
  const kept = ramp(count - skipped, skipped);
  expect(scenario).toMatchObject({ firstDate, demandMw: kept, reserveMw: kept });
  expect(scenario.notes).toEqual(note ? [expect.stringContaining(note)] : []);
});

test("with no 29 February, later days keep their own dates and rows", async () => {
  const all = periods("UTC", "2024-02-28T00:00Z", 96);
  const demand = local(all.filter(({ date }) => date !== "2024-02-29"));
  const scenario = await read(demand, "reserve: r.csv\ntimeZone: UTC", { "r.csv": local(all, "reserve") });
  expect(scenario.reserveMw).toEqual(scenario.demandMw);
  const settings = resolveSettings(scenario, { start: "2024-03-02" });
  expect(dayMarket(scenario, settings, 1).demandMw[0]).toBe(72);
  expect([dayDate(scenario, settings, 1), dayInstants(scenario, settings, 1)[0]]).toEqual([
    "2024-03-02",
    "2024-03-02T00:00+00:00",
  ]);
});
