import { multiprecisionEngine } from "../../kernel/backends/reference.ts";
import { exactStarts } from "../../kernel/backends/starts.ts";
import type { Task } from "../../kernel/compile/task.ts";
import { hasMemory } from "../../language/iteration.ts";
import { type Watched, watchedBy } from "../../language/stop-rule.ts";
import type { Decimal, ExactPoint } from "../../numbers/decimal.ts";
import { bitsFor } from "../../numbers/multiprecision/mpfr.ts";
import { distance, norm, type Point } from "../../numbers/point.ts";
import { type BigPoint, PrecisePlane, roundedPoint } from "../../reference/precise.ts";
import { middleOf, type Range, sizeOf, spanOf } from "../../scene/view.ts";
import type { Tracer } from "../pixels/tracer.ts";
import type { PixelPlan } from "../plan.ts";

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
const BELOW = 1;
const LEFT = 3;
const CENTRE = 4;
const RIGHT = 5;
const ABOVE = 7;
const CORNERS_AND_CENTRE = [0, 2, CENTRE, 6, 8];
/** The fit is checked at these points, which are in no line with the nodes. A jump or a pole anywhere in the view spoils the fit at all of them. */
const CHECKS: readonly Point[] = [
  [0.6, 0.5],
  [-0.5, 0.7],
  [-0.7, -0.4],
  [0.4, -0.6],
];
/** The fit may be wrong by this share of a pixel. */
const TOLERANCE = 1e-6;

/** Lagrange's weights of the nodes -1, 0 and 1, in the parabola through them. */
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
  task: Task,
  plan: PixelPlan,
  digits: number,
  tracer: Tracer,
): Promise<SharedOrbit | undefined> {
  const { view, scene } = plan;
  // A kernel cannot be given the iterate before its start.
  if (hasMemory(task.iteration)) return undefined;
  const along = (range: Range<Decimal>, t: number): Decimal => middleOf(range).plus(spanOf(range).times(t / 2));
  const starts = [...NODES, ...CHECKS].map(([u, v]): ExactPoint => [along(view.x, u), along(view.y, v)]);

  // No orbit may end within the shared iterations, and five of them show when the first one does.
  const xs = CORNERS_AND_CENTRE.map((k) => starts[k][0]);
  const ys = CORNERS_AND_CENTRE.map((k) => starts[k][1]);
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
    const spacing = Math.max(
      distance(offsets[LEFT], offsets[RIGHT]) / columns,
      distance(offsets[BELOW], offsets[ABOVE]) / rows,
    );
    // Inside a basin the image shrinks until rounding is all that is left of it.
    const allowed = TOLERANCE * spacing + 2 ** (16 - plane.mpfr.bits) * Math.max(1, norm(roundedPoint(centre)));
    if (!CHECKS.every((at, k) => distance(interpolate(offsets, at), offsets[NODES.length + k]) <= allowed)) break;
    if (mayStopInside(plan, plane, before, points)) break;
    const words = [plane.mpfr.words(centre[0]), plane.mpfr.words(centre[1])] as const;
    shared = { iterations, centre: words, offsets, spacing, endsAlike: areAlike && iterations === firstEnd - 1 };
  }
  return shared;
}

/** A quantity that the stop rule compares with the tolerance, at the kth of the thirteen. */
type Measure = (k: number) => BigPoint;

/** Whether the place where orbits stop is small enough to lie between the thirteen, and near enough. */
function mayStopInside(
  { dynamics: { rule, labels } }: PixelPlan,
  plane: PrecisePlane,
  before: BigPoint[],
  points: BigPoint[],
): boolean {
  const { stop, tol } = rule;
  const { minus, residual, newtonCorrection } = plane.iteration;
  const watched: Record<Watched, Measure[]> = {
    distance: labels.points.map((root) => (k) => minus(points[k], plane.root(root))),
    step: [(k) => minus(points[k], before[k])],
    residual: [(k) => residual(points[k])],
  };
  // Newton's correction stands for the distance from a root that is not known yet.
  if (!labels.isComplete) watched.distance.push((k) => newtonCorrection(points[k]));
  const measures = watchedBy(stop).flatMap((quantity) => watched[quantity]);
  return measures.some((measure) => {
    const middle = measure(CENTRE);
    const spread = [RIGHT, ABOVE].reduce((sum, k) => sum + norm(roundedPoint(minus(measure(k), middle))), 0);
    return spread > tol / 1000 && norm(roundedPoint(middle)) < tol + 2 * spread;
  });
}
