import type { Market } from "../market/market.js";
import type { SettingsInput } from "./settings.js";

/**
 * A source, read and checked: a fleet with series that run over all its days. Plain JSON, so that it can travel to a
 * thread, through a queue and into a stored run.
 */
export interface Scenario extends Market {
  readonly name: string;
  readonly description?: string;
  /** The date of the series' first period, as YYYY-MM-DD, when the data has dates. */
  readonly firstDate?: string;
  /** The source's own settings, which flags override. */
  readonly settings: SettingsInput;
  /** What the reader skipped, assumed or found suspicious, for the user to see. */
  readonly notes: readonly string[];
}
