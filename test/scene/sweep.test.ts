import { expect, test } from "vitest";
import { InputError } from "../../src/node.ts";
import { expandSweep } from "../../src/scene/sweep.ts";

test.each([
  ["0.1:0.1:0.4", [0.1, 0.2, 0.3, 0.4]],
  ["0.3:-0.1:0", [0.3, 0.2, 0.1, 0]],
  ["2:4", [2, 3, 4]],
  [{ from: -1, to: 1, count: 3 }, [-1, 0, 1]],
  [{ from: 0, to: 1, step: 0.4 }, [0, 0.4, 0.8]],
  [
    ["1+i", 2],
    ["1+i", 2],
  ],
])("the sweep %j", (values, expected) => {
  expect(expandSweep({ a: values }).map((choice) => choice.get("a"))).toEqual(expected);
});

test.each([[[]], ["1:0:2"], ["2:1"], ["0.1:0.9:0.1"], ["0:1e-9:1"], [{ from: 0, to: 1 }], [5]])(
  "the sweep %j is refused",
  (values) => {
    expect(() => expandSweep({ a: values })).toThrow(InputError);
  },
);
