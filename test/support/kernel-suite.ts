import { describe, expect, test } from "vitest";
import { methods } from "../../src/node.ts";
import { testEach } from "./slow.ts";
import { recall, remember } from "./this-run.ts";

const VIEW = { x: [-2.03, 1.97], y: [-1.96, 2.05], size: [51, 41], maxIter: 25 };
const SEPARATE = ["x1^2 - 1.5", "x2^3 - 2 x2 + 0.3"];
const COUPLED = ["x1^2 + x1 x2 - 2", "x2^2 - x1 x2 + 0.3 x1 - 1"];
const OWN_STEPS = "w = x + kappa f(x)\ny = x - f[w, x] \\ f(x)\nnext = y - (f[x, y] + f[y, w] - f[w, x]) \\ f(y)";

const CATALOGUE = [
  ...methods().map(({ name }) => ({ f: "z^3 - 0.6z + 0.8", method: name })),
  ...methods().flatMap(({ name, systems }) => (systems ? [SEPARATE, COUPLED].map((f) => ({ f, method: name })) : [])),
];

/** Between them they use every operation and every kind of loop. */
export const OTHER_SCENES = [
  ...["yx", "xy"].map((dividedDifference) => ({ f: COUPLED, method: "mcct", dividedDifference })),
  ...["z^4 - (1+2i) z + 0.5", COUPLED].map((f) => ({ f, steps: OWN_STEPS, params: { kappa: 0.05 } })),
  ...["newton", "chebyshev", "damped-newton", "traub"].map((method) => ({ f: "z^4 - 2", method })),
  ...["step", "residual", "either"].map((stop) => ({ f: "(z^2 + 1)^2 (z - 1)", stop, tol: 0.01, rootRadius: 0.03 })),
  { f: "z^3 - 2z + 2", escapeRadius: 5 },
  { f: "z^12 - z - 1", method: "halley", maxIter: 40 },
  { f: "z^3 - c", method: "king", params: { beta: "1-2i", c: "2i" } },
  { f: "cosh(z) - z^2 - 2", method: "halley" },
  { f: "z^2.5 - atan(z) - 1", method: "ostrowski" },
  { f: "z^2 + conj(z)/4 - 1", steps: "next = x - f(x)/(2x)" },
  { f: "sin(z) - z^2 + 1", method: "fnm", nodes: 12 },
  { f: "z^3 - 2", method: "pim3", derivative: "riemann-liouville", terminal: -3 },
  { f: ["log(x1 + 1.5) - x2/3", "x1 + 2^x2 - 3"], method: "traub" },
  { f: ["x2 - x1^2 + 1", "x1 - x2^3"], steps: "A = f'(x)\nnext = x - A^-2 A f(x)/2 - (A \\ 0.5) f(x)" },
  { map: "z^2 - 0.5 + 0.2i", escapeRadius: 100, maxIter: 60 },
  { map: ["x2", "0.3 sin(x1) + 0.4 x2"] },
  { kind: "parameter", f: "z^2 - 1", method: "king", x: [-3.5, -1.5], y: [-0.6, 0.7] },
  { kind: "parameter", f: "z^3 + (c - 1) z - c", vary: "c" },
  { kind: "parameter", map: "z^2 + c", vary: "c", escapeRadius: 10 },
  { kind: "parameter-line", f: ["x1^2 - 1", "x2^2 - 2"], method: "actv", x: [-76, -6], size: 500 },
  { kind: "convergence", f: "z^3 - 2z - 1", method: "king", stop: "step" },
  { kind: "convergence", f: "exp(z/3) + z - 2", method: "fnm", nodes: 12, y: [0.6, 1], size: [101, 9] },
];

const FUNCTIONS = "exp log sqrt sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh abs conj re im".split(" ");
const TOLERANCES = { f32: 3e-5, df64: 1e-12, f64: 5e-14, dd: 1e-29 };

const requiredInFloat32 = ({ f }) => (f === COUPLED ? 0.95 : 0.99);

const MAPS = [
  ...FUNCTIONS.map((f) => `${f}(z)`),
  "z^(0.3+i)",
  "z^-3",
  ...FUNCTIONS.map((f) => [`${f}(x1)`, "x2"]),
  ["x1^x2", "x2"],
].map((map) => ({ map }));

/**
 * Tests of kernels as they are, without the float64 second run that a render gives to pixels that broke down. `checks`
 * is what `kernelChecks` gives. `isSlow` picks among the scenes, and `isSlowMap` among the elementary functions.
 */
export function testKernels(checks, names, { scenes = [...CATALOGUE, ...OTHER_SCENES], isSlow, isSlowMap } = {}) {
  describe("labels and counts agree with the reference", () => {
    testEach(scenes, isSlow)("%j", async (scene) => {
      const { shares, converged, distinctCounts, toKeep } = await checks.agreement(
        names,
        { ...VIEW, ...scene },
        recall(scene),
      );
      if (toKeep) remember(scene, toKeep);
      // Otherwise a kernel that finds no root, or has one count for all, would agree.
      expect(converged).toBeGreaterThan(20);
      expect(distinctCounts).toBeGreaterThan(1);
      for (const name of names) {
        const isPrecise = / (f64|dd)$/.test(name);
        const required = isPrecise ? 0.998 : requiredInFloat32(scene);
        // Float32 overflows sooner, so it may give another reason for reaching no root.
        expect(shares[name][isPrecise ? "labels" : "roots"], name).toBeGreaterThanOrEqual(required);
        expect(shares[name].counts, name).toBeGreaterThanOrEqual(required - 0.02);
      }
    });
  });

  describe.each(names)("%s", (name) => {
    testEach(MAPS, isSlowMap)("computes $map on and off the branch cuts", async ({ map }) => {
      const { missed, compared } = await checks.missedArguments(name, map, TOLERANCES[name.split(" ")[1]]);
      expect(missed).toEqual([]);
      expect(compared).toBeGreaterThan(20);
    });

    test("keeps each start's parameter through a long orbit, and tells where it is", async () => {
      // z - c from 0, in so many steps that a shader takes several rounds.
      expect(await checks.longDrifts(name)).toEqual([-70000, -35000, -17500, 0, -70000, 140000]);
    });

    test("follows an orbit past 65535 iterations", async () => {
      expect(await checks.longOrbits(name)).toEqual([0, 0, 0, 70000, 70001, 70002]);
    });
  });
}
