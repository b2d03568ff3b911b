import { createContext } from "preact";
import { colour } from "../theme.js";
import { init } from "./echarts.js";
import type { Cell, Figure } from "./figure.js";

function field(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  // A spreadsheet would run text that begins like a formula.
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const csvText = (rows: readonly (readonly Cell[])[]): string =>
  rows.map((row) => `${row.map(field).join(",")}\n`).join("");

/** What the charts and tables below are of, such as a run and its day. It begins the name of each file saved from them. */
export const Subject = createContext("");

function save(title: string, extension: string, href: string): void {
  const words = title.toLowerCase().match(/[\p{L}\d]+/gu) ?? ["chart"];
  Object.assign(document.createElement("a"), { href, download: `${words.join("-")}.${extension}` }).click();
}

export function saveCsv(title: string, rows: readonly (readonly Cell[])[]): void {
  const href = URL.createObjectURL(new Blob([csvText(rows)], { type: "text/csv" }));
  save(title, "csv", href);
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Draws the figure afresh at a slide's width, with the title, unit and legend that the page shows around it. */
export function saveImage(subject: string, figure: Figure): void {
  const width = 1000;
  const top = 96 + 22 * Math.floor(figure.legend.length / 7);
  const height = top + Math.max(figure.height ?? 0, 380);
  const chart = init(document.createElement("div"), null, { width, height });
  const option = figure.option(width, height, top);
  const keys = figure.legend.map((entry, k) => ({
    type: entry.mark === "line" || entry.mark === "dashed" ? "line" : "scatter",
    // Apart from the figure's own series, whose colours may be gradients or come from a map.
    name: `${entry.name} `,
    id: `legend ${k}`,
    data: [],
    symbol: { box: "rect", dot: "circle", line: "none", dashed: "none" }[entry.mark],
    color: colour(entry.colour),
    itemStyle: { opacity: 1 },
    lineStyle: { type: entry.mark === "dashed" ? "dashed" : "solid" },
  }));
  const grid = option.grid as { top: number; right: number };
  chart.setOption({
    xAxis: { show: false },
    yAxis: { show: false },
    ...option,
    backgroundColor: colour("surface"),
    title: {
      text: figure.title,
      subtext: `${subject}: ${figure.unit}`,
      left: 16,
      top: 12,
      textStyle: { color: colour("text") },
      subtextStyle: { color: colour("muted") },
    },
    legend: {
      data: keys.map(({ name, type }) => ({ name, itemStyle: { opacity: type === "line" ? 0 : 1 } })),
      left: 16,
      top: 64,
      textStyle: { color: colour("text") },
    },
    grid: { ...grid, top: top + grid.top, left: 20, right: grid.right + 16, bottom: 20 },
    series: [...(option.series as object[]), ...keys],
  });
  save(`${subject} ${figure.title}`, "png", chart.getDataURL({ pixelRatio: 2 }));
  chart.dispose();
}
