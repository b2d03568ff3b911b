// What the server understood of a scenario, and the rules that a form can set.

export type RuleValue = string | number | boolean | null;

/** A setting that a request may give, in plain words. */
export interface Rule {
  readonly key: string;
  readonly label: string;
  /** Missing for a number. */
  readonly choices?: readonly (readonly [value: string | boolean, words: string])[];
  readonly group: string;
}

export interface Rulebook {
  readonly name: string;
  readonly summary: string;
  /** By each rule's key. A rule that is missing is left to the scenario. */
  readonly values: Readonly<Record<string, RuleValue | undefined>>;
}

export interface ScenarioProblem {
  readonly file?: string;
  readonly place?: string;
  readonly message: string;
  readonly remedy?: string;
}

export interface ScenarioCheck {
  /** Its name in the catalogue. An upload that has problems is not kept, and has none. */
  readonly scenario?: string;
  readonly problems: readonly ScenarioProblem[];
  readonly warnings: readonly string[];
  /** What was understood, for the user to compare with what they meant. */
  readonly facts: readonly (readonly [label: string, text: string])[];
  /** The rules that it sets itself, which hold under any rulebook, and its `rulebook` if it names one. */
  readonly rules: Readonly<Record<string, RuleValue | undefined>>;
}
