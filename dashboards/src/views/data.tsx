import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Catalogue, ScenarioCheck, ScenarioProblem } from "../../../src/feed/protocol.js";
import { Table, type Column } from "../charts/table.js";
import { useFetched } from "../feed/request.js";
import { capital, plural } from "../format.js";
import { RunForm } from "../forms/run-form.js";
import { UploadForm } from "../forms/upload-form.js";
import { Card } from "../parts/card.js";
import { Facts } from "../parts/facts.js";
import { Heading } from "../parts/heading.js";
import { Awaited, Notice } from "../parts/notice.js";
import { link } from "../route.js";
import { REFRESH_MS } from "./start.js";

const PROBLEM_COLUMNS: readonly Column<ScenarioProblem>[] = [
  { heading: "File", text: true, value: ({ file }) => file ?? "" },
  { heading: "Where", text: true, cell: ({ place }) => <span class="wrap">{place}</span> },
  { heading: "Problem", text: true, cell: ({ message }) => <span class="wrap long">{capital(message)}</span> },
  { heading: "What to do", text: true, cell: ({ remedy }) => <span class="wrap long">{remedy}</span> },
];

function Checked({ check, catalogue }: { check: ScenarioCheck; catalogue: Catalogue }): JSX.Element {
  const { scenario, problems, warnings, facts } = check;
  if (scenario === undefined) {
    return (
      <Card title={plural(problems.length, "problem")} lead="Nothing was kept. Correct the files, and drop them again.">
        <Table label="Problems" columns={PROBLEM_COLUMNS} rows={problems} tall />
      </Card>
    );
  }
  const kept = catalogue.keeps ? "in the served folder" : "until the server stops";
  return (
    <>
      <Card
        title="What was understood"
        lead={`Kept ${kept}, as ${scenario}.`}
        tools={
          <a class="button" href={link(["review"], { scenario })}>
            Review designs on it
          </a>
        }
      >
        <Facts words facts={facts} />
        {warnings.length > 0 && <Notice tone="warning">{warnings.join("\n")}</Notice>}
      </Card>
      <RunForm key={scenario} catalogue={catalogue} query={new URLSearchParams({ scenario })} />
    </>
  );
}

export function DataView(): JSX.Element {
  const catalogue = useFetched<Catalogue>("catalogue", REFRESH_MS);
  const [check, setCheck] = useState<ScenarioCheck>();
  const { reply } = catalogue;
  return (
    <>
      <Heading title="Your own market" />
      <p class="story">
        The fleet needs a row for each unit, with at least a name, a capacity and a cost. The load needs a row for each
        period. You see what was understood before anything is run.
      </p>
      {(!reply || catalogue.error) && <Awaited fetched={catalogue} what="the form" />}
      {reply && <UploadForm uploads={reply.uploads} onChecked={setCheck} />}
      {reply && check && <Checked check={check} catalogue={reply} />}
    </>
  );
}
