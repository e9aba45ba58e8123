// Reads a scene as an iterative method that acts on a plane: one complex unknown, or two real ones.

import { HOPELESS_SIZE, kernelTooLong } from "../kernel/compile/too-long.ts";
import { type Expr, nodesOf } from "../language/expression.ts";
import { InputError } from "../language/input-error.ts";
import { type Iteration, isFractional, iterationKey, ruleNodes } from "../language/iteration.ts";
import type { StopRule } from "../language/stop-rule.ts";
import type { Complex } from "../numbers/complex.ts";
import { norm, type Point } from "../numbers/point.ts";
import type { ListedRoot } from "../reference/precise.ts";
import { noIterativeMethod, type PlaneScene } from "../scene/checked.ts";
import { type SceneWithDefaults, withDefaults } from "../scene/defaults.ts";
import { idleInPlane } from "../scene/idle-keys.ts";
import { kindOf } from "../scene/kinds.ts";
import { parametersIn } from "../scene/parameters.ts";
import { pointOf, positiveOf, realConstantOf } from "../scene/quantities.ts";
import { resolveIteration } from "../scene/resolve-iteration.ts";
import type { Quantity, Scene } from "../scene/scene.ts";
import { RootRegistry } from "./roots/root-registry.ts";
import { listedRootWarnings } from "./roots/root-warnings.ts";
import { separate } from "./strategies/separable.ts";

/** A method on a problem, with the problem's roots and the rule that ends an orbit. None of it depends on a view. */
export interface PlanarMethod {
  readonly scene: SceneWithDefaults;
  readonly iteration: Iteration;
  readonly parameters: ReadonlyMap<string, Complex>;
  /** The problem's formulas as they were typed. */
  readonly typed: readonly Expr[];
  /** The parameter on an axis. */
  readonly varied: string | undefined;
  /** Whether that parameter is in the problem, so that the roots move with it. */
  readonly rootsMove: boolean;
  readonly listedRoots: readonly ListedRoot[];
  readonly roots: RootRegistry;
  readonly rule: StopRule;
  readonly warnings: readonly string[];
}

export function readPlanarMethod(checked: PlaneScene): PlanarMethod {
  const scene = withDefaults(checked.given);
  if (scene.equation !== undefined) throw noIterativeMethod("render it");
  checkTwoDimensions(scene);
  const resolved = resolveIteration(checked.given);
  const { parameters, typed, varied } = resolved;
  const iteration = suitedToKind(scene, resolved.iteration, varied);
  if (resolved.iteration.isSystem) checkWrittenOut(scene);
  if (scene.backend !== "reference" && !scene.digits) checkMayFitKernel(iteration);

  const listedRoots = listedRootsOf(scene);
  const listed = listedRoots.map(({ point }) => point);
  const roots = new RootRegistry(iteration, scene.roots === "auto" ? undefined : listed);
  const rootsMove = varied !== undefined && parametersIn(iteration.equations).has(varied);
  const rule = stopRuleOf(scene, roots);
  const warnings = [
    ...resolved.warnings,
    ...idleInPlane(checked),
    ...(rootsMove ? [] : listedRootWarnings(iteration, rule, listed)),
  ];
  return { scene, iteration, parameters, typed, varied, rootsMove, listedRoots, roots, rule, warnings };
}

/** Of infinitely many roots, a default view shows these few. */
const ROOTS_IN_SIGHT = 3;

/** The roots that a default view shows. */
export const centralRoots = ({ isComplete, points }: RootRegistry): Point[] =>
  isComplete ? points : points.slice(0, ROOTS_IN_SIGHT);

function listedRootsOf({ roots }: SceneWithDefaults): ListedRoot[] {
  if (roots === "auto") return [];
  return roots.map(([x, y], k) => ({
    point: pointOf([x, y], ["roots", k]),
    typed: [realConstantOf(x, []), realConstantOf(y, [])],
  }));
}

function stopRuleOf(scene: SceneWithDefaults, roots: RootRegistry): StopRule {
  const { stop, maxIter, escapeRadius } = scene;
  const tol = radiusOf(scene.tol, "tol");
  const rootRadius = scene.rootRadius === undefined ? 10 * tol : radiusOf(scene.rootRadius, "rootRadius");
  const farRadius = 1e4 * Math.max(1, ...centralRoots(roots).map(norm));
  return { stop, maxIter, tol, rootRadius, escapeRadius, farRadius };
}

/** Kernels compare squares, so the square of a radius has to fit float64. */
export function radiusOf(value: Quantity, key: "tol" | "rootRadius"): number {
  const radius = positiveOf(value, [key]).toNumber();
  if (radius >= 1e-100 && radius <= 1e150) return radius;
  throw new InputError(`in a plane this is from 1e-100 to 1e150, but got ${value}; give one such as 1e-3`, [key]);
}

/** This comes before the search for roots, which takes long on such a problem too. */
function checkMayFitKernel({ equations, rule }: Iteration): void {
  const isAtNewPoint = (node: Expr): boolean => node.kind === "f" && node.args[0].kind !== "local";
  const evaluations = ruleNodes(rule).filter(isAtNewPoint).length;
  if (evaluations * nodesOf(equations).length > HOPELESS_SIZE) throw kernelTooLong();
}

/** Papers study a system of two copies of one equation through that equation, which can take a complex parameter. */
function suitedToKind(scene: Scene, iteration: Iteration, varied: string | undefined): Iteration {
  const { varies, shows } = kindOf(scene);
  if (varies === "xy" && varied === "alpha" && isFractional(iteration))
    throw new InputError("the order of a fractional derivative is real; use the kind convergence", ["kind"]);
  const needsComplexUnknown = varies === "xy" || shows === "multipliers";
  if (!iteration.isSystem || !needsComplexUnknown) return iteration;
  const parts = separate(iteration);
  if (parts && iterationKey(parts[0]) === iterationKey(parts[1]) && !Array.isArray(scene.roots)) return parts[0];
  const fix = parts ? "give one of the equations alone, in z" : "for a real system use parameter-line or bifurcation";
  throw new InputError(`the kind ${scene.kind} needs one complex unknown; ${fix}`, ["kind"]);
}

function checkWrittenOut({ f, map }: Scene): void {
  if (typeof (f ?? map) !== "string") return;
  throw new InputError("a system with an index is for solve; for a plane, write out two equations", [f ? "f" : "map"]);
}

function checkTwoDimensions(scene: Scene): void {
  for (const key of ["f", "map"] as const) {
    const formulas = scene[key];
    if (formulas === undefined || typeof formulas === "string" || formulas.length === 2) continue;
    const fix = "give two equations in x1 and x2, or one formula in z without a list";
    throw new InputError(`a plane has two real unknowns, but this list has ${formulas.length}; ${fix}`, [key]);
  }
}
