// Who deviated, and who is paid.
import type { DayMessage, RunMessage, UnitBrief } from "../../../src/feed/protocol.js";
import { base, categoryAxis, tooltip, valueAxis, type Tip } from "../charts/echarts.js";
import type { Figure } from "../charts/figure.js";
import { tickInterval } from "../charts/series-figure.js";
import { label } from "../feed/measures.js";
import { moneyUnit, rounded, sum } from "../format.js";
import { unitLink } from "../route.js";
import { colour } from "../theme.js";
import { dayName, type Span } from "./timeline.js";

type Sums = { unit: string } & Record<
  "lostOpportunity" | "uplift" | "amendment" | "deviated" | "worstDay" | "worst",
  number
>;

/** Each unit's figures over the days. `deviated` counts days. */
function unitSums(days: readonly DayMessage[]): Sums[] {
  const all = new Map<string, Sums>();
  for (const { day, units } of days) {
    for (const { unit, lostOpportunity, uplift, amendment, deviated } of units) {
      const sums = all.get(unit) ?? {
        unit,
        lostOpportunity: 0,
        uplift: 0,
        amendment: 0,
        deviated: 0,
        worstDay: day,
        worst: 0,
      };
      sums.lostOpportunity += lostOpportunity;
      sums.uplift += uplift;
      sums.amendment += amendment;
      sums.deviated += Number(deviated);
      if (lostOpportunity > sums.worst) Object.assign(sums, { worstDay: day, worst: lostOpportunity });
      all.set(unit, sums);
    }
  }
  return [...all.values()];
}

const OUTCOMES = [
  { name: "Deviated", colour: "deviation", mark: "box" },
  { name: "Followed, with uplift", colour: "uplift", mark: "box" },
  { name: "Followed, with an amendment", colour: "amendment", mark: "box" },
  { name: "Followed, with no side payment", colour: "pale", mark: "box" },
  { name: "Missed by control error", colour: "purple", mark: "box" },
] as const;

function outcome({ deviated, miss, uplift, amendment }: UnitBrief): number {
  return miss ? 4 : deviated ? 0 : uplift > amendment ? 1 : amendment > 0 ? 2 : 3;
}

/** The gap cannot be divided among units. */
const GAP = "Clearing gap, all units";

const moneyLines = (
  unit: Pick<UnitBrief, "lostOpportunity" | "uplift" | "amendment">,
  gapCost: number,
): Tip["lines"] => [
  { name: label("lostOpportunity"), colour: "lost", value: rounded(unit.lostOpportunity) },
  { name: GAP, colour: "text", value: rounded(gapCost) },
  { name: label("upliftPaid"), colour: "uplift", value: rounded(unit.uplift) },
  { name: label("amendmentPaid"), colour: "amendment", value: rounded(unit.amendment) },
];

const nameAxis = (names: readonly string[], width: number): object => ({
  ...categoryAxis(names, undefined, { interval: 0, width: width < 450 ? 84 : 130, overflow: "truncate" }),
  inverse: true,
  axisLine: { show: false },
});

