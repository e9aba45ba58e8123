import { multiprecisionEngine } from "../../kernel/backends/reference.ts";
import { exactStarts } from "../../kernel/backends/starts.ts";
import { hasMemory } from "../../language/iteration.ts";
import type { Decimal, ExactPoint } from "../../numbers/decimal.ts";
import { bitsFor } from "../../numbers/multiprecision/mpfr.ts";
import { distance, norm, type Point } from "../../numbers/point.ts";
import { type BigPoint, PrecisePlane, roundedPoint } from "../../reference/precise.ts";
import { middleOf, type Range, sizeOf, spanOf } from "../../scene/view.ts";
import type { Setup } from "../setup.ts";
import type { Tracer } from "../tracer.ts";

/** Where the first iterations take a whole view: `centre` plus a polynomial in (u, v), which run from -1 to 1 across it. */
export interface SharedOrbit {
  readonly iterations: number;
  /** The high and the low word of each coordinate. */
  readonly centre: readonly [x: readonly [number, number], y: readonly [number, number]];
  /** The offsets from the centre at the `NODES`. */
  readonly offsets: readonly Point[];
  /** The distance between the images of neighbouring pixels, along the axis that is stretched more. */
  readonly spacing: number;
  /** Whether the next iteration ends every orbit alike, so that it does not matter whether they can be told apart. */
  readonly endsAlike: boolean;
}

const NODES: readonly Point[] = [-1, 0, 1].flatMap((v) => [-1, 0, 1].map((u): Point => [u, v]));
const CENTRE = 4;
const CORNERS_AND_CENTRE = [0, 2, 4, 6, 8];
/** In no line with the nodes. A jump or a pole anywhere in the view spoils the fit at all of them. */
const CHECKS: readonly Point[] = [
  [0.6, 0.5],
  [-0.5, 0.7],
  [-0.7, -0.4],
  [0.4, -0.6],
];
/** In pixels. */
const TOLERANCE = 1e-6;

/** Of the nodes -1, 0 and 1, in the parabola through them. */
export const weightsAt = (t: number): [number, number, number] => [(t * (t - 1)) / 2, 1 - t * t, (t * (t + 1)) / 2];

function interpolate(offsets: readonly Point[], [u, v]: Point): Point {
  const weights = weightsAt(v).flatMap((row) => weightsAt(u).map((column) => row * column));
  const part = (axis: 0 | 1): number => weights.reduce((sum, weight, k) => sum + weight * offsets[k][axis], 0);
  return [part(0), part(1)];
}

/**
 * A very narrow view stays narrow for many iterations, and so long each acts on it almost linearly. This follows
 * thirteen starts in multiprecision for as long as nine of them predict the other four.
 */
export async function followSharedOrbit(
  setup: Setup,
  digits: number,
  tracer: Tracer,
): Promise<SharedOrbit | undefined> {
  const { task, view, scene } = setup;
  // A kernel cannot be given the iterate before its start.
  if (hasMemory(task.iteration)) return undefined;
  const along = (range: Range<Decimal>, t: number): Decimal => middleOf(range).plus(spanOf(range).times(t / 2));
  const starts = [...NODES, ...CHECKS].map(([u, v]): ExactPoint => [along(view.x, u), along(view.y, v)]);

  const [xs, ys] = [0, 1].map((axis) => CORNERS_AND_CENTRE.map((k) => starts[k][axis]));
  const fates = await tracer.trace(await multiprecisionEngine(task, digits), exactStarts(xs, ys, false));
  const firstEnd = Math.min(...fates.iterations);
  const areAlike = [fates.label, fates.iterations].every((values) => new Set(values).size === 1);

  const plane = await PrecisePlane.load(bitsFor(digits), task.iteration, task.listedRoots);
  const orbits = starts.map((start) => plane.iteration.orbit(plane.point(start)));
  const [columns, rows] = sizeOf(scene);
  let points = starts.map((start) => plane.point(start));
  let shared: SharedOrbit | undefined;
  for (let iterations = 1; iterations < firstEnd; iterations++) {
    const before = points;
    points = orbits.map((orbit) => orbit.next().value);
    const centre = points[CENTRE];
    const offsets = points.map((point) => roundedPoint(plane.iteration.minus(point, centre)));
    const spacing = Math.max(distance(offsets[3], offsets[5]) / columns, distance(offsets[1], offsets[7]) / rows);
    // Inside a basin the image shrinks until rounding is all that is left of it.
    const allowed = TOLERANCE * spacing + 2 ** (16 - plane.mpfr.bits) * Math.max(1, norm(roundedPoint(centre)));
    if (!CHECKS.every((at, k) => distance(interpolate(offsets, at), offsets[NODES.length + k]) <= allowed)) break;
    if (mayStopInside(setup, plane, before, points)) break;
    const words = [plane.mpfr.words(centre[0]), plane.mpfr.words(centre[1])] as const;
    shared = { iterations, centre: words, offsets, spacing, endsAlike: areAlike && iterations === firstEnd - 1 };
  }
  return shared;
}

/** Whether the place where orbits stop is small enough to lie between the thirteen, and near enough. */
function mayStopInside(
  { task, registry }: Setup,
  plane: PrecisePlane,
  before: BigPoint[],
  points: BigPoint[],
): boolean {
  const { stop, tol } = task.rule;
  const { minus, residual, newtonCorrection } = plane.iteration;
  const measures: ((k: number) => BigPoint)[] = [];
  if (stop === "root")
    measures.push(...registry.points.map((root) => (k: number) => minus(points[k], plane.root(root))));
  if (stop === "root" && !registry.isComplete) measures.push((k) => newtonCorrection(points[k]));
  if (stop === "step" || stop === "either") measures.push((k) => minus(points[k], before[k]));
  if (stop === "residual" || stop === "either") measures.push((k) => residual(points[k]));
  return measures.some((measure) => {
    const middle = measure(CENTRE);
    const spread = [5, 7].reduce((sum, k) => sum + norm(roundedPoint(minus(measure(k), middle))), 0);
    return spread > tol / 1000 && norm(roundedPoint(middle)) < tol + 2 * spread;
  });
}
