// One file, so that one browser serves all the dashboard's tests.
import { describe } from "vitest";
import { inChromium } from "./browser.js";
import { formTests } from "./forms.js";
import { marketTests } from "./market.js";
import { runTests } from "./runs.js";
import { studyTests } from "./studies.js";

inChromium(() => {
  describe("runs", runTests);
  describe("the market", marketTests);
  describe("forms", formTests);
  describe("studies", studyTests);
});
