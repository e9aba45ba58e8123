import { describe, expect, test } from "vitest";
import { inspect, panelsOf, render } from "../../../src/node.ts";
import { abs, add, complex, div, mul, scale, sqrt, sub } from "../../../src/numbers/complex.ts";
import { examplePanel } from "../../support/examples.ts";
import { SLOW } from "../../support/slow.ts";

const [ONE, real] = [complex(1), complex];
const sum = (...terms) => terms.reduce(add);
const horner = (coefficients, z) => coefficients.reduce((total, c) => add(mul(total, z), real(c)), real(0));

/** The share of a plane's pixels that a separate account of each parameter value calls convergent or not alike. */
function shareLike({ label, x, y }, converges) {
  const verdicts = [...y].flatMap((im) => [...x].map((re) => converges(complex(re, im))));
  // Otherwise a plane of one colour would pass.
  expect(verdicts.filter(Boolean).length / verdicts.length).toSatisfy((share) => share > 0.1 && share < 0.95);
  return verdicts.filter((verdict, k) => verdict === label[k] >= 0).length / verdicts.length;
}

function reaches(step, start, isAtRoot, maxIter = 50) {
  for (let k = 0, z = step(start); k < maxIter; k++, z = step(z)) if (isAtRoot(z)) return true;
  return false;
}

// Shares and counts are recomputed by a separate, model-written Python program, for Mathematics 11(6), 1374 (2023) and
// Algorithms 16(3), 163 (2023). That program is not in this repository.
describe("the papers", () => {
  test("MCCT's figure 1 has a panel for each critical pair, in the order of their moduli", SLOW, async () => {
    const scene = await examplePanel({ scene: "mcct/fig1.yaml", panel: 0 });
    const shares = [];
    for (const panel of [...(await panelsOf(scene)), { ...scene, branch: undefined }])
      shares.push((await render(panel)).report.converged);
    expect(shares).toHaveLength(4);
    for (const [k, share] of [0.2926, 0.2975, 0.3244, 0.2262].entries())
      expect(Math.abs(shares[k] - share)).toBeLessThan(0.005);
  });

  test.each([
    ["actv/fig4.yaml", 0, 11],
    ["actv/fig4.yaml", 1, 158],
    ["actv/fig5.yaml", 0, 0],
  ])("%s, panel %i, has %i black values, as a system and in one unknown", SLOW, async (scene, panel, black) => {
    const system = await examplePanel({ scene, panel });
    for (const { label } of [await render(system), await render({ ...system, f: "x^2 - 1" })]) {
      expect(label).toHaveLength(1000);
      expect(Math.abs(label.filter((one) => one === -1).length - black)).toBeLessThanOrEqual(2);
      expect(label.filter((one) => one < -1)).toHaveLength(0);
    }
  });

  test("the critical points are the roots of the paper's cubic in z^2", async () => {
    const a = complex(-40, 25);
    const { starts } = await inspect({
      kind: "parameter",
      f: "z^2 - 1",
      method: "mcct",
      params: { alpha: [a.re, a.im] },
    });
    expect(starts).toHaveLength(3);
    for (const t of starts.map(([x, y]) => mul(complex(x, y), complex(x, y))))
      expect(abs(add(horner([231, 195, 49, 5], t), mul(a, horner([3, 51, 37, 5], t))))).toBeLessThan(1e-9);
  });
});

