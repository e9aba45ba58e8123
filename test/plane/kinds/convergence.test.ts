import { describe, expect, test } from "vitest";
import { render } from "../../../src/node.ts";
import { testConvergencePlanes } from "../../support/convergence.ts";
import { allButFirst } from "../../support/slow.ts";

describe("the conformable methods", () => {
  testConvergencePlanes({ backend: "wasm", precision: "f64" }, 0.5, allButFirst);
  testConvergencePlanes({ backend: "wasm", precision: "f32" }, 1, allButFirst);
});

test.each([
  { f: "z^3 - 2z - 1", method: "king", vary: "beta", y: [-6, 4] },
  { f: "sin(z) - z/2", method: "damped-newton", y: [0.3, 1.9] },
  { f: "z^3 - 10", method: "fnm", y: [0.5, 1] },
  { f: "exp(-z) + cos(z)", method: "tsfnrm1", y: [0.5, 1], nodes: 12 },
])("a row is the real axis of that value's own plane: %j", async ({ vary, y, ...scene }) => {
  const shared = { ...scene, x: [-3.1, 3], precision: "f64" };
  const plane = await render({ ...shared, kind: "convergence", vary, y, size: [60, 4] });
  const endsOf = ({ label, iterations, report }, row) =>
    Array.from({ length: 60 }, (_, j) =>
      [
        report.attractors[label[60 * row + j]]?.points[0].map((part) => Math.round(1e6 * part) + 0),
        iterations[60 * row + j],
      ].join(),
    );
  for (const [row, value] of plane.y.entries()) {
    const line = await render({ ...shared, params: { [plane.report.vary]: value }, y: [-1, 1], size: [60, 1] });
    expect(endsOf(plane, row)).toEqual(endsOf(line, 0));
  }
  expect(plane.report.converged).toBeGreaterThan(0.2);
});

test("roots that move with the parameter count as one class", async () => {
  const { label, x, y, report } = await render({
    kind: "convergence",
    f: "z^2 - c",
    vary: "c",
    x: [-2, 2],
    y: [-1, 1],
    size: 20,
  });
  // A real orbit cannot reach the imaginary roots of a negative c.
  expect([...label].map((one) => one === 0)).toEqual([...y].flatMap((c) => [...x].map(() => c > 0)));
  expect(report.attractors).toMatchObject([{ type: "root", points: [], share: 0.5 }]);
});

test("a system starts on the diagonal", async () => {
  const scene = { f: ["x1^2 - 1", "x2^2 - 4"], method: "actv", kind: "convergence", x: [-3, 3], y: [-1, 1], size: 10 };
  const { report } = await render(scene);
  expect(report.attractors.filter(({ share }) => share > 0.4).map(({ points }) => points[0])).toEqual([
    [1, 2],
    [-1, -2],
  ]);
});

test("orders that a fractional derivative does not have are left empty, with a warning", async () => {
  const scene = { kind: "convergence", f: "z^2 - 1", method: "fnm", size: [8, 5] };
  const { label, report } = await render({ ...scene, y: [0, 1] });
  expect([...label.subarray(0, 8)]).toEqual(Array(8).fill(-5));
  expect(report.outcomes.absent).toBe(0.2);
  expect(report.warnings.join()).toContain("0 < alpha <= 1");
  expect((await render({ ...scene, x: [1, 2] })).report).toMatchObject({ view: { y: [0.2, 1] }, warnings: [] });
  await expect(render({ ...scene, y: [2, 3] })).rejects.toThrow("give a range within");
});
