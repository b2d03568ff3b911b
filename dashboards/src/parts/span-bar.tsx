import type { JSX } from "preact";
import type { RunMessage } from "../../../src/feed/protocol.js";
import { ZOOMS, type Span } from "../figures/timeline.js";
import { periodName } from "../format.js";
import { counted, setQuery } from "../route.js";
import { Input, Pills } from "../forms/fields.js";

/** A run that is going shows room for its days to come, but never so much that its first days vanish. */
const ROOM_AHEAD = 31;

export function spanOf(query: URLSearchParams, run: RunMessage, done: number, growing: boolean): Span {
  const end = growing ? Math.min(run.days, (Math.floor(done / ROOM_AHEAD) + 1) * ROOM_AHEAD) : Math.max(1, done);
  const from = Math.min(counted(query.get("from")) ?? 1, end);
  const to = Math.max(from, Math.min(counted(query.get("to")) ?? end, end));
  return { from, to, zoom: ZOOMS.find((zoom) => zoom === query.get("zoom")) ?? "auto" };
}

export function SpanBar({ run, span, query }: { run: RunMessage; span: Span; query: URLSearchParams }): JSX.Element {
  const day = (label: string, key: "from" | "to"): JSX.Element => (
    <Input
      label={label}
      min={1}
      max={run.days}
      value={query.get(key) ?? ""}
      placeholder={String(span[key])}
      onChange={(text) => setQuery({ [key]: text || undefined })}
    />
  );
  return (
    <div class="bar">
      {day("From day", "from")}
      {day("To day", "to")}
      <Pills
        label="Zoom"
        value={span.zoom}
        options={ZOOMS.map((zoom) => [zoom, zoom === "period" ? periodName(run.periodHours) : zoom])}
        onChange={(zoom) => setQuery({ zoom: zoom === "auto" ? undefined : zoom })}
      />
    </div>
  );
}
