import { RootRegistry } from "../analysis/roots/root-registry.ts";
import { separate } from "../analysis/separable.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import type { Engines } from "../kernel/backends/engine.ts";
import type { Starts } from "../kernel/backends/starts.ts";
import { openSlots, slotsFor } from "../kernel/compile/slots.ts";
import type { Task } from "../kernel/compile/task.ts";
import { HOPELESS_SIZE, kernelTooLong } from "../kernel/compile/too-long.ts";
import { type Expr, nodesOf } from "../language/expression.ts";
import { InputError } from "../language/input-error.ts";
import { type Iteration, isFractional, iterationKey, ruleNodes } from "../language/iteration.ts";
import type { OUTCOMES } from "../language/stop-rule.ts";
import { norm, type Point } from "../numbers/point.ts";
import { float64FunctionOf, type ListedRoot } from "../reference/precise.ts";
import { checkScene } from "../scene/check.ts";
import { type SceneWithDefaults, withDefaults } from "../scene/defaults.ts";
import { idleKeyWarnings, isRunKind, kindOf } from "../scene/kinds.ts";
import { parametersIn } from "../scene/parameters.ts";
import { pointOf, positiveOf, realConstantOf } from "../scene/quantities.ts";
import { resolveIteration } from "../scene/resolve-iteration.ts";
import type { Quantity, Scene } from "../scene/scene.ts";
import { checkNoSweep } from "../scene/sweep.ts";
import { type Choice, checkPrecision } from "./precision/precisions.ts";
import { listedRootWarnings } from "./root-warnings.ts";
import { SHORT_TABLE } from "./tracer.ts";

/** What follows from a scene whatever its view. */
export interface Subject {
  readonly scene: SceneWithDefaults;
  readonly task: Task;
  readonly registry: RootRegistry;
  /** The problem's formulas as they were typed. */
  readonly typed: readonly Expr[];
  readonly warnings: readonly string[];
  /** Of the kind `flow`. The task's problem is then its right side, and the registry holds its attractors. */
  readonly flow?: Flow;
}

/** A system of fractional differential equations, whose starts are followed in place of a method's. */
export interface Flow {
  readonly unknowns: readonly string[];
  readonly orders: readonly number[];
  /** A line for each equation. */
  readonly tex: readonly string[];
  engines(backends: Backends, choice: Choice): Promise<Engines>;
  follow(start: Point): Point[];
  /** About a finished plane, of which `starts` are a sample. */
  doubts(
    backends: Backends,
    starts: Starts,
    outcomes: Record<keyof typeof OUTCOMES, number>,
    signal: AbortSignal | undefined,
  ): Promise<string[]>;
}

/** What keeps it from every precision beyond float64, if anything does. */
export const heldToFloat64 = ({ task, flow }: Pick<Subject, "task" | "flow">): string | undefined =>
  flow ? "a flow" : float64FunctionOf(task.iteration);

/** Of infinitely many roots, a default view shows these few. */
const ROOTS_IN_SIGHT = 3;

export const centralRoots = ({ isComplete, points }: RootRegistry): Point[] =>
  isComplete ? points : points.slice(0, ROOTS_IN_SIGHT);

/** `advice` is for a scene with panels. */
export function checkOnePlane(scene: Scene, advice = "take one from panelsOf"): Scene {
  const key = checkScene(scene).panels
    ? "panels"
    : scene.branch === "each" && kindOf(scene).keys.includes("branch")
      ? "branch"
      : undefined;
  if (key) throw new InputError(`this is several planes; ${advice}`, [key]);
  if (!isRunKind(scene.kind)) checkNoSweep(scene);
  return scene;
}

