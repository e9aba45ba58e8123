import { describe, expect, test } from "vitest";
import { Backends } from "../../src/backends/backends.ts";
import { referenceEngine } from "../../src/backends/reference.ts";
import { nodePlatform } from "../../src/node/platform.ts";
import { methods } from "../../src/node.ts";
import { shareEqual } from "../../src/plane/sample.ts";
import { setUp } from "../../src/plane/setup.ts";
import { Tracer } from "../../src/plane/tracer.ts";
import { planar } from "../../src/reference/planar.ts";

const backends = new Backends(nodePlatform);

const ENGINES = {
  "wasm f64": async (task) => (await backends.wasm.engines(task, "f64")).threaded,
  "wasm f32": async (task) => (await backends.wasm.engines(task, "f32")).threaded,
  "webgpu f32": (task) => backends.webgpu.engine(task),
};

const VIEW = { x: [-2.03, 1.97], y: [-1.96, 2.05], size: [51, 41], maxIter: 25 };
const SEPARATE = ["x1^2 - 1.5", "x2^3 - 2 x2 + 0.3"];
const COUPLED = ["x1^2 + x1 x2 - 2", "x2^2 - x1 x2 + 0.3 x1 - 1"];
const OWN_STEPS = "w = x + kappa f(x)\ny = x - f[w, x] \\ f(x)\nnext = y - (f[x, y] + f[y, w] - f[w, x]) \\ f(y)";

const SCENES = [
  ...methods().map(({ name }) => ({ f: "z^3 - 0.6z + 0.8", method: name })),
  ...methods().flatMap(({ name, systems }) => (systems ? [SEPARATE, COUPLED].map((f) => ({ f, method: name })) : [])),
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
];

const FUNCTIONS = "exp log sqrt sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh abs conj re im".split(" ");
const ARGUMENTS = [-31.4, -2.5, -0.99, -0.3, -1e-4, 0, 0.02, 0.45, 0.8, 1.7, 12];

/** Tests of kernels as they are, without the float64 second run that a render gives to pixels that broke down. */
export function testKernels(names) {
  const precise = (name) => name.endsWith("f64");

  describe("labels and counts agree with the reference", () => {
    test.each(SCENES)("%j", async (scene) => {
      const { task, registry, grid } = setUp({ ...VIEW, ...scene });
      const tracer = new Tracer(registry, task.rule);
      const expected = await tracer.trace(referenceEngine(task), grid);
      expect(new Set(expected.iterations).size).toBeGreaterThan(1);
      for (const name of names) {
        const actual = await tracer.trace(await ENGINES[name](task), grid);
        const required = precise(name) ? 0.998 : scene.f === COUPLED ? 0.95 : 0.99;
        // Float32 overflows sooner, so it may give another reason for reaching no root.
        const labels = ({ label }) => (precise(name) ? label : label.map((value) => Math.max(value, -1)));
        expect(shareEqual(labels(actual), labels(expected)), name).toBeGreaterThanOrEqual(required);
        const counts = ({ iterations }) => iterations.filter((_, k) => expected.label[k] >= 0);
        if (counts(expected).length)
          expect(shareEqual(counts(actual), counts(expected)), name).toBeGreaterThanOrEqual(required - 0.02);
      }
    });
  });

  describe.each(names)("%s", (name) => {
    const maps = [
      ...[...FUNCTIONS.map((f) => `${f}(z)`), "z^(0.3+i)", "z^-3"],
      ...[...FUNCTIONS.map((f) => `${f}(x1)`), "x1^x2"].map((image) => [image, "x2"]),
    ];
    test.each(maps.map((map) => [map]))("computes %j on and off the branch cuts", async (map) => {
      // The kernel reaches a root placed at the expected value only if it computes that value. Scaling makes the test relative.
      const scaled = typeof map === "string" ? `s (${map})` : [`s (${map[0]})`, map[1]];
      const tol = precise(name) ? 5e-14 : 3e-5;
      const { task } = setUp({ map: scaled, params: { s: 1 }, maxIter: 1, tol, roots: [[0, 0]], size: 1 });
      const reference = planar(task.iteration);
      for (const start of ARGUMENTS.flatMap((x) => ARGUMENTS.map((y) => [Math.fround(x), Math.fround(y)]))) {
        const [u, v] = reference.orbit(start).next().value;
        const exists = Number.isFinite(u + v);
        if (exists && Math.abs(u) > 1e30) continue;
        const s = exists ? 1 / Math.max(1, Math.hypot(u, v)) : 1;
        const engine = await ENGINES[name]({ ...task, parameters: new Map([["s", { re: s, im: 0 }]]) });
        const roots = exists ? [[s * u, typeof map === "string" ? s * v : v]] : [];
        const starts = { x: Float64Array.of(start[0]), y: Float64Array.of(start[1]), isGrid: false };
        const { label } = await engine.run({ starts, first: 0, count: 1, roots });
        expect(label[0], `at ${start}`).toBe(exists ? 0 : -3);
      }
    });

    test("follows an orbit past 65535 iterations", async () => {
      const { task, grid } = setUp({
        map: "z - 1",
        x: [70000, 70002],
        y: [-1, 1],
        size: [3, 1],
        maxIter: 100_000,
        roots: [[0, 0]],
      });
      const fates = await (await ENGINES[name](task)).run({ starts: grid, first: 0, count: 3, roots: [[0, 0]] });
      expect([...fates.label, ...fates.iterations]).toEqual([0, 0, 0, 70000, 70001, 70002]);
    });
  });
}
