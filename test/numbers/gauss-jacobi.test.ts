import { expect, test } from "vitest";
import { caputoQuadrature } from "../../src/numbers/gauss-jacobi.ts";

test("three nodes at alpha = 1/2 match the six-point Gauss-Legendre rule under s = 1 - x^2", () => {
  const { nodes, weights } = caputoQuadrature(0.5, 3);
  expect(nodes).toEqual([0.13050061, 0.56280215, 0.94306088].map((node) => expect.closeTo(node, 8)));
  expect(weights).toEqual([0.17132449, 0.36076157, 0.46791393].map((weight) => expect.closeTo(weight, 8)));
});

const ALPHAS = [0, 1e-12, 0.1, 0.5, 0.9, 1 - 1e-9, 1 - Number.EPSILON / 2];
const RULES = ALPHAS.flatMap((alpha) => [1, 2, 12, 32, 512].map((count) => [alpha, count]));

test.each(RULES)("alpha = %d with %d nodes is a Gauss rule inside (0, 1)", (alpha, count) => {
  const { nodes, weights } = caputoQuadrature(alpha, count);
  expect(nodes).toHaveLength(count);
  expect(nodes.every((node, k) => node > (nodes[k - 1] ?? 0) && node < 1 && weights[k] > 0)).toBe(true);
  let moment = 1;
  for (let degree = 0; degree < 2 * count; degree++) {
    const sum = nodes.reduce((total, node, k) => total + weights[k] * node ** degree, 0);
    // A power multiplies the rounding error of a node by its degree.
    expect(Math.abs(sum - moment)).toBeLessThan(2e-15 * (degree + 1));
    moment *= (degree + 1) / (degree + 2 - alpha);
  }
});

test("alpha = 1 gives the ordinary derivative", () => {
  expect(caputoQuadrature(1, 4)).toEqual({ nodes: [1, 1, 1, 1], weights: [0.25, 0.25, 0.25, 0.25] });
});

test.each([
  [-0.1, 3],
  [1.1, 3],
  [Number.NaN, 3],
  [0.5, 0],
  [0.5, 2.5],
  [0.5, 513],
])("alpha = %d with %d nodes is NaN", (alpha, count) => {
  expect(caputoQuadrature(alpha, count)).toEqual({ nodes: [Number.NaN], weights: [Number.NaN] });
});
