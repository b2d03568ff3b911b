import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Catalogue, ListedRun } from "../../../src/feed/protocol.js";
import { Table, type Column } from "../charts/table.js";
import { request, runPath, useAction } from "../feed/request.js";
import { timeText } from "../format.js";
import { go, link } from "../route.js";
import { Card } from "./card.js";
import { strategyText } from "./heading.js";
import { Failure, Notice } from "./notice.js";

const COLUMNS: readonly Column<ListedRun>[] = [
  {
    heading: "Run",
    text: true,
    value: ({ id }) => id,
    cell: ({ id }) => (
      <a class="wrap" href={link(["run", id])}>
        {id === "~" ? "the served folder" : id}
      </a>
    ),
  },
  {
    heading: "Started",
    value: ({ startedAt }) => startedAt ?? null,
    cell: ({ startedAt }) => startedAt && <time dateTime={startedAt}>{timeText(startedAt)}</time>,
  },
  { heading: "Scenario", text: true, value: ({ scenario }) => scenario },
  { heading: "First date", value: ({ firstDate }) => firstDate ?? null },
  {
    heading: "Days",
    value: ({ days }) => days,
    cell: ({ done, days }) => (done === days ? days : `${done} of ${days}`),
  },
  { heading: "Rulebook", text: true, value: ({ rulebook }) => rulebook },
  { heading: "Pricing", text: true, value: ({ pricing }) => pricing },
  { heading: "Payment", text: true, value: ({ payment }) => payment },
  { heading: "Strategy", text: true, value: strategyText },
  { heading: "Seed", value: ({ seed }) => seed },
  {
    heading: "State",
    text: true,
    value: ({ state }) => state,
    cell: ({ state }) => <span class={`state ${state}`}>{state}</span>,
  },
];

export function RunList({ catalogue, refresh }: { catalogue: Catalogue; refresh(): void }): JSX.Element {
  const { runs, damaged } = catalogue;
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const [confirming, setConfirming] = useState(false);
  const { act, busy, error } = useAction();
  const picked = ticked.filter((id) => runs.some((run) => run.id === id));
  const toggle = (id: string): void => {
    setTicked((now) => (now.includes(id) ? now.filter((own) => own !== id) : [...now, id]));
    setConfirming(false);
  };
  const pick: Column<ListedRun> = {
    heading: "Pick",
    text: true,
    cell: ({ id }) => (
      <input type="checkbox" aria-label={`Pick ${id}`} checked={picked.includes(id)} onChange={() => toggle(id)} />
    ),
  };
  const remove = async (): Promise<void> => {
    setConfirming(false);
    for (const id of picked) {
      await request(runPath(id), undefined, { method: "DELETE" }).finally(refresh);
      toggle(id);
    }
  };
  const tools = runs.length > 0 && (
    <>
      <button disabled={picked.length !== 2} onClick={() => go(link(["pair", ...picked]))}>
        Show side by side
      </button>
      <button disabled={busy || picked.length === 0} onClick={() => setConfirming(true)}>
        Delete…
      </button>
    </>
  );
  return (
    <Card title="Runs" lead={runs.length > 1 && "Pick two to see them side by side, or any to delete."} tools={tools}>
      {confirming && (
        <Notice tone="warning">
          Delete {picked.join(", ")} from the disk? This cannot be undone.{" "}
          <button onClick={() => act(remove)}>Delete for good</button>{" "}
          <button onClick={() => setConfirming(false)}>Keep</button>
        </Notice>
      )}
      <Failure error={error} />
      {runs.length === 0 ? (
        <p class="note">None yet. Start one above, or store one in the served folder with uplift run --out.</p>
      ) : (
        <Table
          label="Runs"
          columns={[pick, ...COLUMNS]}
          rows={runs}
          order={{ heading: "Started", descending: true }}
          keyOf={({ id }) => id}
        />
      )}
      {damaged.map(({ error }) => (
        <Notice tone="warning">{error}</Notice>
      ))}
    </Card>
  );
}
