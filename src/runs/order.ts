import { InputError } from "../language/input-error.ts";
import { hasMemory, type Iteration, isFractional, ruleNodes } from "../language/iteration.ts";
import { pausing } from "../pause.ts";
import { checkScene } from "../scene/check.ts";
import { mentions } from "../scene/override.ts";
import type { Scene } from "../scene/scene.ts";
import { type Outcome, succeeded } from "./job.ts";
import { jobOf, subjectOfRun } from "./plan.ts";
import { runJob } from "./run.ts";
import { acocAt } from "./run-report.ts";

export interface Measurement {
  readonly name: string;
  readonly f: string | readonly string[];
  readonly outcome: Outcome;
  /** Null if the run failed, or was over too soon to tell. */
  readonly order: number | null;
}

export interface Orders {
  readonly method: string;
  readonly params: Readonly<Record<string, number | string>>;
  readonly claimed: number | null;
  readonly measured: readonly Measurement[];
  readonly warnings: readonly string[];
}

const NEAR = ["1.001", "0.997", "1.007"];

/** Each has a root at ones, and no symmetry or vanishing derivative there that would flatter a method. */
const PROBLEMS = [
  { name: "polynomial", f: "z^5 + 2z^3 + z^2 - 5z + 1" },
  { name: "transcendental", f: "exp(z - 1) + sin(3z - 3) - cos(z^2 - 1)" },
  { name: "double root", f: "(z - 1)^2 (z^3 + 2)" },
  { name: "separate", f: ["x1^3 + x1^2 - x2^4 - 1", "exp(x1 - 1) + x2^5 - 2"] },
  { name: "coupled", f: ["x1^2 x2 + x3^3 - 2", "x1 x2 x3 + x2^3 - 2 x1", "x1^3 - x2 x3^2 + x3 - 1"] },
  { name: "coupled, transcendental", f: ["exp(x1 x2 - 1) - x2^3", "log(x1 + x2^2 - 1) + x1 x2^2 - 1"] },
];

/** Enough for three steps of order 16. A quadrature cannot afford them, and a fractional method does not need them. */
const DIGITS = { usual: 2000, fractional: 40 };
const MAX_ITER = 60;
const METHOD_KEYS = ["method", "steps", "order", "dividedDifference", "derivative", "terminal", "digits"] as const;

/** The order of a scene's method on standard problems. The scene's own problem plays no part. */
export async function measureOrder(given: Scene, { signal }: { readonly signal?: AbortSignal } = {}): Promise<Orders> {
  checkScene(given);
  const several = (["methods", "map", "sweep", "panels"] as const).find((key) => given[key]);
  if (several) throw new InputError("an order is measured of one method; give just method or steps", [several]);
  const keys: Scene = Object.fromEntries(METHOD_KEYS.map((key) => [key, given[key]]));
  const params = Object.entries(given.params ?? {}).filter(([name]) => mentions(keys, name) || !mentions(given, name));
  const method = { ...keys, params: Object.fromEntries(params) };
  const first = subjectOfRun({ scene: { ...method, f: PROBLEMS[0].f }, labels: {} });
  const digits = given.digits ?? DIGITS[isFractional(first.iteration) ? "fractional" : "usual"];

  const measured: Measurement[] = [];
  for (const { name, f } of PROBLEMS) {
    const start = typeof f === "string" ? NEAR[0] : NEAR.slice(0, f.length);
    const scene: Scene = {
      ...method,
      f,
      start,
      digits,
      stop: "step",
      tol: `1e-${Math.ceil(0.9 * digits)}`,
      maxIter: MAX_ITER,
    };
    const iteration = iterationIfSuited(scene);
    if (!iteration) continue;
    const { outcome, steps } = await runJob(jobOf(scene, iteration), pausing(signal));
    // With memory only half the digits count, since a divided difference gives way to the derivative from there on.
    const aboveNoise = steps.findIndex((step) => step * Math.log10(2) < -(hasMemory(iteration) ? 0.45 : 0.9) * digits);
    const count = aboveNoise < 0 ? steps.length : aboveNoise;
    const approaches = succeeded(outcome) || (outcome === "limit" && steps[count - 1] < steps[0]);
    measured.push({
      name,
      f,
      outcome: approaches ? "converged" : outcome,
      order: approaches ? acocAt(steps, count) : null,
    });
  }

  const claimed = first.order ?? null;
  const short = measured.filter(
    ({ name, order }) => name !== "double root" && claimed && order !== null && order < claimed - 0.25,
  );
  const isOneSided =
    short.every(({ name }) => name.startsWith("coupled")) &&
    first.iteration.dividedDifference !== "symmetric" &&
    ruleNodes(first.iteration.rule).some(({ kind }) => kind === "divided");
  const finding = `the order is below the claimed ${claimed} on: ${short.map(({ name }) => name).join("; ")}`;
  const unmeasured = (converges: boolean): string =>
    measured
      .filter(
        ({ name, order, outcome }) => name !== "double root" && order === null && succeeded(outcome) === converges,
      )
      .map(({ name }) => name)
      .join("; ");
  const warnings = [
    ...first.warnings,
    short.length > 0 && finding + (isOneSided ? "; try the divided difference symmetric" : ""),
    unmeasured(false) &&
      `the method does not converge from beside a simple root on: ${unmeasured(false)}; check its steps`,
    unmeasured(true) && `${digits} digits are reached in too few steps on: ${unmeasured(true)}; give more digits`,
  ].filter((warning): warning is string => !!warning);
  return { method: first.naming.method, params: first.naming.params, claimed, measured, warnings };
}

/** Whatever else is wrong with the method has shown on the first problem. */
function iterationIfSuited(scene: Scene): Iteration | undefined {
  try {
    return subjectOfRun({ scene, labels: {} }).iteration;
  } catch (error) {
    if (error instanceof InputError && Array.isArray(scene.f)) return undefined;
    throw error;
  }
}
