import { expect, test } from "vitest";
import { workLimitText } from "../../src/cli/gap-caveat.js";

test("a search that keeps its promise reads differently from one that does not", () => {
  const goal = { gap: 0.005, targetGap: 0.0001 };
  expect(workLimitText(0.002, goal)).toMatch(/met the accepted gap of 0\.5%.*short of its aim of 0\.01%/);
  expect(workLimitText(0.007, goal)).toMatch(/beyond the 0\.5% that was asked for/);
});
