import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Catalogue, Option, RunRequest } from "../../../src/feed/protocol.js";
import { request, useAction } from "../feed/request.js";
import { go, link } from "../route.js";
import { Input, named, numberOrNone, Select } from "./fields.js";
import { Failure } from "./notice.js";

const OWN = "the scenario's own";

export function RunForm({ catalogue }: { catalogue: Catalogue }): JSX.Element {
  const [form, setForm] = useState({
    scenario: catalogue.scenarios[0],
    pricing: "convex-hull",
    payment: "hull",
    strategy: "rational",
    seed: "",
    days: "",
    start: "",
  });
  const { act, busy, error } = useAction();
  const set = (key: keyof typeof form) => (value: string) => setForm((now) => ({ ...now, [key]: value }));
  const choice = (label: string, key: keyof typeof form, options: readonly Option[]): JSX.Element => (
    <Select
      label={label}
      value={form[key]}
      options={[...named(options.map(({ name }) => name)), ["", OWN]]}
      hint={options.find(({ name }) => name === form[key])?.summary}
      onChange={set(key)}
    />
  );
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const asked: RunRequest = {
      ...Object.fromEntries(Object.entries(form).filter(([, value]) => value !== "")),
      seed: numberOrNone(form.seed),
      days: numberOrNone(form.days),
      paused: event.submitter?.getAttribute("name") === "paused",
    };
    act(async () => go(link(["run", (await request<{ id: string }>("runs", asked)).id])));
  };
  return (
    <form class="card form" onSubmit={submit} aria-label="Start a run">
      <h2>Start a run</h2>
      <div class="fields">
        <Select
          label="Scenario"
          value={form.scenario}
          options={named(catalogue.scenarios)}
          onChange={set("scenario")}
        />
        {choice("Pricing rule", "pricing", catalogue.pricing)}
        {choice("Payment", "payment", catalogue.payments)}
        {choice("Strategy", "strategy", catalogue.strategies)}
        <Input label="Seed" min={0} placeholder={OWN} value={form.seed} onInput={set("seed")} />
        <Input label="Days" min={1} placeholder={OWN} value={form.days} onInput={set("days")} />
        <Input label="First date, if the data has dates" type="date" value={form.start} onInput={set("start")} />
      </div>
      <div class="bar">
        <button class="primary" disabled={busy}>
          {busy ? "Starting…" : "Run"}
        </button>
        <button name="paused" disabled={busy}>
          Start paused
        </button>
        <span class="note">
          {catalogue.keeps
            ? "Runs are kept in the served folder."
            : "Runs last until the server stops. To keep them, use uplift serve with a folder."}
        </span>
      </div>
      <Failure error={error} />
    </form>
  );
}
