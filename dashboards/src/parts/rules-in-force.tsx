import type { JSX } from "preact";
import type { Catalogue, RunMessage } from "../../../src/feed/protocol.js";
import { useFetched } from "../feed/request.js";
import { ruleText } from "../forms/market-fields.js";
import { Card } from "./card.js";
import { Facts } from "./facts.js";

export function RulesInForce({ run }: { run: RunMessage }): JSX.Element {
  const rules = useFetched<Catalogue>("catalogue").reply?.rules ?? [];
  return (
    <Card title="Its rules" lead={`The rulebook ${run.rulebook}, with whatever was set beside it.`}>
      <Facts words facts={rules.map((rule) => [rule.label, ruleText(rule, run.rules[rule.key])])} />
    </Card>
  );
}
