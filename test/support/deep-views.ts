import { expect } from "vitest";
import { views } from "../fixtures/deep-views.json";

const numbers = (text) => text.split(" ").map(Number);

/** Views on basin boundaries, with the labels and counts that mpmath gives. */
export const DEEP_VIEWS = views.map(({ scene, label, iterations }) => ({
  name: `${scene.method ?? "newton"} on ${scene.f}`,
  width: scene.width,
  scene,
  label: numbers(label),
  iterations: numbers(iterations),
}));

/** Not the system's, whose orbits all leave the range of float32, so that float64 would do the work. */
export const DF64_VIEWS = DEEP_VIEWS.filter(({ width, scene }) => width === "1e-10" && typeof scene.f === "string");

/** The fixture has one label for all that reach no root. */
export function expectLabels(label, expected) {
  const shareWhere = (holds) => expected.filter(holds).length / expected.length;
  // Otherwise a plane of one colour would pass.
  for (const only of new Set(expected)) expect(shareWhere((value) => value === only)).toBeLessThan(0.98);
  expect(shareWhere((value, k) => value === Math.max(-1, label[k]))).toBeGreaterThanOrEqual(0.98);
}
