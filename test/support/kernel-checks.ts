// Measurements of kernels that run wherever the back end does, be it in Node or in a page.
import { listOf } from "../../src/kernel/backends/starts.ts";
import { rootsOnly, shareEqual } from "../../src/kernel/tiles/sample.ts";
import { nodesOf } from "../../src/language/expression.ts";
import { Decimal } from "../../src/numbers/decimal.ts";
import { complex64, real64 } from "../../src/numbers/float64.ts";
import { enginesFor, orbitEngines } from "../../src/plane/engines.ts";
import { setUp } from "../../src/plane/prepare.ts";
import { Stepper } from "../../src/plane/stepper.ts";
import { subjectOf } from "../../src/plane/subject.ts";
import { Tracer } from "../../src/plane/tracer.ts";
import { evaluateFormula } from "../../src/reference/formulas.ts";
import { planar } from "../../src/reference/planar.ts";
import { PrecisePlane } from "../../src/reference/precise.ts";
import { constantOf } from "../../src/scene/quantities.ts";

const ARGUMENTS = [-31.4, -2.5, -0.99, -0.3, -1e-4, 0, 0.02, 0.45, 0.8, 1.7, 12].map(Math.fround);

/** A huge part of a formula overflows in one format and not in another, or cancels all its digits. */
function isModerate({ isSystem, equations }, x, y) {
  const [arithmetic, point] = isSystem ? [real64, [x, y]] : [complex64, [{ re: x, im: y }]];
  return nodesOf(equations).every((node) => arithmetic.magnitude(evaluateFormula({ arithmetic }, node, point)) < 1e4);
}

/** Engines are named as "wasm f64". */
export function kernelChecks(backends) {
  const choiceOf = (name) => ({ backend: name.split(" ")[0], precision: name.split(" ")[1] });
  const engineOf = async (name, task) => (await orbitEngines(backends, task, choiceOf(name))).threaded;

  return {
    /** For each engine, the shares of pixels on which it agrees with the reference, whose fates may be `known` from `toKeep`. */
    async agreement(names, scene, known) {
      const setup = await setUp(scene);
      const tracer = new Tracer(setup.registry, setup.task.rule);
      const fatesOn = async (name) =>
        tracer.trace((await enginesFor(backends, setup, choiceOf(name))).threaded, setup.grid);
      const expected = known ?? (await fatesOn("reference f64"));
      const counts = ({ iterations }) => iterations.filter((_, k) => expected.label[k] >= 0);
      const shares = {};
      for (const name of names) {
        const actual = await fatesOn(name);
        shares[name] = {
          labels: shareEqual(actual.label, expected.label),
          roots: shareEqual(rootsOnly(actual.label), rootsOnly(expected.label)),
          counts: counts(expected).length ? shareEqual(counts(actual), counts(expected)) : 1,
        };
      }
      // Roots that are found on the way have other numbers each time.
      const toKeep = setup.registry.isComplete
        ? { label: [...expected.label], iterations: [...expected.iterations] }
        : undefined;
      return { shares, distinctCounts: new Set(expected.iterations).size, toKeep };
    },

    /** The kernel reaches a root placed at the expected value only if it computes that value. Scaling makes this relative. */
    async missedArguments(name, map, tol) {
      const isComplex = typeof map === "string";
      const scaled = isComplex ? `s (${map})` : [`s (${map[0]})`, map[1]];
      const { task } = await setUp({ map: scaled, params: { s: 1 }, maxIter: 1, tol, roots: [[0, 0]], size: 1 });
      const reference = planar(task.iteration);
      const precise = name.endsWith("dd") ? await PrecisePlane.load(200, task.iteration) : undefined;
      const missed = [];
      for (const start of ARGUMENTS.flatMap((x) => ARGUMENTS.map((y) => [x, y]))) {
        const [u, v] = reference.orbit(start).next().value;
        const exists = Number.isFinite(u + v);
        if (exists && Math.abs(u) > 1e30) continue;
        const s = exists ? 1 / Math.max(1, Math.hypot(u, v)) : 1;
        const roots = exists ? [[s * u, isComplex ? s * v : v]] : [];
        const listedRoots = roots.map((point) => {
          const image = precise?.iteration.orbit(precise.point(start.map(Decimal.ofBinary))).next().value;
          const parts = image ? precise.exact(image).map((part, k) => part.times(k === 0 || isComplex ? s : 1)) : point;
          return { point, typed: parts.map((part) => constantOf(String(part), [])) };
        });
        const iteration = { ...task.iteration, parameters: new Map([["s", constantOf(s, [])]]) };
        const parameters = new Map([["s", { re: s, im: 0 }]]);
        const engine = await engineOf(name, { ...task, iteration, parameters, listedRoots });
        const starts = { x: Float64Array.of(start[0]), y: Float64Array.of(start[1]), isGrid: false };
        const { label } = await engine.run({ starts, first: 0, count: 1, roots });
        if (label[0] !== (exists ? 0 : -3)) missed.push(start);
      }
      return missed;
    },

    /** Of one step from several starts, relative, where the step is moderate and does not hang on the start's last digits. */
    async stepErrors(name, scene) {
      const { task } = subjectOf({ ...scene, roots: [[0, 0]] });
      const x = Float64Array.of(0.375, 0.8125, -0.59375, 1.4375, 0.15625, -1.21875, 0.71875, 0.46875);
      const y = Float64Array.of(0.5625, 0.28125, 0.34375, -0.65625, 0.90625, -0.4375, 1.3125, 0.09375);
      const stepOn = async (engine, factor = 1) => {
        const starts = listOf(...[x, y].map((axis) => axis.map((value) => value * factor)));
        const { label, ends } = await new Stepper(backends, task, choiceOf(engine)).advance(starts, 1);
        return [...label].map((fate, k) => (fate === -1 ? [ends.x[k], ends.y[k]] : [Infinity, Infinity]));
      };
      const [expected, nudged, actual] = [
        await stepOn("reference f64"),
        await stepOn("reference f64", 1 + 1e-9),
        await stepOn(name),
      ];
      const rounded = await stepOn("reference f64", 1 + 1e-14);
      const gap = (points, k) =>
        Math.hypot(points[k][0] - expected[k][0], points[k][1] - expected[k][1]) / (1 + Math.hypot(...expected[k]));
      return [...x.keys()]
        .filter(
          (k) =>
            isModerate(task.iteration, x[k], y[k]) &&
            Math.hypot(...expected[k]) < 1e4 &&
            gap(nudged, k) < 1e-7 &&
            gap(rounded, k) < 1e-11,
        )
        .map((k) => gap(actual, k));
    },

    async longDrifts(name) {
      const { task } = await setUp({ kind: "parameter", map: "z - c", vary: "c", critical: 0, size: 1 });
      const varied = listOf(Float64Array.of(1, 0.5, 0.25), Float64Array.of(0, 1, -2));
      const starts = listOf(new Float64Array(3), new Float64Array(3), varied);
      const { ends } = await new Stepper(backends, task, choiceOf(name)).advance(starts, 70000);
      return [...ends.x, ...ends.y];
    },

    async longOrbits(name) {
      const view = { x: [70000, 70002], y: [-1, 1], size: [3, 1] };
      const { task, grid } = await setUp({ map: "z - 1", ...view, maxIter: 100_000, roots: [[0, 0]] });
      const fates = await (await engineOf(name, task)).run({ starts: grid, first: 0, count: 3, roots: [[0, 0]] });
      return [...fates.label, ...fates.iterations];
    },
  };
}
