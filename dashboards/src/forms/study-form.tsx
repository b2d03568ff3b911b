import type { JSX } from "preact";
import type { Catalogue, StudyInfo, StudyRequest } from "../../../src/feed/protocol.js";
import { request } from "../feed/request.js";
import { go, link } from "../route.js";
import { Input, numberOrNone, Select, Ticks } from "./fields.js";
import { Form, useValues } from "./form.js";
import { useMarketFields } from "./market-fields.js";

interface StudyFormProps {
  readonly kind: StudyInfo["kind"];
  readonly title: string;
  readonly catalogue: Catalogue;
  readonly query: URLSearchParams;
}

function firstDesigns({ kind, catalogue }: StudyFormProps): Catalogue["reviewed"] {
  const payment = kind === "stress" ? ["make-whole", "hull"] : ["make-whole", "lost-opportunity", "hull"];
  return kind === "review" ? catalogue.reviewed : { pricing: ["marginal", "convex-hull"], payment };
}

export function StudyForm(props: StudyFormProps): JSX.Element {
  const { kind, title, catalogue, query } = props;
  const market = useMarketFields(catalogue, query, kind);
  const [form, field] = useValues({
    ...firstDesigns(props),
    strategy: ["rational"],
    attacks: catalogue.attacks.map(({ name }) => name),
    seeds: "",
    dispatches: "",
    largest: "",
    stress: "yes",
  });
  const submit = async (): Promise<void> => {
    const { pricing, payment, strategy, attacks } = form;
    const own = {
      compare: { strategy, seeds: numberOrNone(form.seeds) },
      stress: { attacks, largest: numberOrNone(form.largest) },
      review: { stress: form.stress === "yes" },
    }[kind];
    const dispatches = numberOrNone(form.dispatches);
    const asked: StudyRequest = { kind, pricing, payment, dispatches, ...market.asked, ...own };
    go(link(["study", (await request<{ id: string }>("studies", asked)).id]));
  };
  const buttons = (busy: boolean): JSX.Element => (
    <button class="primary" disabled={busy}>
      {busy ? "Starting…" : "Start"}
    </button>
  );
  return (
    <Form label={title} submit={submit} buttons={buttons}>
      <div class="fields narrow">
        {market.data}
        <Input
          label="Dispatches"
          min={1}
          placeholder={kind === "review" ? "3" : "1"}
          hint="Near-optimal ones, which give each figure its range."
          {...field("dispatches")}
        />
        {kind === "compare" && <Input label="Seeds" min={1} max={100} placeholder="1" {...field("seeds")} />}
        {kind === "stress" && <Input label="Only the largest owners" min={1} placeholder="all" {...field("largest")} />}
        {kind === "review" && (
          <Select
            label="Search for gaming"
            options={[
              ["yes", "yes"],
              ["no", "no, which is quicker"],
            ]}
            {...field("stress")}
          />
        )}
      </div>
      <Ticks label="Pricing rules" options={catalogue.pricing} {...field("pricing")} />
      <Ticks label="Payments" options={catalogue.payments} {...field("payment")} />
      {kind === "stress" && <Ticks label="Attacks" options={catalogue.attacks} {...field("attacks")} />}
      {kind === "compare" && <Ticks label="Strategies" options={catalogue.strategies} {...field("strategy")} />}
      {market.rules}
    </Form>
  );
}
