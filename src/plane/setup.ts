import type { Starts } from "../backends/starts.ts";
import type { Task } from "../compile/task.ts";
import { RootRegistry } from "../dynamics/root-registry.ts";
import type { Expr } from "../language/expression.ts";
import { InputError } from "../language/input-error.ts";
import { abscissasOf, norm, type Point } from "../numbers/point.ts";
import type { ListedRoot } from "../reference/precise.ts";
import { pointOf, realConstantOf } from "../scene/quantities.ts";
import { resolveIteration } from "../scene/resolve-iteration.ts";
import { asksForDigits, type Scene, type SceneWithDefaults, withDefaults } from "../scene/scene.ts";
import { checkScene } from "../scene/schema.ts";
import { checkNoSweep } from "../scene/sweep.ts";
import { type ExactView, isNarrow, mapView, resolveView, type Size, sizeOf } from "../scene/view.ts";
import { cellsOf, gridOf, type Resolution, resolutionOf } from "./grid.ts";
import { checkPrecision, isDeep } from "./precisions.ts";
import { SHORT_TABLE } from "./tracer.ts";
import { listedRootWarnings, quadratureWarnings } from "./warnings.ts";

/** What follows from a scene whatever its view. */
export interface Subject {
  readonly task: Task;
  readonly registry: RootRegistry;
  /** The problem's formulas as they were typed. */
  readonly typed: readonly Expr[];
  readonly warnings: readonly string[];
}

/** All that follows from a scene before any device is involved. */
export interface Setup extends Subject {
  readonly scene: SceneWithDefaults;
  /** The scene as given, with the version and the view written out, so that neither a size nor a release can move it. */
  readonly pinned: Scene;
  readonly view: ExactView;
  readonly grid: Starts;
  readonly resolution: Resolution;
}

/** Of infinitely many roots, a default view shows these few. */
const ROOTS_IN_SIGHT = 3;
/** What dd holds. */
const LEAST_DIGITS = 34;

export const centralRoots = ({ isComplete, points }: RootRegistry): Point[] =>
  isComplete ? points : points.slice(0, ROOTS_IN_SIGHT);

/** `advice` is for a scene with panels. */
export function checkOnePlane(scene: Scene, advice = "take one from panelsOf"): Scene {
  if (checkScene(scene).panels) throw new InputError(`this is several planes; ${advice}`, ["panels"]);
  checkNoSweep(scene);
  return scene;
}

export async function setUp(checked: Scene): Promise<Setup> {
  const subject = subjectOf(checked);
  const scene = withDefaults(checked);
  const view = await resolveView(scene, centralRoots(subject.registry));
  const setup = sampled({ ...subject, scene, pinned: pin(checked, view) }, view, sizeOf(scene), scene.grid);
  return { ...setup, warnings: [...setup.warnings, ...(await quadratureWarnings(setup))] };
}

export function subjectOf(checked: Scene): Subject {
  const scene = withDefaults(checked);
  checkTwoDimensions(scene);
  const { iteration, parameters, typed, warnings } = resolveIteration(checked);
  checkPrecision(scene, iteration);
  const listedRoots = (scene.roots === "auto" ? [] : scene.roots).map(
    ([x, y], k): ListedRoot => ({
      point: pointOf([x, y], ["roots", k]),
      typed: [realConstantOf(x, []), realConstantOf(y, [])],
    }),
  );
  const listed = listedRoots.map(({ point }) => point);
  const registry = new RootRegistry(iteration, scene.roots === "auto" ? undefined : listed);

  const { stop, maxIter, tol, rootRadius = 10 * tol, escapeRadius } = scene;
  const farRadius = 1e4 * Math.max(1, ...centralRoots(registry).map(norm));
  const rule = { stop, maxIter, tol, rootRadius, escapeRadius, farRadius };
  const slots = registry.isComplete
    ? { roots: registry.roots.length, abscissas: abscissasOf(registry.points).length }
    : { roots: SHORT_TABLE, abscissas: SHORT_TABLE };
  const complexParameters = [...parameters].flatMap(([name, value]) => (value.im === 0 ? [] : [name]));
  const task = { iteration, parameters, complexParameters, rule, listedRoots, slots, withEnds: !registry.isComplete };
  return { task, registry, typed, warnings: [...warnings, ...listedRootWarnings(task, listed)] };
}

function sampled(
  setup: Omit<Setup, "view" | "grid" | "resolution"> & Partial<Setup>,
  region: ExactView,
  size: Size,
  kind: SceneWithDefaults["grid"],
): Setup {
  const { scene, registry, view = region } = setup;
  const resolution = resolutionOf(region, size, Math.max(0, ...centralRoots(registry).map(norm)) || 1);
  const digits = isDeep(resolution) || asksForDigits(scene) ? Math.max(LEAST_DIGITS, scene.digits ?? 0) : undefined;
  return { ...setup, scene: { ...scene, size }, view, resolution, grid: gridOf(region, size, kind, digits) };
}

function pin(scene: Scene, view: ExactView): Scene {
  const { center: _center, width: _width, sweep: _sweep, name: _name, ...rest } = scene;
  const keepsDigits = isNarrow(view) || asksForDigits(scene);
  const { x, y } = mapView(view, (end) => (keepsDigits ? end.toJSON() : end.toNumber()));
  return { version: 1, ...rest, x: scene.x ?? x, y: scene.y ?? y };
}

/** The same view with other samples. */
export const resized = (setup: Setup, size: Size): Setup => sampled(setup, setup.view, size, setup.scene.grid);

/** With samples that are spread evenly over the area of the pixels, be they more or fewer. */
export function spread(setup: Setup, size: Size): Setup {
  return sampled(setup, cellsOf(setup.view, sizeOf(setup.scene), setup.scene.grid), size, "centers");
}

function checkTwoDimensions(scene: Scene): void {
  for (const key of ["f", "map"] as const) {
    const formulas = scene[key];
    if (formulas === undefined || typeof formulas === "string" || formulas.length === 2) continue;
    const fix = "give two equations in x1 and x2, or one formula in z without a list";
    throw new InputError(`a plane has two real unknowns, but this list has ${formulas.length}; ${fix}`, [key]);
  }
}
