import type { JSX } from "preact";
import type { Catalogue, Option, RunRequest } from "../../../src/feed/protocol.js";
import { request } from "../feed/request.js";
import { go, link } from "../route.js";
import { Input, named, numberOrNone, Select } from "./fields.js";
import { Form, useValues } from "./form.js";
import { OWN, useMarketFields } from "./market-fields.js";

export function RunForm({ catalogue, query }: { catalogue: Catalogue; query: URLSearchParams }): JSX.Element {
  const market = useMarketFields(catalogue, query);
  const [form, field] = useValues({ pricing: "convex-hull", payment: "hull", strategy: "rational", seed: "" });
  const choice = (label: string, key: keyof typeof form, options: readonly Option[]): JSX.Element => (
    <Select
      label={label}
      options={[...named(options.map(({ name }) => name)), ["", OWN]]}
      hint={options.find(({ name }) => name === form[key])?.summary}
      {...field(key)}
    />
  );
  const submit = async (button: string | undefined): Promise<void> => {
    const asked: RunRequest = {
      ...market.asked,
      ...Object.fromEntries(Object.entries(form).filter(([, value]) => value !== "")),
      seed: numberOrNone(form.seed),
      paused: button === "paused",
    };
    go(link(["run", (await request<{ id: string }>("runs", asked)).id]));
  };
  const buttons = (busy: boolean): JSX.Element => (
    <>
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
    </>
  );
  return (
    <Form label="Start a run" submit={submit} buttons={buttons}>
      <h2>Start a run</h2>
      <div class="fields">
        {market.data}
        <Input label="Seed" min={0} placeholder={OWN} {...field("seed")} />
        {choice("Pricing rule", "pricing", catalogue.pricing)}
        {choice("Payment", "payment", catalogue.payments)}
        {choice("Strategy", "strategy", catalogue.strategies)}
      </div>
      {market.rules}
    </Form>
  );
}
