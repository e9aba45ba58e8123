import type { Starts } from "../backends/engine.ts";
import type { Task } from "../compile/task.ts";
import { RootRegistry } from "../dynamics/root-registry.ts";
import { InputError } from "../language/input-error.ts";
import { abscissasOf, norm } from "../numbers/point.ts";
import { pointOf } from "../scene/quantities.ts";
import { resolveIteration } from "../scene/resolve-iteration.ts";
import { type Scene, type SceneWithDefaults, withDefaults } from "../scene/scene.ts";
import { axisSamples, resolveView, type Size, sizeOf, type View } from "../scene/view.ts";
import { SHORT_TABLE } from "./tracer.ts";
import { listedRootWarnings, quadratureWarnings } from "./warnings.ts";

/** All that follows from a scene before any device is involved. */
export interface Setup {
  readonly scene: SceneWithDefaults;
  /** The scene as given, with the version and the view written out, so that neither a size nor a release can move it. */
  readonly pinned: Scene;
  readonly task: Task;
  readonly registry: RootRegistry;
  readonly view: View;
  readonly grid: Starts;
  readonly warnings: readonly string[];
}

/** Of infinitely many roots, a default view shows these few. */
const ROOTS_IN_SIGHT = 3;

export function setUp(checked: Scene): Setup {
  const scene = withDefaults(checked);
  checkTwoDimensions(scene);
  const { iteration, parameters, warnings } = resolveIteration(checked);
  const listed = scene.roots === "auto" ? undefined : scene.roots.map((root, k) => pointOf(root, ["roots", k]));
  const registry = new RootRegistry(iteration, listed);
  const central = registry.isComplete ? registry.points : registry.points.slice(0, ROOTS_IN_SIGHT);
  const view = resolveView(scene, central);
  const grid = gridOf(view, sizeOf(scene), scene.grid);

  const { stop, maxIter, tol, rootRadius = 10 * tol, escapeRadius } = scene;
  const farRadius = 1e4 * Math.max(1, ...central.map(norm));
  const rule = { stop, maxIter, tol, rootRadius, escapeRadius, farRadius };
  const slots = registry.isComplete
    ? { roots: registry.roots.length, abscissas: abscissasOf(registry.points).length }
    : { roots: SHORT_TABLE, abscissas: SHORT_TABLE };
  const task = { iteration, parameters, rule, slots, withEnds: !registry.isComplete };
  const more = [...listedRootWarnings(task, listed ?? []), ...quadratureWarnings(iteration, grid)];
  return { scene, pinned: pin(checked, view), task, registry, view, grid, warnings: [...warnings, ...more] };
}

const gridOf = (view: View, [width, height]: Size, kind: SceneWithDefaults["grid"]): Starts => ({
  x: axisSamples(view.x, width, kind),
  y: axisSamples(view.y, height, kind),
  isGrid: true,
});

function pin(scene: Scene, view: View): Scene {
  const { center: _center, width: _width, sweep: _sweep, name: _name, ...rest } = scene;
  return { version: 1, ...rest, x: scene.x ?? view.x, y: scene.y ?? view.y };
}

/** The same view with other samples. */
export function resized(setup: Setup, size: Size): Setup {
  return { ...setup, scene: { ...setup.scene, size }, grid: gridOf(setup.view, size, setup.scene.grid) };
}

/** With `factor` times `factor` samples spread evenly over each pixel. */
export function refined(setup: Setup, factor: number): Setup {
  const [width, height] = sizeOf(setup.scene);
  const cells = ([low, high]: View["x"], count: number): View["x"] => {
    const overhang = setup.scene.grid === "inclusive" && count > 1 ? (high - low) / (count - 1) / 2 : 0;
    return [low - overhang, high + overhang];
  };
  const size = [width * factor, height * factor] as const;
  const view = { x: cells(setup.view.x, width), y: cells(setup.view.y, height) };
  return { ...setup, scene: { ...setup.scene, size }, grid: gridOf(view, size, "centers") };
}

function checkTwoDimensions(scene: Scene): void {
  for (const key of ["f", "map"] as const) {
    const formulas = scene[key];
    if (formulas === undefined || typeof formulas === "string" || formulas.length === 2) continue;
    const fix = "give two equations in x1 and x2, or one formula in z without a list";
    throw new InputError(`a plane has two real unknowns, but this list has ${formulas.length}; ${fix}`, [key]);
  }
}
