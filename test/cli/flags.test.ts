import { expect, test } from "vitest";
import { settingsFromFlags } from "../../src/cli/flags.js";

test("none removes a setting that may be absent, and stays a word elsewhere", () => {
  expect(settingsFromFlags({ set: ["offerCapPerMwh=none", "mitigation=none"] })).toEqual({
    offerCapPerMwh: null,
    mitigation: "none",
  });
});
