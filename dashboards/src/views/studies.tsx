import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Catalogue, Option, StudyInfo, StudyRequest } from "../../../src/feed/protocol.js";
import { request, useAction, useFetched } from "../feed/request.js";
import { Input, named, numberOrNone, Select, Ticks } from "../parts/fields.js";
import { Heading } from "../parts/heading.js";
import { Awaited, Failure } from "../parts/notice.js";
import { go, link } from "../route.js";
import { REFRESH_MS } from "./start.js";

type Kind = StudyInfo["kind"];

const WORDS = {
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

function StudyForm({ kind, catalogue }: { kind: Kind; catalogue: Catalogue }): JSX.Element {
  const stress = kind === "stress";
  const [form, setForm] = useState({
    scenario: catalogue.scenarios[0],
    days: stress ? "2" : "",
    start: "",
    bandMw: "",
    seeds: "",
    largest: "",
  });
  const [lists, setLists] = useState({
    pricing: ["marginal", "convex-hull"],
    payment: stress ? ["make-whole", "hull"] : ["make-whole", "lost-opportunity", "hull"],
    strategy: ["rational"],
    attacks: catalogue.attacks.map(({ name }) => name),
  });
  const { act, busy, error } = useAction();
  const set = (key: keyof typeof form) => (value: string) => setForm((now) => ({ ...now, [key]: value }));
  const ticks = (label: string, key: keyof typeof lists, options: readonly Option[]): JSX.Element => (
    <Ticks
      label={label}
      options={options}
      values={lists[key]}
      onChange={(values) => setLists({ ...lists, [key]: values })}
    />
  );
  const submit = (event: Event): void => {
    event.preventDefault();
    const { pricing, payment, strategy, attacks } = lists;
    const asked: StudyRequest = {
      ...{ kind, pricing, payment, scenario: form.scenario, start: form.start || undefined },
      days: numberOrNone(form.days),
      bandMw: numberOrNone(form.bandMw),
      ...(stress ? { attacks, largest: numberOrNone(form.largest) } : { strategy, seeds: numberOrNone(form.seeds) }),
    };
    act(async () => go(link(["study", (await request<{ id: string }>("studies", asked)).id])));
  };
  return (
    <form class="card form" onSubmit={submit} aria-label={WORDS[kind].title}>
      <div class="fields narrow">
        <Select
          label="Scenario"
          value={form.scenario}
          options={named(catalogue.scenarios)}
          onChange={set("scenario")}
        />
        <Input label="Days" min={1} placeholder="the scenario's own" value={form.days} onInput={set("days")} />
        <Input label="First date, if it has dates" type="date" value={form.start} onInput={set("start")} />
        <Input
          label="Tolerance band in MW"
          min={0}
          step="any"
          placeholder="the scenario's own"
          value={form.bandMw}
          onInput={set("bandMw")}
        />
        {stress ? (
          <Input
            label="Only the largest owners"
            min={1}
            placeholder="all"
            value={form.largest}
            onInput={set("largest")}
          />
        ) : (
          <Input label="Seeds" min={1} max={100} placeholder="1" value={form.seeds} onInput={set("seeds")} />
        )}
      </div>
      {ticks("Pricing rules", "pricing", catalogue.pricing)}
      {ticks("Payments", "payment", catalogue.payments)}
      {stress ? ticks("Attacks", "attacks", catalogue.attacks) : ticks("Strategies", "strategy", catalogue.strategies)}
      <div class="bar">
        <button class="primary" disabled={busy}>
          {busy ? "Starting…" : "Start"}
        </button>
      </div>
      <Failure error={error} />
    </form>
  );
}

export function StudiesView({ kind }: { kind: Kind }): JSX.Element {
  const catalogue = useFetched<Catalogue>("catalogue", REFRESH_MS);
  const { reply } = catalogue;
  const studies = reply?.studies.filter((study) => study.kind === kind) ?? [];
  return (
    <>
      <Heading title={WORDS[kind].title} />
      <p class="story">{WORDS[kind].lead}</p>
      {(!reply || catalogue.error) && <Awaited fetched={catalogue} what="scenarios and studies" />}
      {reply && <StudyForm kind={kind} catalogue={reply} />}
      {reply && (
        <section class="card form">
          <h2>{WORDS[kind].stored}</h2>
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
        </section>
      )}
    </>
  );
}
