import { expect, test } from "vitest";
import { duffingBasins } from "../../bench/peers/duffing.js";
import { render } from "../../src/node.ts";

export const DUFFING = {
  kind: "flow",
  equation: ["D[0.9](x) = y", "D[0.9](y) = x - x^3 - 0.25 y"],
  t: [0, 40],
  n: 200,
  x: [-3, 3],
  y: [-3, 3],
  grid: "centers",
  size: 48,
  rootRadius: 0.3,
};

export const shareEqual = (a, b) => a.filter((label, k) => label === b[k]).length / a.length;

/** What every back end of flows has to pass. */
export function testFlows(choice) {
  const both = (scene) => Promise.all([choice, { backend: "reference" }].map((keys) => render({ ...scene, ...keys })));

  test("Duffing's basins are those of the reference, and of the benchmark's separate program", async () => {
    const [{ label, report }, reference] = await both(DUFFING);
    expect(report).toMatchObject({ ...choice, warnings: [] });
    expect(report.attractors.map(({ points }) => points[0][0])).toEqual([1, -1]);
    expect(shareEqual(label, reference.label)).toBeGreaterThanOrEqual(0.99);
    expect(shareEqual(label, duffingBasins(48))).toBeGreaterThanOrEqual(0.99);
  });

  test("two orders, other names, a parameter and a sine agree with the reference", async () => {
    const equation = ["2 D[0.8](angle) = 2 v", "D[0.95](v) + c v + sin(angle) = 0"];
    const [ours, reference] = await both({ ...DUFFING, equation, params: { c: 0.3 }, n: 100, size: [23, 17] });
    expect(new Set(reference.label).size).toBeGreaterThanOrEqual(3);
    expect(shareEqual(ours.label, reference.label)).toBeGreaterThanOrEqual(0.99);
    expect(shareEqual(ours.iterations, reference.iterations)).toBeGreaterThanOrEqual(0.98);
  });

  test("a pixel that has not arrived stays undecided", async () => {
    const [{ label, report }, reference] = await both({ ...DUFFING, t: [0, 4], n: 20, size: 24 });
    expect(report.outcomes.limit).toBeGreaterThan(0.5);
    expect(report.warnings.join()).toMatch(/near no attracting equilibrium/);
    expect(shareEqual(label, reference.label)).toBeGreaterThanOrEqual(0.99);
  });
}
