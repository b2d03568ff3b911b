import { expect, test } from "vitest";
import { timeText } from "../../../src/scenario/calendar.js";
import { parseStamp } from "../../../src/scenario/tables/time/stamps.js";
import { loadYaml, ONE_UNIT, refusal } from "../files.js";

const read = (text, options = "", more = "", files = {}) =>
  loadYaml(`units: u.csv\ndemand: { file: d.csv, ${options} }\n${more}`, {
    "u.csv": ONE_UNIT,
    "d.csv": text,
    ...files,
  });
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const at = (date, minutes) => timeText(Date.parse(date) / 60_000 + minutes);
const ramp = (count) => Array.from({ length: count }, (_, i) => i);

test.each([
  ...["2020-04-13 13:30", "2020-04-13T13:30:00.000Z", "13/04/2020 13:30", "4/13/20 1:30 PM", "13.4.2020 13:30:00"],
  ...["13 April 2020 13:30", "Mon, Apr 13th, 2020, 1:30 p.m.", "13-apr-20 13:30", "13APR2020 13:30", "20200413 13:30"],
  43934.5625,
])("%j is 13:30 on 13 April 2020", (text) => {
  const stamp = parseStamp(text);
  expect(timeText(stamp["day-first"] ?? stamp["month-first"])).toBe("2020-04-13 13:30");
});

test.each(["2020-02-30", "31/31/2020", "2020-01-01 25:00", "2020-01-01 13:00 PM", "April 2020", "12"])(
  "%j is no date",
  (text) => expect(parseStamp(text)).toBeUndefined(),
);

test.each([
  [60, `time,load\n${lines(48, (i) => `${at("2020-04-03", 60 * i)},${i}`)}`],
  [5, `time,load\n${lines(48, (i) => `${at("2020-04-03", 5 * i)},${i}`)}`],
  [15, `Interval end,load\n${lines(48, (i) => `${at("2020-04-03", 15 * i + 15)},${i}`)}`],
  [30, `time,load\n${lines(48, (i) => `${at("2020-04-03", 30 * (47 - i))},${47 - i}`)}`],
  [60, `date,time,load\n${lines(48, (i) => `${at("2020-04-03", 60 * i).replace(" ", ",")},${i}`)}`],
  [60, `date,Hour ending,load\n${lines(48, (i) => `2020-04-0${3 + Math.floor(i / 24)},${(i % 24) + 1}:00,${i}`)}`],
  [60, `date,hour,load\n${lines(48, (i) => `2020-04-0${3 + Math.floor(i / 24)},${i % 24},${i}`)}`],
  [60, `date,HE,load\n${lines(48, (i) => `04/0${3 + Math.floor(i / 24)}/2020,${(i % 24) + 1},${i}`)}`],
  [30, `Settlement date,Settlement period,load\n${lines(48, (i) => `3 Apr 2020,${i + 1},${i}`)}`],
  [60, `Year,Month,Day,Period,load\n${lines(48, (i) => `2020,4,${3 + Math.floor(i / 24)},${(i % 24) + 1},${i}`)}`],
  [
    60,
    `date,${ramp(24).map((h) => `H${h + 1}`)}\n${lines(2, (d) => `2020-04-0${3 + d},${ramp(24).map((h) => 24 * d + h)}`)}`,
  ],
])("layout %# gives periods of %i minutes", async (minutes, text) => {
  expect(await read(text)).toMatchObject({ firstDate: "2020-04-03", periodHours: minutes / 60, demandMw: ramp(48) });
});

test("numbered days set the length of a day", async () => {
  expect(await read("day,period,load\n1,1,5\n1,2,6\n2,1,7\n2,2,8")).toMatchObject({
    demandMw: [5, 6, 7, 8],
    settings: { periods: 2 },
  });
});

test("03/04/2020 needs its order, and a time at the end of its period says so", async () => {
  const text = "time,load\n03/04/2020 01:00,5\n03/04/2020 02:00,6";
  expect(await refusal(read(text))).toMatch(/row 2, column "time": "03\/04\/2020 01:00" is ambiguous.*dateOrder/);
  expect((await read(text, "dateOrder: day-first")).notes.join()).toMatch(/not at midnight.*timestamps: ending/);
  expect((await read(text, "dateOrder: day-first, timestamps: ending")).firstDate).toBe("2020-04-03");
  expect((await read(text, "dateOrder: month-first, timestamps: ending")).firstDate).toBe("2020-03-04");
});

const times = (date, ...clocks) => `time,load\n${clocks.map((clock) => `${date} ${clock},1`).join("\n")}`;

