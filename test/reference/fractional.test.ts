import { describe, expect, test } from "vitest";
import { abs, complex, distance } from "../../src/numbers/complex.ts";
import { caputo, conformable, multipliers, problems, iterates as samples } from "../fixtures/fractional-runs.json";
import { interpreterOf, iterates } from "../support/scenes.ts";

const sceneOf = ({ problem, method, alpha, derivative }) => ({
  f: problems[problem],
  method,
  params: { alpha },
  derivative,
});
const asComplex = (value) => complex(...[value].flat().map(Number));

test.each(samples)("two iterates of $method, $derivative, alpha $alpha", (row) => {
  for (const [k, x] of iterates(sceneOf(row), row.start, 2).entries())
    expect(distance(x, asComplex(row.x[k]))).toBeLessThan(1e-13);
});

test.each(conformable)("$method on $problem, alpha $alpha, stops after the published $iterations iterations", (row) => {
  const { problem } = interpreterOf(sceneOf(row));
  const xs = [complex(row.start), ...iterates(sceneOf(row), row.start, row.iterations)];
  const stops = (x, k) => k > 0 && (distance(x, xs[k - 1]) < 1e-8 || abs(problem.value([x])[0]) < 1e-8);
  expect(xs.findIndex(stops)).toBe(row.iterations);
  // At A3's double roots the run stops 1e-4 short of the root, and the tables fix that iterate to three digits.
  expect(distance(xs.at(-1), asComplex(row.x))).toBeLessThan(row.problem === "A3" ? 1e-7 : 1e-9);
});

test.each(caputo)("$method on $problem, alpha $alpha, gives the tabulated iterate and converges linearly", (row) => {
  const xs = iterates(sceneOf(row), row.start, row.iterations + 60);
  expect(distance(xs[row.iterations - 1], asComplex(row.x))).toBeLessThan(1e-14);
  const root = xs.at(-1).re;
  expect((iterates(sceneOf(row), root + 1e-7, 1)[0].re - root) / 1e-7).toBeCloseTo(row.ratio, 4);
});

describe("the multiplier at a root of unity", () => {
  const powers = { fnm: 1, pim3: 1, tsfnrm1: 2, tsfnrm2: 2, pim4: 2, pim5: 2 };
  test.each(multipliers)("$problem at $argDegrees degrees", ({ problem, argDegrees, modulus }) => {
    const root = complex(Math.cos((argDegrees * Math.PI) / 180), Math.sin((argDegrees * Math.PI) / 180));
    for (const [alpha, expected] of Object.entries(modulus)) {
      for (const [method, power] of Object.entries(powers)) {
        // The root -1 is on the cut, which a second substep may cross.
        if (argDegrees === 180 && power === 2) continue;
        const start = [complex(root.re, root.im + 1e-8)];
        const ratio = distance(interpreterOf(sceneOf({ problem, method, alpha })).step(start, start)[0], root) / 1e-8;
        expect(Math.abs(ratio ** (1 / power) - expected)).toBeLessThan(1e-4);
      }
    }
  });
});

describe("fractional derivatives", () => {
  const at = (scene, z) => interpreterOf({ method: "fnm", params: { alpha: 0.5 }, ...scene }).fractionalDerivative(z);

  test.each([
    ["caputo", complex(-5.9292588556, -2.6226630123)],
    ["riemann-liouville", complex(-4.2487563754, -3.6612706633)],
  ])("%s by quadrature", (derivative, expected) => {
    expect(distance(at({ f: problems.B3, derivative }, complex(1, 2)), expected)).toBeLessThan(1e-10);
  });

  test("the half derivative of (z - 1)^2 from the terminal 1 is 8 (z - 1)^1.5 / (3 sqrt(pi))", () => {
    for (const f of ["z^2 - 2z + 1", "exp(2 log(z - 1))"]) {
      expect(at({ f, terminal: 1 }, complex(5)).re).toBeCloseTo(64 / (3 * Math.sqrt(Math.PI)), 12);
    }
  });

  test("order 1 is the ordinary derivative", () => {
    const scene = { f: "sin(z) + 1", params: { alpha: 1 }, derivative: "riemann-liouville" };
    expect(at(scene, complex(2)).re).toBeCloseTo(Math.cos(2), 15);
  });
});

test.each(["conformable-newton", "seco"])("%s is quadratic", (method) => {
  const [coarse, fine] = [1e-4, 1e-5].map((error) => iterates({ f: "z^3 - 1", method }, 1 + error, 1)[0].re - 1);
  expect(Math.log10(coarse / fine)).toBeCloseTo(2, 2);
});
