// Measurements of kernels that run wherever the back end does, be it in Node or in a page.

import { listOf } from "../../src/kernel/backends/starts.ts";
import { rootsOnly, shareEqual } from "../../src/kernel/tiles/sample.ts";
import { nodesOf } from "../../src/language/expression.ts";
import { OUTCOMES } from "../../src/language/stop-rule.ts";
import { Decimal } from "../../src/numbers/decimal.ts";
import { complex64, real64 } from "../../src/numbers/float64.ts";
import { orbitEngines } from "../../src/plane/orbits/engines.ts";
import { Stepper } from "../../src/plane/orbits/stepper.ts";
import { Tracer } from "../../src/plane/pixels/tracer.ts";
import { evaluateFormula } from "../../src/reference/formulas.ts";
import { planar } from "../../src/reference/planar.ts";
import { PrecisePlane } from "../../src/reference/precise.ts";
import { planOf, taskOf } from "./plans.ts";
import { isWellConditioned } from "./rounding.ts";

const ARGUMENTS = [-31.4, -2.5, -0.99, -0.3, -1e-4, 0, 0.02, 0.45, 0.8, 1.7, 12].map(Math.fround);

const STEP_STARTS = [
  [0.375, 0.5625],
  [0.8125, 0.28125],
  [-0.59375, 0.34375],
  [1.4375, -0.65625],
  [0.15625, 0.90625],
  [-1.21875, -0.4375],
  [0.71875, 1.3125],
  [0.46875, 0.09375],
];

/** A huge part of a formula overflows in one format and not in another, or cancels all its digits. */
function isModerate({ isSystem, equations }, x, y) {
  const arithmetic = isSystem ? real64 : complex64;
  const point = isSystem ? [x, y] : [{ re: x, im: y }];
  return nodesOf(equations).every((node) => arithmetic.magnitude(evaluateFormula({ arithmetic }, node, point)) < 1e4);
}

const listOfPoints = (points, varied) =>
  listOf(
    Float64Array.from(points, ([x]) => x),
    Float64Array.from(points, ([, y]) => y),
    varied,
  );

/**
 * The image of each pair of arguments under a map, where it is within float32's range or does not exist. `rest` is what
 * float64 leaves out of it, and is computed only if `isPrecise`.
 */
async function imagesUnder(map, isPrecise) {
  const { iteration } = taskOf({ map, roots: [[0, 0]] });
  const reference = planar(iteration);
  const precise = isPrecise ? await PrecisePlane.load(200, iteration) : undefined;
  const starts = ARGUMENTS.flatMap((x) => ARGUMENTS.map((y) => [x, y]));
  return starts.flatMap((start) => {
    const image = reference.orbit(start).next().value;
    if (!image.every(Number.isFinite)) return [{ start, exists: false, image: [0, 0] }];
    if (Math.abs(image[0]) > 1e30) return [];
    if (!precise) return [{ start, exists: true, image, rest: [0, 0] }];
    const digits = precise.exact(precise.iteration.orbit(precise.point(start.map(Decimal.ofBinary))).next().value);
    const rest = digits.map((part, k) => part.minus(Decimal.ofBinary(image[k])).toNumber());
    return [{ start, exists: true, image, rest }];
  });
}

