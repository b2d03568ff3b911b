import type { ComponentChildren, JSX } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { rounded } from "../format.js";
import { go } from "../route.js";
import { useTheme } from "../theme.js";
import { saveCsv, saveImage, Subject } from "./download.js";
import { init } from "./echarts.js";
import type { Cell, Figure, LegendEntry } from "./figure.js";
import { Table, type Column } from "./table.js";

const MOST_ROWS = 2000;

function Drawing({ figure }: { figure: Figure }): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const chart = useRef<ReturnType<typeof init>>(undefined);
  const latest = useRef(figure);
  latest.current = figure;
  const theme = useTheme();
  // A chart that is out of sight is not drawn, so a long page opens as fast as its first screen.
  const [[width, height], setSize] = useState([0, 0]);
  const [near, setNear] = useState(false);

  useEffect(() => {
    const element = box.current!;
    const resized = new ResizeObserver(() => setSize([element.clientWidth, element.clientHeight]));
    const scrolled = new IntersectionObserver((seen) => setNear(seen.at(-1)!.isIntersecting), { rootMargin: "300px" });
    resized.observe(element);
    scrolled.observe(element);
    return () => {
      resized.disconnect();
      scrolled.disconnect();
      chart.current?.dispose();
    };
  }, []);

  useEffect(() => {
    if (width === 0) return;
    const draw = (): void => {
      if (!chart.current) {
        const made = (chart.current = init(box.current));
        const linkAt = ({ offsetX, offsetY }: { offsetX: number; offsetY: number }): string | undefined => {
          if (!latest.current.linkAt || !made.containPixel("grid", [offsetX, offsetY])) return undefined;
          const [x, y] = made.convertFromPixel("grid", [offsetX, offsetY]);
          return latest.current.linkAt(x, y);
        };
        made.on("click", ({ dataType, dataIndex }) => void (dataType === "node" && latest.current.onNode?.(dataIndex)));
        made.getZr().on("mousemove", (event) => {
          if (latest.current.linkAt) made.getZr().setCursorStyle(linkAt(event) ? "pointer" : "default");
        });
        made.getZr().on("click", (event) => {
          const address = linkAt(event);
          if (address) go(address);
        });
      }
      if (chart.current.getWidth() !== width || chart.current.getHeight() !== height) chart.current.resize();
      chart.current.setOption(figure.option(width, height), { notMerge: !figure.merges });
    };
    if (near) return draw();
    // It is still drawn once things are quiet, for printing.
    const timer = setTimeout(draw, 1000);
    return () => clearTimeout(timer);
  }, [figure, theme, width, height, near]);

  const label = `${figure.title}, in ${figure.unit}. ${figure.described ?? ""} The Table button gives its numbers.`;
  return (
    <div
      ref={box}
      class="drawing"
      data-remark={figure.remark}
      style={{ minHeight: `${figure.height ?? 220}px` }}
      role="img"
      aria-label={label}
    />
  );
}

function Numbers({ figure }: { figure: Figure }): JSX.Element {
  const [headings, ...rows] = figure.rows();
  const columns = headings.map((heading, k): Column<Cell[]> => ({
    heading: String(heading),
    text: typeof rows[0]?.[k] === "string",
    value: (row) => row[k],
  }));
  return (
    <div class="numbers" style={{ height: `${figure.height ?? 220}px` }}>
      <Table label={figure.title} columns={columns} rows={rows.slice(0, MOST_ROWS)} />
      {rows.length > MOST_ROWS && <p class="note">The CSV has all {rounded(rows.length)} rows.</p>}
    </div>
  );
}

export function Swatch({ colour, mark = "box" }: { colour: string; mark?: LegendEntry["mark"] }): JSX.Element {
  return <i class={`swatch ${mark}`} style={{ color: `var(--${colour})` }} />;
}

interface ChartProps {
  readonly figure: Figure;
  /** Shown in place of the drawing. */
  readonly empty?: string | false;
  readonly children?: ComponentChildren;
}

export function Chart({ figure, empty, children }: ChartProps): JSX.Element {
  const [asTable, setAsTable] = useState(false);
  const subject = useContext(Subject);
  return (
    <figure class="card" aria-label={figure.title}>
      <figcaption>
        <h3>{figure.title}</h3>
        <div class="tools">
          <button aria-pressed={asTable} onClick={() => setAsTable(!asTable)}>
            Table
          </button>
          <button onClick={() => saveCsv(`${subject} ${figure.title}`, figure.rows())}>CSV</button>
          <button onClick={() => saveImage(subject, figure)}>Image</button>
        </div>
        <p class="unit">{figure.unit}</p>
      </figcaption>
      {!empty && (
        <ul class="legend">
          {figure.legend.map((entry) => (
            <li>
              <Swatch {...entry} />
              {entry.name}
            </li>
          ))}
        </ul>
      )}
      {asTable ? <Numbers figure={figure} /> : empty ? <p class="empty">{empty}</p> : <Drawing figure={figure} />}
      {children}
    </figure>
  );
}