describe("typed steps agree with separately derived critical points", () => {
  test("King's family on z^2 - 1", async () => {
    const steps = "y = x - f(x)/f'(x)\nnext = y - (f(x) + b f(y)) / (f(x) + (b - 2) f(y)) * f(y)/f'(x)";
    const plane = await render({
      kind: "parameter",
      f: "z^2 - 1",
      steps,
      vary: "b",
      x: [-3.5, -1.5],
      y: [-0.6, 0.6],
      size: 80,
    });
    // With w = (z - 1)/(z + 1) the step is w^4 (w^2 + (2 + b) w + 1 + 2b) / ((1 + 2b) w^2 + (2 + b) w + 1). Its derivative
    // has the factor (2 + 4b)(w^2 + 1) + (4 + 2b + 3b^2) w, whose two roots are each other's reciprocals.
    const converges = (b) => {
      const [p, q] = [horner([1, 2], b), horner([2, 1], b)];
      const step = (w) =>
        mul(horner([1, 0, 0, 0, 0], w), div(sum(mul(w, w), mul(p, w), q), sum(mul(q, mul(w, w)), mul(p, w), ONE)));
      const middle = div(horner([-3, -2, -4], b), scale(q, 4));
      return reaches(step, add(middle, sqrt(sub(mul(middle, middle), ONE))), (w) => abs(w) < 5e-4 || abs(w) > 2e3);
    };
    expect(shareLike(plane, converges)).toBeGreaterThan(0.99);
    expect(plane.report.branches).toBe(1);
  });

  test("the Chebyshev-Halley family on z^3 - 1", async () => {
    const steps = "L = f(x) f''(x) / f'(x)^2\nnext = x - (1 + L / (2 (1 - a L))) f(x)/f'(x)";
    const plane = await render({
      kind: "parameter",
      f: "z^3 - 1",
      steps,
      vary: "a",
      x: [1.5, 5],
      y: [-1.3, 1.3],
      size: 80,
    });
    // The derivative is L^2 (3 (1 - a) + a (2a - 1) L - 1/2) / (2 (1 - a L)^2), with L = 2 (1 - z^-3) / 3.
    const converges = (a) => {
      const step = (z) => {
        const L = scale(sub(ONE, div(ONE, horner([1, 0, 0, 0], z))), 2 / 3);
        return sub(
          z,
          mul(add(ONE, div(L, scale(sub(ONE, mul(a, L)), 2))), div(horner([1, 0, 0, -1], z), horner([3, 0, 0], z))),
        );
      };
      const cube = div(ONE, sub(ONE, scale(div(horner([3, -2.5], a), horner([2, -1, 0], a)), 1.5)));
      const [modulus, angle] = [Math.cbrt(abs(cube)), Math.atan2(cube.im, cube.re) / 3];
      return reaches(
        step,
        complex(modulus * Math.cos(angle), modulus * Math.sin(angle)),
        (z) => abs(horner([1, 0, 0, -1], z)) < 3e-3,
      );
    };
    expect(shareLike(plane, converges)).toBeGreaterThan(0.99);
  });

  test("Newton's method on cubics whose roots move, where f'' vanishes at 0 alone", async () => {
    const view = { x: [0.25, 0.4], y: [1.6, 1.68], size: 80 };
    const plane = await render({
      kind: "parameter",
      f: "z^3 + (c - 1) z - c",
      steps: "next = x - f(x)/f'(x)",
      vary: "c",
      ...view,
    });
    const converges = (c) => {
      const step = (z) => div(add(horner([2, 0, 0, 0], z), c), add(horner([3, 0, -1], z), c));
      const gap = sqrt(sub(real(0.25), c));
      return reaches(step, real(0), (z) =>
        [ONE, add(real(-0.5), gap), sub(real(-0.5), gap)].some((root) => abs(sub(z, root)) < 1e-3),
      );
    };
    expect(shareLike(plane, converges)).toBeGreaterThan(0.99);
  });
});