test.each([
  [
    times("2020-01-07", "00:00", "01:00", "04:00", "05:00"),
    /row 4.*gap of 2 periods between 2020-01-07 01:00 and 2020-01-07 04:00/,
  ],
  [times("2020-01-07", "00:00", "01:00", "01:00", "02:00"), /row 4.*01:00 is repeated from row 3. Keep/],
  [times("2020-03-22", "00:00", "01:00", "03:00", "04:00"), /gap of 1 period .* set timeZone/],
  [times("2020-03-29", "04:00", "05:00", "07:00", "08:00"), /gap of 1 period/],
  [times("2020-10-25", "00:00", "01:00", "02:00", "02:00", "02:00"), /repeated/],
  [times("2020-03-29", "00:00+01:00", "01:00+01:00", "04:00+02:00"), /row 4.*gap of 1 period/],
  [`${times("2021-02-27", "22:00", "23:00")}\n2021-03-01 00:00,1`, /gap of 24 periods/],
  [`date,hour,load\n${lines(23, (i) => `2024-03-10,${i < 14 ? i + 1 : i + 2},1`)}\n2024-03-11,1,1`, /gap of 1 period/],
  [`date,hour,load\n${lines(23, (i) => `2024-05-05,${i + 1},1`)}\n2024-05-06,1,1`, /gap of 1 period/],
  ["time,load\n2020-10-25 01:00,1\n2020-10-25 02:00,1\n2020-10-25 02:00,\n2020-10-25 03:00,1", /row 4.*is empty/],
  [times("2020-01-07", "00:00 XYT", "01:00 XYT"), /"XYT" is not a known time zone/],
  [
    times("2020-01-07", ...ramp(24).map((h) => `${(h + 1) % 24}:00`)),
    /row 25.*00:00 does not follow on from 2020-01-07 23:00/,
  ],
  [times("2020-01-07", "00:00", "00:10", "00:20"), /10 minutes apart/],
  ["time,load\n13/01/2020 00:00,1\n01/14/2020 00:00,1", /row 3.*day and month in the order of the dates before it/],
  ["period,load\n1,5\n2,5\n4,5", /gap of 1 period between period 2 and period 4/],
  ["load\n5\n5\n\n5", /row 5: follows an empty row/],
  ["time,load\n", /has no rows of data/],
])("a broken series is named (%#)", async (text, message) => expect(await refusal(read(text))).toMatch(message));

test("another series is matched to demand by its times", async () => {
  const demand = times("2020-01-07", "00:00Z", "01:00Z");
  const reserve = (from, count, step = 60, zone = "Z") =>
    read(demand, "", "reserve: r.csv", {
      "r.csv": `time,reserve\n${lines(count, (i) => `${at("2020-01-07", from + step * i)}${zone},${i}`)}`,
    });
  expect((await reserve(-180, 9)).reserveMw).toEqual([3, 4]);
  expect(await refusal(reserve(60, 2))).toMatch(/covers 2020-01-07 01:00 to .* but demand covers 2020-01-07 00:00 to/);
  expect(await refusal(reserve(0, 4, 30))).toMatch(/30 minutes apart, but the scenario's periods last 60/);
  expect((await reserve(0, 4, 60, "+01:00")).reserveMw).toEqual([1, 2]);
  expect(await refusal(reserve(0, 2, 60, ""))).toMatch(/d.csv gives its offset from UTC and r.csv does not.*timeZone/);
});

test("a day of numbered half-hours is not taken for two days of hours", async () => {
  const day = (name, count) => `date,period,${name}\n${lines(count, (i) => `2020-01-07,${i + 1},${i}`)}`;
  const reserve = (count, more = "") =>
    read(day("load", count), "", `reserve: r.csv\n${more}`, { "r.csv": day("reserve", 48) });
  expect(await refusal(reserve(24))).toMatch(/r.csv: has 48 periods on a date, but .* last 60 minutes/);
  expect((await reserve(48, "periodMinutes: 60")).reserveMw).toEqual(ramp(48));
});

test.each([
  ["hour,minute", ["0,30", "1,0"], 0.5],
  ["hour,minute", ["1,30", "1,60"], 0.5],
  ["hour", ["1", "2"], 1],
])("timestamps: ending holds for the columns %s with %j", async (headers, clocks, periodHours) => {
  const text = `date,${headers},load\n${lines(2, (i) => `2020-01-07,${clocks[i]},${i}`)}`;
  expect(await read(text, "timestamps: ending")).toMatchObject({
    firstDate: "2020-01-07",
    periodHours,
    demandMw: [0, 1],
  });
});