export function subjectOf(checked: Scene): Subject {
  const scene = withDefaults(checked);
  if (isRunKind(scene.kind)) {
    const fix = scene.kind === "table" ? "use solve" : "draw it with dynplane render, or the library's draw";
    throw new InputError(`the kind ${scene.kind} is no plane; ${fix}`, ["kind"]);
  }
  if (scene.equation !== undefined) {
    const fix =
      scene.kind === "flow" ? "render it" : "solve it with dynplane fde, or give the kind flow for its basins";
    throw new InputError(`a differential equation is no iterative method; ${fix}`, ["equation"]);
  }
  checkTwoDimensions(scene);
  const { parameters, typed, varied, warnings, ...resolved } = resolveIteration(checked);
  const iteration = suitedToKind(scene, resolved.iteration, varied);
  if (resolved.iteration.isSystem && typeof (scene.f ?? scene.map) === "string")
    throw new InputError("a system with an index is for solve; for a plane, write out two equations", [
      scene.f ? "f" : "map",
    ]);
  checkPrecision(scene, iteration);
  if (scene.backend !== "reference" && !scene.digits) checkMayFitKernel(iteration);
  const listedRoots = (scene.roots === "auto" ? [] : scene.roots).map(
    ([x, y], k): ListedRoot => ({
      point: pointOf([x, y], ["roots", k]),
      typed: [realConstantOf(x, []), realConstantOf(y, [])],
    }),
  );
  const listed = listedRoots.map(({ point }) => point);
  const registry = new RootRegistry(iteration, scene.roots === "auto" ? undefined : listed);

  // A list is no use if the roots move, and not worth completing if the picture does not tell them apart.
  const rootsMove = varied !== undefined && parametersIn(iteration.equations).has(varied);
  const needsList = scene.kind === "basins" || scene.kind === "convergence";
  const takesAny = scene.roots === "auto" && (rootsMove || (!needsList && !registry.isComplete));
  const { stop, maxIter, escapeRadius } = scene;
  const tol = radiusOf(scene.tol, "tol");
  const rootRadius = scene.rootRadius === undefined ? 10 * tol : radiusOf(scene.rootRadius, "rootRadius");
  const farRadius = 1e4 * Math.max(1, ...centralRoots(registry).map(norm));
  const rule = {
    stop,
    maxIter,
    tol,
    rootRadius,
    escapeRadius,
    farRadius,
    goal: takesAny ? ("anyRoot" as const) : undefined,
  };
  const slots = registry.isComplete && !takesAny ? slotsFor(registry.points) : openSlots(SHORT_TABLE);
  const complexParameters = [...parameters]
    .filter(([name, value]) => (name === varied ? kindOf(scene).varies === "xy" : value.im !== 0))
    .map(([name]) => name);
  const withEnds = !registry.isComplete && !takesAny;
  const task = { iteration, parameters, complexParameters, varied, rule, listedRoots, slots, withEnds };
  const doubts = [...warnings, ...idleKeyWarnings(checked), ...(rootsMove ? [] : listedRootWarnings(task, listed))];
  return { scene, task, registry, typed, warnings: doubts };
}

/** Before the search for roots, which on such a problem takes long too. */
function checkMayFitKernel({ equations, rule }: Iteration): void {
  const isAtNewPoint = (node: Expr): boolean => node.kind === "f" && node.args[0].kind !== "local";
  if (ruleNodes(rule).filter(isAtNewPoint).length * nodesOf(equations).length > HOPELESS_SIZE) throw kernelTooLong();
}

/** Kernels compare squares. */
export function radiusOf(value: Quantity, key: "tol" | "rootRadius"): number {
  const radius = positiveOf(value, [key]).toNumber();
  if (radius >= 1e-100 && radius <= 1e150) return radius;
  throw new InputError(`in a plane this is from 1e-100 to 1e150, but got ${value}; give one such as 1e-3`, [key]);
}

/** Papers study a system of two copies of one equation through that equation, which can take a complex parameter. */
function suitedToKind(scene: Scene, iteration: Iteration, varied: string | undefined): Iteration {
  const { varies, shows } = kindOf(scene);
  if (varies === "xy" && varied === "alpha" && isFractional(iteration))
    throw new InputError("the order of a fractional derivative is real; use the kind convergence", ["kind"]);
  if (!iteration.isSystem || (varies !== "xy" && shows !== "multipliers")) return iteration;
  const parts = separate(iteration);
  if (parts && iterationKey(parts[0]) === iterationKey(parts[1]) && !Array.isArray(scene.roots)) return parts[0];
  const fix = parts ? "give one of the equations alone, in z" : "for a real system use parameter-line or bifurcation";
  throw new InputError(`the kind ${scene.kind} needs one complex unknown; ${fix}`, ["kind"]);
}

function checkTwoDimensions(scene: Scene): void {
  for (const key of ["f", "map"] as const) {
    const formulas = scene[key];
    if (formulas === undefined || typeof formulas === "string" || formulas.length === 2) continue;
    const fix = "give two equations in x1 and x2, or one formula in z without a list";
    throw new InputError(`a plane has two real unknowns, but this list has ${formulas.length}; ${fix}`, [key]);
  }
}
