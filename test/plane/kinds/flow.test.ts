import { describe, expect, test } from "vitest";
import { orbit, render } from "../../../src/node.ts";
import { DUFFING, testFlows } from "../../support/flows.ts";
import { SLOW } from "../../support/slow.ts";

describe("on wasm in f32", () => testFlows({ backend: "wasm", precision: "f32" }));
describe("on wasm in f64", SLOW, () => testFlows({ backend: "wasm", precision: "f64" }));

test("the orbit of (2, 0) ends where a separate program's does", async () => {
  const { points, root } = await orbit(DUFFING, [2, 0]);
  expect(points).toHaveLength(201);
  expect(points.at(-1).map(Number)).toEqual([-0.99889294, -0.01172598].map((part) => expect.closeTo(part, 7)));
  expect(root[0]).toBe(-1);
});

// The eigenvalues are 0.5 ± i, whose argument is 0.7048 π/2.
test.each([
  [0.68, 1],
  [0.73, 0],
])("at the order %d an unstable focus gives %d attractors, as Matignon's criterion says", async (a, count) => {
  const equation = ["D[a](x) = x/2 - y", "D[a](y) = x + y/2"];
  const { report } = await render({ ...DUFFING, equation, params: { a }, size: 4, x: [-0.1, 0.1], y: [-0.1, 0.1] });
  expect(report.attractors).toHaveLength(count);
  expect(/no equilibrium attracts/.test(report.warnings.join())).toBe(count === 0);
});

test("steps that are too long get a warning", async () => {
  const { report } = await render({ ...DUFFING, n: 50, size: 32 });
  expect(report.warnings.join()).toMatch(/raise n/);
});

test("a start that blows up reaches no basin", async () => {
  const equation = ["D[0.9](x) = x^2 - 1", "D[0.9](y) = -y"];
  const { label, x } = await render({ ...DUFFING, equation, size: 24 });
  expect([...label].map((one) => one === 0)).toEqual([...label].map((_, k) => x[k % 24] < 1));
});

test.each([
  [{ equation: ["D[1.5](x) = y", "D[0.9](y) = -x"] }, /at most 1/],
  [{ equation: ["D[0.9](x) = y", "D[0.9](y) = sin(t) - x"] }, /not on the time/],
  [{ equation: "D[0.9](x) = -x" }, /two equations/],
  [{ method: "newton" }, /remove method/],
  [{ backend: "webgl" }, /memory for its past/],
  [{ n: 1e5 }, /at most 4000/],
])("%j is refused", (keys, message) => expect(render({ ...DUFFING, ...keys })).rejects.toThrow(message));