describe("a parameter plane", () => {
  const KING = { kind: "parameter", f: "z^2 - 1", method: "king", x: [-3.5, -1.5], y: [-0.6, 0.6], size: 60 };
  const MIDDLE = "(3 beta^2 + 2 beta + 4) / (8 beta + 4)";

  test("takes a typed critical point, and warns of a wrong one", async () => {
    const typed = await render({ ...KING, critical: `sqrt((${MIDDLE} - 1) / (${MIDDLE} + 1))` });
    expect(typed.report.warnings).toEqual([]);
    expect(typed.label).toEqual((await render(KING)).label);
    const wrong = await render({ ...KING, critical: `sqrt((${MIDDLE} - 1) / (${MIDDLE} + 2))` });
    expect(wrong.report.warnings.join()).toContain("the derivative of the step is not 0");
  });

  test("of z^2 + c has the main cardioid, the other bulbs and the outside", async () => {
    const scene = {
      kind: "parameter",
      map: "z^2 + c",
      vary: "c",
      x: [-2, 0.6],
      y: [-1.2, 1.2],
      size: 90,
      maxIter: 2000,
    };
    const plane = await render(scene);
    expect(shareLike(plane, (c) => abs(sub(ONE, sqrt(sub(ONE, scale(c, 4))))) < 1)).toBeGreaterThan(0.995);
    // The Mandelbrot set has an area of about 1.507.
    expect((1 - plane.report.outcomes.escaped) * 2.6 * 2.4 * (90 / 89) ** 2).toBeCloseTo(1.507, 1);
  });

  test("follows a critical point at infinity", async () => {
    // It sends 0 to 0 and infinity to 1/c, and both are critical.
    const { starts } = await inspect({ kind: "parameter", map: "z^2 / (1 + c z^2)", vary: "c", params: { c: -4 } });
    expect(starts.map(([x, y]) => [x, y + 0].join())).toEqual(["0,0", "-0.25,0"]);
  });

  test("does not depend on how it is cut into tiles or bands", SLOW, async () => {
    const scene = { ...KING, method: "mcct", x: [-160, -140], y: [-10, 10], size: [150, 40], precision: "f64" };
    const [first, second] = [await render(scene), await render(scene)];
    expect(second.iterations).toEqual(first.iterations);
    const row = await render({ ...scene, y: [-10, 0], size: [150, 2] });
    expect(row.iterations.subarray(0, 150)).toEqual(first.iterations.subarray(0, 150));
  });

  test("can be narrower than float64", SLOW, async () => {
    // i is a Misiurewicz point, so there is structure at any depth.
    const scene = {
      kind: "parameter",
      map: "z^2 + c",
      vary: "c",
      center: [0, 1],
      width: 1e-20,
      size: 10,
      maxIter: 200,
      escapeRadius: 10,
    };
    const [kernel, digits] = [await render(scene), await render({ ...scene, digits: 50 })];
    expect(kernel.report.precision).toBe("dd");
    expect(new Set(kernel.iterations).size).toBeGreaterThan(3);
    expect(kernel.iterations).toEqual(digits.iterations);
  });

  test("marks the values of a line at which no critical point is real", async () => {
    const { label, x } = await render({
      kind: "parameter-line",
      f: "z^2 - 1",
      method: "actv",
      x: [-90.5, 9.5],
      size: 101,
    });
    expect([...label].map((one) => one !== -5)).toEqual([...x].map((alpha) => alpha > -77 && alpha < -1));
  });
});

test.each([
  [{ f: "z^2 - c", vary: "c" }, "no free critical point"],
  [{ f: "z^2 - 1" }, "choose a method that has one"],
  [{ f: "z^2 - 1", method: "king", vary: "betta" }, 'did you mean "beta"'],
  [{ f: "z^2 - 1", method: "seco" }, "set vary to one of alpha, a"],
  [{ f: "z^2 - 1", steps: "next = x - c f(x) / abs(f'(x))", vary: "c" }, "not analytic"],
  [{ f: "sin(z)", method: "king" }, "not rational; give the starts in critical"],
  [{ f: "z^3 - 1", steps: "next = x - sqrt(c) f(x) / f'(x)", vary: "c" }, "not rational"],
  [{ f: "z^2 - 1", steps: "next = x - c f(x) / f[x, prev]", vary: "c" }, "uses the iterate before"],
  [{ f: "z^2 - 1", method: "fnm" }, "is real; use the kind convergence"],
  [{ f: ["x^2 + y", "x y - 1"], method: "mcct" }, "needs one complex unknown"],
  [{ f: ["x^2 + y", "x y - 1"], method: "mcct", kind: "parameter-line" }, "do not separate"],
  [{ f: "z^2 - 1", method: "mcct", kind: "parameter-line", x: [0, 9] }, "no free critical point is real"],
  [{ f: "z^2 - 1", method: "mcct", critical: "real" }, "no point stays real"],
  [{ f: "z^2 - 1", method: "mcct", critical: "alhpa" }, 'did you mean "alpha"'],
  [{ f: "z^2 - 1", method: "mcct", branch: 4 }, "are 3 points"],
  [{ f: "z^2 - 1", method: "mcct", branch: "each" }, "several planes"],
])("%j gets a message and no blank picture", async (scene, message) => {
  await expect(render({ kind: "parameter", size: 8, ...scene })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining(message),
  });
});

test("a key of another kind is warned of", async () => {
  const { report } = await render({ f: "z^2 - 1", method: "king", vary: "beta", size: 4 });
  expect(report.warnings).toEqual([expect.stringContaining("vary has no effect on the kind basins")]);
});
