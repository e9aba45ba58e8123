// The analysis of a step R that has no rational operator. Newton's method from a grid of starts finds what it can in
// the view: the zeros of R(x) - x, and those of R'(z).

import { type Iteration, isAnalytic } from "../../language/iteration.ts";
import { complex, div } from "../../numbers/complex.ts";
import { distance, isFinitePoint, norm, type Point, scaleOf } from "../../numbers/point.ts";
import type { Pause } from "../../pause.ts";
import { planar } from "../../reference/planar.ts";
import type { View } from "../../scene/view.ts";
import type { AnalysedAttractor, Analysis, CriticalPoint, FixedPoint } from "../analysis.ts";
import { Attractors } from "../dynamics/attractors.ts";
import { interpretedMap } from "../dynamics/interpreted-map.ts";
import { derivativeAt, type PlaneMap } from "../dynamics/plane-map.ts";
import { linearisationOf, stabilityOf } from "../dynamics/stability.ts";
import { Polisher } from "../roots/polish.ts";
import { byModulus } from "../roots/root-registry.ts";

/** The starts along each side of the view: for the points, and for the orbits where no critical point leads the way. */
const STARTS = { points: 20, orbits: 8 };
/** Where a start lies in its cell of the grid. That is off the axes and the diagonals, which are often invariant. */
const IN_CELL = { x: 0.46, y: 0.57 };
const NEWTON_STEPS = 30;
/** The relative tolerances. Derivatives are differences, so their zeros are less sharp than the fixed points. */
const SETTLED = { fixed: 1e-11, critical: 1e-7 };
/** Two points are one within this relative distance. */
const SAME = 1e-5;
/** A root that attracts weakly has a critical point close by, between the starts of the grid. This start finds it. */
const BESIDE_ROOT = 1e-3;
/** Within this relative distance of a root of a method of high order, the derivative is lost in rounding. */
const FLAT_RADIUS = 1e-2;
/** Where Newton's method settles with a larger derivative than this, there is no critical point. */
const MAX_CRITICAL_SLOPE = 1e-4;
/** The relative step of the difference that gives R'' from R'. */
const SECOND_DIFFERENCE_STEP = 1e-4;
/** A point is fixed if its neighbours at this offset are mapped to within this relative distance of it. */
const STAYS = { offset: 1e-9, distance: 1e-3 };
/** After so many orbits have led nowhere, the other starts would only take as long. */
const MAX_UNDECIDED = 3;

interface Search {
  readonly map: PlaneMap;
  readonly view: View;
  readonly pause: Pause;
}

export async function analyzeBySearch(
  iteration: Iteration,
  view: View,
  knownRoots: readonly Point[],
  pause: Pause,
): Promise<Analysis> {
  const map = interpretedMap(planar(iteration), isAnalytic(iteration));
  const search = { map, view, pause };
  const polisher = new Polisher(iteration);

  const grid = gridOver(view, STARTS.points);
  const roots = await collect(search, grid, (start) => polisher.polish(start)?.point, knownRoots);
  const fixedPoints = await findFixedPoints(search, roots);
  const attractors = new Attractors(map, fixedPoints);
  const criticalPoints = map.isAnalytic ? await followCriticalPoints(search, roots, fixedPoints, attractors) : [];

  // A transcendental map can have an attractor that no critical point in the view leads to.
  for (const start of gridOver(view, STARTS.orbits)) {
    await pause();
    if (attractors.undecided < MAX_UNDECIDED) attractors.follow(start);
  }

  return {
    complete: false,
    fixedPoints,
    criticalPoints,
    attractors: attractors.found.map((attractor) => recogniseRoot(polisher, attractor)),
    warnings: [...attractors.warnings(), ...attractors.axisWarnings()],
  };
}

/** The roots at which the step stays, and then the strange fixed points. */
async function findFixedPoints(search: Search, roots: readonly Point[]): Promise<FixedPoint[]> {
  const { map, view } = search;
  const find = (start: Point) => settle(view, start, (point) => fixedPointCorrection(map, point), SETTLED.fixed);
  const candidates = await collect(search, gridOver(view, STARTS.points), find);
  const fixedRoots = roots.filter((root) => staysAt(map, root));
  const strange = candidates.filter((point) => !includes(roots, point) && staysAt(map, point));
  return [
    ...fixedRoots.map((root) => fixedPointOf(map, root, "root")),
    ...strange.map((point) => fixedPointOf(map, point, "strange")),
  ];
}