/** The `most` units that deviated most, and then that lost most, on the days of `rankedOn`. Its table has them all. */
export function mapFigure(
  run: RunMessage,
  days: readonly DayMessage[],
  { from, to }: Span,
  most: number,
  rankedOn: readonly (readonly DayMessage[])[] = [days],
): Figure {
  const spanned = days.slice(from - 1, to);
  const ranked = unitSums(rankedOn.flatMap((own) => own.slice(from - 1, to))).sort(
    (a, b) => b.deviated - a.deviated || b.lostOpportunity - a.lostOpportunity,
  );
  const names = ranked.slice(0, most).map(({ unit }) => unit);
  const rowOf = new Map(ranked.slice(0, most).map(({ unit }, row) => [unit, row]));
  const cells = spanned.flatMap((day) =>
    day.units.filter(({ unit }) => rowOf.has(unit)).map((brief) => ({ day, brief })),
  );
  const ticks = Array.from({ length: to - from + 1 }, (_, k) => String(from + k));
  const shown = ranked.length > most ? `the top ${most} of ${ranked.length} units` : "each unit";
  return {
    title: "Who deviated",
    unit: `${shown} with something at stake, by day`,
    height: Math.max(220, 56 + 18 * names.length),
    described: `Its rows are ${names.join(", ")}.`,
    legend: cells.some(({ brief }) => brief.miss) ? OUTCOMES : OUTCOMES.slice(0, -1),
    rows: () => [
      ["Unit", "Day", "Outcome", label("lostOpportunity"), label("upliftPaid"), label("amendmentPaid"), GAP],
      ...spanned.flatMap(({ day, units, breakdown: { gapCost } }) =>
        units.map((b) => [b.unit, day, OUTCOMES[outcome(b)].name, b.lostOpportunity, b.uplift, b.amendment, gapCost]),
      ),
    ],
    linkAt: (x, y) =>
      from + x <= days.length && run.units.some(({ name }) => name === names[y])
        ? unitLink(run.id, from + x, names[y])
        : undefined,
    option: (width) => ({
      ...base(),
      xAxis: categoryAxis(ticks, "Day", { interval: tickInterval(ticks, width - 80) }),
      yAxis: nameAxis(names, width),
      visualMap: {
        type: "piecewise",
        show: false,
        seriesIndex: 0,
        pieces: OUTCOMES.map((entry, value) => ({ value, color: colour(entry.colour) })),
      },
      tooltip: tooltip("item", ({ dataIndex }) => {
        const { day, brief } = cells[dataIndex];
        const heading = `${brief.unit} · ${dayName(day)} · ${OUTCOMES[outcome(brief)].name}`;
        return { heading, lines: moneyLines(brief, day.breakdown.gapCost) };
      }),
      series: [
        {
          type: "heatmap",
          progressive: 0,
          data: cells.map(({ day, brief }) => [day.day - from, rowOf.get(brief.unit), outcome(brief)]),
          itemStyle: { borderColor: colour("surface"), borderWidth: width / ticks.length > 8 ? 2 : 0, borderRadius: 3 },
        },
      ],
    }),
  };
}

/** The `most` units with the largest side payments. Its table has them all. */
export function rankingFigure(run: RunMessage, days: readonly DayMessage[], { from, to }: Span, most: number): Figure {
  const paid = ({ uplift, amendment }: Sums): number => uplift + amendment;
  const owners = new Map(run.units.map(({ name, owner }) => [name, owner]));
  const spanned = days.slice(from - 1, to);
  const gapCost = sum(spanned.map(({ breakdown }) => breakdown.gapCost));
  const ranked = unitSums(spanned)
    .filter((sums) => paid(sums) !== 0)
    .sort((a, b) => paid(b) - paid(a))
    .map((sums) => ({ ...sums, name: sums.unit, owner: owners.get(sums.unit)! }));
  const top = ranked.slice(0, most);
  const names = top.map(({ name }) => name);
  const kinds = [
    { name: label("upliftPaid"), colour: "uplift", mark: "box" },
    { name: label("amendmentPaid"), colour: "amendment", mark: "box" },
  ] as const;
  return {
    title: "Who is paid",
    unit: `${moneyUnit(run)}, sum of the days shown${ranked.length > most ? `, the top ${most} of ${ranked.length} units` : ""}`,
    height: Math.max(220, 56 + 18 * top.length),
    legend: kinds,
    rows: () => [
      ["Unit", "Owner", label("upliftPaid"), label("amendmentPaid"), label("lostOpportunity"), GAP],
      ...ranked.map((unit) => [unit.name, unit.owner, unit.uplift, unit.amendment, unit.lostOpportunity, gapCost]),
    ],
    linkAt: (_, y) => top[y] && unitLink(run.id, top[y].worstDay, top[y].name),
    option: (width) => ({
      ...base(),
      xAxis: valueAxis(),
      yAxis: nameAxis(names, width),
      tooltip: tooltip("axis", ({ dataIndex }) => {
        const { name, owner } = top[dataIndex];
        return { heading: name === owner ? name : `${name} · ${owner}`, lines: moneyLines(top[dataIndex], gapCost) };
      }),
      series: kinds.map((kind) => ({
        type: "bar",
        stack: "paid",
        barMaxWidth: 16,
        color: colour(kind.colour),
        data: top.map((unit) => unit[kind.colour]),
      })),
    }),
  };
}
