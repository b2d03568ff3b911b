// What every form asks: which data, which days, and under which rules.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Catalogue, Rule, RulesRequest, RuleValue, ScenarioCheck, StudyInfo } from "../../../src/feed/protocol.js";
import { apiPath, useFetched } from "../feed/request.js";
import { Input, named, numberOrNone, Pills, Select } from "./fields.js";
import { useValues } from "./form.js";

export const OWN = "the scenario's own";

export function ruleText({ choices }: Rule, value: RuleValue | undefined): string {
  // Only the network and the stores have no default of their own.
  if (value === undefined) return "yes, except in RTS-GMLC";
  return choices?.find(([own]) => own === value)?.[1] ?? String(value ?? "none");
}

interface RuleProps {
  readonly rule: Rule;
  /** What holds unless the reader sets it. */
  readonly standing: RuleValue | undefined;
  readonly hint?: string;
  readonly value: string;
  onChange(value: string): void;
}

function RuleField({ rule, standing, ...field }: RuleProps): JSX.Element {
  const common = { ...field, label: rule.label, name: rule.key };
  if (!rule.choices) return <Input {...common} min={0} step="any" placeholder={ruleText(rule, standing)} />;
  const others = rule.choices.filter(([value]) => value !== standing || String(value) === field.value);
  const options = others.map(([value, words]) => [String(value), words] as const);
  return <Select {...common} options={[["", ruleText(rule, standing)], ...options]} />;
}

interface MarketFields {
  readonly asked: RulesRequest & { readonly scenario: string; readonly days?: number; readonly start?: string };
  /** The scenario and its days, to stand among the form's other fields. */
  readonly data: JSX.Element;
  readonly rules: JSX.Element;
}

export function useMarketFields(catalogue: Catalogue, query: URLSearchParams, kind?: StudyInfo["kind"]): MarketFields {
  const { scenarios, rulebooks, rules } = catalogue;
  const wanted = query.get("scenario") ?? (catalogue.mainRun === undefined ? "demo" : scenarios[0]);
  const [days, unnamed] = [kind === "stress" ? "2" : "", kind === "review" ? "operator" : "paper"];
  const [form, field] = useValues({ scenario: wanted, days, start: "", rulebook: "operator" });
  const [typed, typedField] = useValues<Record<string, string>>(Object.fromEntries(rules.map(({ key }) => [key, ""])));
  const [open, setOpen] = useState(false);
  // Reading a scenario can take seconds, so its own rules are asked for only when they are to be shown.
  const check = useFetched<ScenarioCheck>(open ? apiPath("scenarios", form.scenario) : undefined);
  const own = (!check.loading && check.reply?.rules) || {};
  const rulebook = rulebooks.find(({ name }) => name === (form.rulebook || (own.rulebook ?? unnamed)))!;
  const valueOf = ({ key, choices }: Rule): RuleValue | undefined =>
    choices ? choices.find(([value]) => String(value) === typed[key])?.[0] : numberOrNone(typed[key]);
  return {
    asked: {
      scenario: form.scenario,
      days: numberOrNone(form.days),
      start: form.start || undefined,
      rulebook: (form.rulebook || undefined) as RulesRequest["rulebook"],
      rules: Object.fromEntries(rules.map((rule) => [rule.key, valueOf(rule)])),
    },
    data: (
      <>
        <Select label="Scenario" options={named([...new Set([...scenarios, wanted])])} {...field("scenario")} />
        <Input label="Days" min={1} placeholder={OWN} {...field("days")} />
        <Input label="First date" type="date" hint="If the data has dates." {...field("start")} />
      </>
    ),
    rules: (
      <>
        <Pills
          label="Rulebook"
          options={[...named(rulebooks.map(({ name }) => name)), ["", OWN]]}
          {...field("rulebook")}
        />
        <details onToggle={(event) => setOpen(event.currentTarget.open)}>
          <summary>
            {form.rulebook ? rulebook.summary : `The rulebook that the scenario names, or else ${unnamed}.`}{" "}
            <u>See or change each rule</u>
          </summary>
          {[...new Set(rules.map(({ group }) => group))].map((group) => (
            <fieldset class="fields">
              <legend>{group}</legend>
              {rules
                .filter((rule) => rule.group === group)
                .map((rule) => (
                  <RuleField
                    rule={rule}
                    standing={(own[rule.key] === undefined ? rulebook.values : own)[rule.key]}
                    hint={own[rule.key] === undefined ? undefined : "The scenario sets this."}
                    {...typedField(rule.key)}
                  />
                ))}
            </fieldset>
          ))}
        </details>
      </>
    ),
  };
}
