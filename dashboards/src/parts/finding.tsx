import type { JSX } from "preact";
import type { DayDetail, ReplayedFinding, RunMessage } from "../../../src/feed/protocol.js";
import { request, runPath, useAction, useFetched } from "../feed/request.js";
import { exact } from "../format.js";
import { go, link } from "../route.js";
import { Card } from "./card.js";
import { Facts } from "./facts.js";
import { Failure } from "./notice.js";

/** The stress finding that a run replays. Its profit is read from the run itself, once that has all its days. */
export function Finding(props: { run: RunMessage; finding: ReplayedFinding; done: number }): JSX.Element {
  const { run, finding, done } = props;
  const { study, owner, attack, description, truthfulProfit, gain, status } = finding;
  const last = useFetched<DayDetail>(done < run.days ? undefined : runPath(run.id, "days", run.days));
  const profit = last.reply?.ownerProfits[owner];
  const { act, busy, error } = useAction();
  const beside = async (): Promise<void> => {
    const { id } = await request<{ id: string }>("runs", { like: run.id, truthful: true });
    go(link(["pair", id, run.id]));
  };
  const tools = (
    <>
      <a class="button" href={link(["study", study])}>
        Back to the stress test
      </a>
      <button disabled={busy} onClick={() => act(beside)}>
        Show beside the truthful run
      </button>
    </>
  );
  return (
    <Card title="A stress finding" tools={tools}>
      <p>
        <b>{owner}</b> plays <b>{attack}</b> while the others tell the truth. {description}
      </p>
      <Facts
        facts={[
          ["Its profit in this run", profit === undefined ? "to come" : exact(profit)],
          ["Its profit in the truthful run", exact(truthfulProfit)],
          [`Gain that the search found (${status})`, exact(gain)],
        ]}
      />
      <Failure error={error} />
    </Card>
  );
}
