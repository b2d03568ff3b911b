import type { Memo } from "../base/memo.js";
import { isModulePath } from "../base/plugin.js";
import type { PricingRule } from "../pricing/rule.js";
import type { DayInputs, Opening } from "../simulation/day-inputs.js";

/** Enough for a day's prices and real-time clearings under every design of a job. */
export const JOB_MEMO_BYTES = 64 * 2 ** 20;

/**
 * The inputs with a rule that prices each dispatch of the day once, whatever the number of payments. A user's rule may
 * return what cannot be copied, so it is left alone.
 */
export function withSharedPricing(inputs: DayInputs, memo: Memo, { yesterday }: Opening): DayInputs {
  const { design, settings } = inputs;
  if (isModulePath(settings.pricing)) return inputs;
  const { gap, targetGap, variant } = settings;
  const rule: PricingRule = {
    ...design.rule,
    price: (input, options) =>
      memo.get([design.rule.name, options, input, yesterday?.hint, gap, targetGap, variant], () =>
        design.rule.price(input, options),
      ),
  };
  return { ...inputs, design: { ...design, rule } };
}
