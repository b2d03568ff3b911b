import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { rounded } from "../format.js";
import { go } from "../route.js";
import { useTheme } from "../theme.js";
import { saveCsv, saveImage } from "./download.js";
import { init } from "./echarts.js";
import type { Figure, LegendEntry } from "./figure.js";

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
          if (!made.containPixel("grid", [offsetX, offsetY])) return undefined;
          const [x, y] = made.convertFromPixel("grid", [offsetX, offsetY]);
          return latest.current.linkAt?.(x, y);
        };
        made.getZr().on("mousemove", (event) => made.getZr().setCursorStyle(linkAt(event) ? "pointer" : "default"));
        made.getZr().on("click", (event) => {
          const address = linkAt(event);
          if (address) go(address);
        });
      }
      chart.current.resize();
      chart.current.setOption(figure.option(width, height), { notMerge: true });
    };
    if (near) return draw();
    // It is still drawn once things are quiet, for printing.
    const timer = setTimeout(draw, 1000);
    return () => clearTimeout(timer);
  }, [figure, theme, width, height, near]);

  const label = `${figure.title}, in ${figure.unit}. The Table button gives its numbers.`;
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
  const kind = (column: number): string => (typeof rows[0]?.[column] === "string" ? "text" : "");
  return (
    <div class="scroll" style={{ height: `${figure.height ?? 220}px` }} tabIndex={0}>
      <table aria-label={figure.title}>
        <thead>
          <tr>
            {headings.map((heading, k) => (
              <th class={kind(k)}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_ROWS).map((row) => (
            <tr>
              {row.map((cell, k) => (
                <td class={kind(k)}>{typeof cell === "number" ? rounded(cell) : cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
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
  return (
    <figure class="card" aria-label={figure.title}>
      <figcaption>
        <h3>{figure.title}</h3>
        <div class="tools">
          <button aria-pressed={asTable} onClick={() => setAsTable(!asTable)}>
            Table
          </button>
          <button onClick={() => saveCsv(figure.title, figure.rows())}>CSV</button>
          <button onClick={() => saveImage(figure)}>Image</button>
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
