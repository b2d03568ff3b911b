import type { ProfitCurves, ProfitPoint, RunMessage } from "../../../src/feed/protocol.js";
import type { Figure } from "../charts/figure.js";
import { liftOption, type Lift, type Lifted } from "../charts/lift.js";
import { capital, moneyUnit, periodName, rounded } from "../format.js";

type Placed = ProfitPoint & { readonly x: number; readonly label: string };

const feasible = (points: readonly Placed[]): Lifted[] =>
  points.flatMap(({ x, label, before, after }) =>
    before === null || after === null ? [] : [{ x, label, before, after }],
  );

function figure(
  run: RunMessage,
  curves: ProfitCurves,
  title: string,
  all: readonly Placed[],
  lift: Omit<Lift, "hue" | "best">,
): Figure {
  const hue = curves.amendment ? "amendment" : curves.payment === "none" ? "muted" : "uplift";
  const mark = lift.curve.length > 0 ? "line" : "dot";
  return {
    title,
    unit: `the day's profit in ${moneyUnit(run)}, at offered cost${curves.transfer ? ", with transfers" : ""}`,
    height: 270,
    legend: [
      { name: "Before", colour: "muted", mark },
      ...(curves.payment === "none" ? [] : [{ name: `After ${curves.payment}`, colour: hue, mark } as const]),
      { name: `Its best before: ${rounded(curves.maxProfit)}`, colour: "text", mark: "dashed" },
    ],
    rows: () => [
      ["Schedule", lift.xAxis.name, "Profit before", `Profit after ${curves.payment}`, "Limit broken"],
      ...all.map(({ label, x, before, after, breaks }) => [label, x, before, after, breaks ?? ""]),
    ],
    option: () => liftOption({ ...lift, hue, best: curves.maxProfit }),
  };
}

export function pathFigure(run: RunMessage, curves: ProfitCurves): Figure {
  const all = curves.path.points.map((point) => ({ ...point, x: 100 * point.share, label: capital(point.label) }));
  const points = feasible(all);
  const straight = curves.path.kind === "line";
  const ticks = new Map([0, 25, 50, 75, 100].map((x) => [x, String(x)]));
  return figure(run, curves, "From the dispatch to its preferred schedule", all, {
    curve: straight ? points : [],
    lone: straight ? [] : points,
    dispatch: points[0],
    preferred: points.length > 1 ? points.at(-1) : undefined,
    forbidden: [],
    xAxis: { name: "% of the way", from: 0, to: 100, ticks },
  });
}

export function outputFigure(run: RunMessage, curves: ProfitCurves): Figure {
  const name = periodName(run.periodHours);
  const { period, fromMw, toMw, points, infeasible, off, dispatch } = curves.output;
  const running = points.map((point) => ({ ...point, x: point.mw, label: `${+point.mw.toFixed(3)} MW` }));
  const stopped = off ? [{ ...off, x: 0, label: `Off in this ${name}` }] : [];
  const curve = feasible(running);
  return figure(run, curves, `Along its output in ${name} ${period}`, [...stopped, ...running], {
    curve: curve.length > 1 ? curve : [],
    lone: [...feasible(stopped), ...(curve.length > 1 ? [] : curve)],
    dispatch: feasible([{ ...dispatch, x: dispatch.mw, label: "Dispatch" }])[0],
    forbidden: infeasible.map(({ fromMw, toMw }) => ({ from: fromMw, to: toMw })),
    xAxis: { name: "Output in MW", from: fromMw, to: toMw },
  });
}
