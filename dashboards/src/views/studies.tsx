import type { JSX } from "preact";
import type { Catalogue, StudyInfo } from "../../../src/feed/protocol.js";
import { useFetched } from "../feed/request.js";
import { StudyForm } from "../forms/study-form.js";
import { Card } from "../parts/card.js";
import { Heading } from "../parts/heading.js";
import { Awaited } from "../parts/notice.js";
import { link } from "../route.js";
import { REFRESH_MS } from "./start.js";

const WORDS = {
  review: {
    title: "Which design should this market choose?",
    lead: "A review sets each design against marginal prices with make-whole: what consumers pay, whether following pays, and whether it can be gamed. It ends in a brief that you can hand on.",
    stored: "Reviews",
  },
  compare: {
    title: "Compare designs",
    lead: "Run each pricing rule with each payment on the same days. See what consumers pay, and who stops following.",
    stored: "Comparisons",
  },
  stress: {
    title: "Stress-test designs",
    lead: "Each owner in turn tries to game each design while the others tell the truth. The search clears the market many times, so begin with few days.",
    stored: "Stress tests",
  },
};

export function StudiesView({ kind, query }: { kind: StudyInfo["kind"]; query: URLSearchParams }): JSX.Element {
  const catalogue = useFetched<Catalogue>("catalogue", REFRESH_MS);
  const { reply } = catalogue;
  const studies = reply?.studies.filter((study) => study.kind === kind) ?? [];
  const { title, lead, stored } = WORDS[kind];
  return (
    <>
      <Heading title={title} />
      <p class="story">{lead}</p>
      {(!reply || catalogue.error) && <Awaited fetched={catalogue} what="scenarios and studies" />}
      {reply && <StudyForm kind={kind} title={title} catalogue={reply} query={query} />}
      {reply && (
        <Card title={stored}>
          {studies.length === 0 && (
            <p class="note">None yet. Start one above, or store one in the served folder with uplift {kind} --out.</p>
          )}
          {studies.map(({ id, title, state }) => (
            <p key={id} class="bar">
              <a href={link(["study", id])}>{id === "~" ? "the served folder" : id}</a>
              <span>{title}</span>
              <span class={`state ${state}`}>{state}</span>
            </p>
          ))}
        </Card>
      )}
    </>
  );
}