/** The superattracting roots, and then the free critical points, each with the attractor that it reaches. */
async function followCriticalPoints(
  search: Search,
  roots: readonly Point[],
  fixedPoints: readonly FixedPoint[],
  attractors: Attractors,
): Promise<CriticalPoint[]> {
  const { map, view, pause } = search;
  const criticalRoots = fixedPoints
    .filter(({ type, stability }) => type === "root" && stability === "superattracting")
    .map(({ point }) => point as Point);

  const besideRoots = roots.map(([x, y]): Point => [x + BESIDE_ROOT, y + BESIDE_ROOT]);
  const find = (start: Point) => settle(view, start, (point) => criticalPointCorrection(map, point), SETTLED.critical);
  const candidates = await collect(search, [...gridOver(view, STARTS.points), ...besideRoots], find);
  const free = candidates.filter(
    (point) => !includes(criticalRoots, point, FLAT_RADIUS) && norm(derivativeAt(map, point)) < MAX_CRITICAL_SLOPE,
  );

  const criticalPoints: CriticalPoint[] = [];
  for (const point of [...criticalRoots, ...free]) {
    await pause();
    criticalPoints.push({ point, free: free.includes(point), pole: false, attractor: attractors.follow(point) });
  }
  return criticalPoints;
}

/** An orbit may have led to a root outside the view, which is then known only as a fixed point. */
function recogniseRoot(polisher: Polisher, attractor: AnalysedAttractor): AnalysedAttractor {
  if (attractor.type !== "fixed") return attractor;
  const point = attractor.points[0] as Point;
  const root = polisher.polish(point);
  return root && includes([root.point], point) ? { ...attractor, type: "root" } : attractor;
}

/** The known points and the distinct ones in the view that the starts lead to, by modulus. */
async function collect(
  { view, pause }: Search,
  starts: readonly Point[],
  find: (start: Point) => Point | undefined,
  known: readonly Point[] = [],
): Promise<Point[]> {
  const found = [...known];
  for (const start of starts) {
    await pause();
    const point = find(start);
    if (point && isWithin(view, point, 0) && !includes(found, point)) found.push(point);
  }
  return found.sort(byModulus);
}

function gridOver({ x, y }: View, side: number): Point[] {
  const grid: Point[] = [];
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      grid.push([
        x[0] + ((x[1] - x[0]) * (column + IN_CELL.x)) / side,
        y[0] + ((y[1] - y[0]) * (row + IN_CELL.y)) / side,
      ]);
    }
  }
  return grid;
}

/** The margin is added on every side, as a share of the view's width or height. */
const isWithin = ({ x, y }: View, point: Point, margin: number): boolean =>
  [x, y].every(([low, high], axis) => Math.abs(point[axis] - (low + high) / 2) <= (0.5 + margin) * (high - low));

const includes = (points: readonly Point[], point: Point, share = SAME): boolean =>
  points.some((other) => distance(other, point) <= share * scaleOf(point));

/**
 * Looks from both sides, since the step may be 0/0 on the point, and Newton's method also settles at a pole or a jump.
 */
function staysAt(map: PlaneMap, [x, y]: Point): boolean {
  const staysFrom = (offset: number): boolean =>
    includes([map.apply([x + offset, y + offset / 2])], [x, y], STAYS.distance);
  return staysFrom(STAYS.offset) && staysFrom(-STAYS.offset);
}

/** Newton's method with the given correction. It gives up on a point that strays more than a view's size outside. */
function settle(view: View, start: Point, correctionAt: (point: Point) => Point, tolerance: number): Point | undefined {
  let point = start;
  for (let k = 0; k < NEWTON_STEPS && isFinitePoint(point) && isWithin(view, point, 1); k++) {
    const correction = correctionAt(point);
    point = [point[0] - correction[0], point[1] - correction[1]];
    const noise = tolerance * scaleOf(point);
    if (norm(correction) < noise) {
      const clean = (part: number): number => (Math.abs(part) < noise ? 0 : part);
      return [clean(point[0]), clean(point[1])];
    }
  }
  return undefined;
}

/** (J - I)^-1 (R(x) - x), by Cramer's rule. */
function fixedPointCorrection(map: PlaneMap, point: Point): Point {
  const [[a, c], [b, d]] = map.jacobian(point);
  const image = map.apply(point);
  const u = image[0] - point[0];
  const v = image[1] - point[1];
  const determinant = (a - 1) * (d - 1) - b * c;
  return [((d - 1) * u - b * v) / determinant, ((a - 1) * v - c * u) / determinant];
}

/** R'(z) / R''(z), with a forward difference for R''. */
function criticalPointCorrection(map: PlaneMap, [x, y]: Point): Point {
  const h = SECOND_DIFFERENCE_STEP * scaleOf([x, y]);
  const here = derivativeAt(map, [x, y]);
  const ahead = derivativeAt(map, [x + h, y]);
  const secondDerivative = complex((ahead[0] - here[0]) / h, (ahead[1] - here[1]) / h);
  const { re, im } = div(complex(...here), secondDerivative);
  return [re, im];
}

function fixedPointOf(map: PlaneMap, point: Point, type: FixedPoint["type"]): FixedPoint {
  const linearisation = linearisationOf(map, map.jacobian(point));
  return { point, type, stability: stabilityOf(linearisation, map.noise), ...linearisation };
}