/** Engines are named as "wasm f64". */
export function kernelChecks(backends) {
  function choiceOf(name) {
    const [backend, precision] = name.split(" ");
    return { backend, precision };
  }

  return {
    /** For each engine, the shares of pixels on which it agrees with the reference, whose fates may be `known` from `toKeep`. */
    async agreement(names, scene, known) {
      const plan = await planOf(scene);
      const tracer = new Tracer(backends, plan.labels, plan.task.rule);
      const fatesOn = async (name) => tracer.trace((await plan.engines(backends, choiceOf(name))).threaded, plan.grid);
      const expected = known ?? (await fatesOn("reference f64"));
      const counts = ({ iterations }) => iterations.filter((_, k) => expected.label[k] >= 0);
      const shares = {};
      for (const name of names) {
        const actual = await fatesOn(name);
        shares[name] = {
          labels: shareEqual(actual.label, expected.label),
          roots: shareEqual(rootsOnly(actual.label), rootsOnly(expected.label)),
          counts: shareEqual(counts(actual), counts(expected)),
        };
      }
      // Roots that are found on the way have other numbers each time.
      const toKeep = plan.labels.isComplete
        ? { label: [...expected.label], iterations: [...expected.iterations] }
        : undefined;
      return { shares, converged: counts(expected).length, distinctCounts: new Set(expected.iterations).size, toKeep };
    },

    /**
     * The arguments at which a kernel's value of a map is off by more than `tol`, relative to a size of at least 1. An
     * iterate leaves a kernel as one word, so the kernel itself subtracts the expected value, as each start's parameter.
     */
    async missedArguments(name, map, tol) {
      const isSystem = Array.isArray(map);
      const cases = await imagesUnder(map, name.endsWith(" dd"));
      const family = isSystem
        ? { kind: "parameter-line", map: [`${map[0]} - c`, map[1]] }
        : { kind: "parameter", map: `${map} - c` };
      const task = taskOf({ ...family, vary: "c", roots: [[0, 0]] });
      const subtracted = listOfPoints(cases.map(({ image: [u, v] }) => [u, isSystem ? 0 : v]));
      const starts = listOfPoints(
        cases.map(({ start }) => start),
        subtracted,
      );
      const { label, ends } = await new Stepper(backends, task, choiceOf(name)).advance(starts, 1);

      function isMet({ exists, image, rest }, k) {
        if (!exists) return label[k] === OUTCOMES.singular;
        const scale = Math.max(1, Math.hypot(...image));
        const errorX = (ends.x[k] - rest[0]) / scale;
        const errorY = isSystem ? ends.y[k] - image[1] : (ends.y[k] - rest[1]) / scale;
        return label[k] === OUTCOMES.limit && Math.hypot(errorX, errorY) < tol;
      }
      const missed = cases.filter((one, k) => !isMet(one, k)).map(({ start }) => start);
      return { missed, compared: cases.filter(({ exists }) => exists).length };
    },

    /**
     * The relative errors of one step from several starts, where the step is moderate and does not hang on the start's
     * last digits. Each says whether the step also withstands the rounding of its own operations.
     */
    async stepErrors(name, scene) {
      const task = taskOf({ ...scene, roots: [[0, 0]] });
      async function stepOn(engine, factor = 1) {
        const starts = listOfPoints(STEP_STARTS.map(([x, y]) => [factor * x, factor * y]));
        const { label, ends } = await new Stepper(backends, task, choiceOf(engine)).advance(starts, 1);
        return [...label].map((fate, k) => (fate === OUTCOMES.limit ? [ends.x[k], ends.y[k]] : [Infinity, Infinity]));
      }
      const expected = await stepOn("reference f64");
      const nudged = await stepOn("reference f64", 1 + 1e-9);
      const rounded = await stepOn("reference f64", 1 + 1e-14);
      const actual = await stepOn(name);
      return STEP_STARTS.flatMap(([x, y], k) => {
        const size = Math.hypot(...expected[k]);
        const gapTo = (points) => Math.hypot(points[k][0] - expected[k][0], points[k][1] - expected[k][1]) / (1 + size);
        const isTame = isModerate(task.iteration, x, y) && size < 1e4 && gapTo(nudged) < 1e-7 && gapTo(rounded) < 1e-11;
        return isTame ? [{ error: gapTo(actual), isWellConditioned: isWellConditioned(task.iteration, x, y) }] : [];
      });
    },

    async longDrifts(name) {
      const { task } = await planOf({ kind: "parameter", map: "z - c", vary: "c", critical: 0, size: 1 });
      const varied = listOf(Float64Array.of(1, 0.5, 0.25), Float64Array.of(0, 1, -2));
      const starts = listOf(new Float64Array(3), new Float64Array(3), varied);
      const { ends } = await new Stepper(backends, task, choiceOf(name)).advance(starts, 70000);
      return [...ends.x, ...ends.y];
    },

    async longOrbits(name) {
      const view = { x: [70000, 70002], y: [-1, 1], size: [3, 1] };
      const { task, grid } = await planOf({ map: "z - 1", ...view, maxIter: 100_000, roots: [[0, 0]] });
      const { threaded } = await orbitEngines(backends, task, choiceOf(name));
      const fates = await threaded.run({ starts: grid, first: 0, count: 3, roots: [[0, 0]] });
      return [...fates.label, ...fates.iterations];
    },
  };
}
