import fc from "fast-check";
import { expect, test } from "vitest";
import { pack, unpack } from "../../src/runs/packed-json.js";

const key = fc.constantFrom("a", "b", "~", "~runs", "~columns", "~~runs", "__proto__", "1");
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(0, -0, null, true), fc.string({ unit: "binary" })),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.tuple(tie("value"), fc.nat(30), tie("value")).map(([item, n, last]) => [...Array(n).fill(item), last]),
    fc.array(fc.tuple(key, tie("value")), { maxLength: 3 }).map(Object.fromEntries),
    fc.tuple(key, fc.array(tie("value"), { maxLength: 5 })).map(([k, items]) => items.map((item) => ({ [k]: item }))),
  ),
}));

test("any JSON value comes back to the bit, on one line", () => {
  fc.assert(
    fc.property(value, (given) => {
      const text = pack(given, "x");
      expect(text).not.toContain("\n");
      expect(unpack(text)).toEqual(given);
      expect(JSON.stringify(unpack(text))).toBe(JSON.stringify(given));
    }),
    { seed: 1, numRuns: 400 },
  );
  expect(unpack(pack([0, -0, Infinity, -Infinity], "x"))).toEqual([0, -0, Infinity, -Infinity]);
});

test("like records go by column, and repeats by run", () => {
  const records = Array.from({ length: 20 }, (_, i) => ({ on: i < 15 ? 1 : 0 }));
  expect(pack(records, "x")).toBe('{"~columns":{"on":{"~runs":[1,15,0,5]}}}');
});

test("the items of a run are separate objects, so a strategy may change one in place", () => {
  const items: any = unpack(pack(Array(20).fill([1, 2]), "x"));
  expect(items[0]).not.toBe(items[1]);
});

test.each([
  [NaN, "NaN"],
  [new Map(), "a Map"],
  [new Float64Array(1), "a Float64Array"],
  [[undefined], "undefined"],
])("refuses what it could not give back: %s", (memory, what) => {
  expect(() => pack({ memory }, "carry")).toThrow(`Cannot store carry.memory: it holds ${what}.`);
});
