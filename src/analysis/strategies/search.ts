import type { Iteration } from "../../language/iteration.ts";
import { complex, div } from "../../numbers/complex.ts";
import { distance, isFinitePoint, norm, type Point } from "../../numbers/point.ts";
import type { Pause } from "../../pause.ts";
import { planar } from "../../reference/planar.ts";
import type { View } from "../../scene/view.ts";
import type { Analysis, CriticalPoint, FixedPoint } from "../analysis.ts";
import { Attractors } from "../dynamics/attractors.ts";
import { interpretedMap, linearisationOf, type PlaneMap, stabilityOf } from "../dynamics/plane-map.ts";
import { Polisher, scaleOf } from "../roots/polish.ts";
import { byModulus } from "../roots/root-registry.ts";

/** Along each side of the view: for the points, and for the orbits where no critical point leads the way. */
const STARTS = { points: 20, orbits: 8 };
const NEWTON_STEPS = 30;
/** Relative. Derivatives are differences, so their zeros are less sharp than the fixed points. */
const SETTLED = { fixed: 1e-11, critical: 1e-7 };

/** For a step that has no rational operator: Newton's method from a grid of starts finds what it can in the view. */
export async function analyzeBySearch(
  iteration: Iteration,
  { view, knownRoots, isAnalytic }: { view: View; knownRoots: readonly Point[]; isAnalytic: boolean },
  pause: Pause,
): Promise<Analysis> {
  const map = interpretedMap(planar(iteration), isAnalytic);
  const polisher = new Polisher(iteration);
  const collect = async (
    find: (start: Point) => Point | undefined,
    found: Point[] = [],
    more: Point[] = [],
  ): Promise<Point[]> => {
    for (const start of [...gridOver(view, STARTS.points), ...more]) {
      await pause();
      const point = find(start);
      if (point && isWithin(view, point, 0) && !includes(found, point)) found.push(point);
    }
    return found.sort(byModulus);
  };

  const roots = await collect((start) => polisher.polish(start)?.point, [...knownRoots]);
  const fixed = await collect((start) => settle(view, start, (point) => fixedStep(map, point), SETTLED.fixed));
  const fixedPoints = [
    ...roots.filter((root) => staysAt(map, root)).map((root) => fixedPointOf(map, root, "root")),
    ...fixed
      .filter((point) => !includes(roots, point) && staysAt(map, point))
      .map((point) => fixedPointOf(map, point, "strange")),
  ];
  const attractors = new Attractors(map, fixedPoints);

  const criticalPoints: CriticalPoint[] = [];
  if (isAnalytic) {
    const flat = fixedPoints.flatMap(({ point, type, stability }) =>
      type === "root" && stability === "superattracting" ? [point as Point] : [],
    );
    // A root that attracts weakly has one close by, between the starts of the grid.
    const beside = roots.map(([x, y]): Point => [x + 1e-3, y + 1e-3]);
    const zeros = await collect(
      (start) => settle(view, start, (point) => criticalStep(map, point), SETTLED.critical),
      [],
      beside,
    );
    // Around a root of a method of high order, the derivative is lost in rounding.
    const free = zeros.filter((point) => !includes(flat, point, 1e-2) && norm(map.jacobian(point)[0]) < 1e-4);
    for (const point of [...flat, ...free]) {
      await pause();
      criticalPoints.push({ point, free: free.includes(point), pole: false, attractor: attractors.follow(point) });
    }
  }
  // A transcendental map can have an attractor that no critical point in the view leads to.
  for (const start of gridOver(view, STARTS.orbits)) {
    await pause();
    if (attractors.undecided < 3) attractors.follow(start);
  }

  // Orbits may have led to roots outside the view.
  const isRoot = (point: Point): boolean => includes([polisher.polish(point)?.point ?? [Infinity, 0]], point);
  const named = attractors.found.map((one) =>
    one.type === "fixed" && isRoot(one.points[0] as Point) ? { ...one, type: "root" as const } : one,
  );
  return {
    complete: false,
    fixedPoints,
    criticalPoints,
    attractors: named,
    warnings: [...attractors.warnings(), ...attractors.axisWarnings()],
  };
}

/** Off the axes and the diagonals, which are often invariant. */
function gridOver({ x, y }: View, side: number): Point[] {
  return Array.from({ length: side * side }, (_, k) => [
    x[0] + ((x[1] - x[0]) * ((k % side) + 0.46)) / side,
    y[0] + ((y[1] - y[0]) * (Math.floor(k / side) + 0.57)) / side,
  ]);
}

const isWithin = ({ x, y }: View, point: Point, margin: number): boolean =>
  [x, y].every(([low, high], axis) => Math.abs(point[axis] - (low + high) / 2) <= (0.5 + margin) * (high - low));

const includes = (points: readonly Point[], point: Point, share = 1e-5): boolean =>
  points.some((other) => distance(other, point) <= share * scaleOf(point));

/** From both sides, since the step may be 0/0 on the point, and Newton's method also settles beside a pole or a jump. */
const staysAt = (map: PlaneMap, [x, y]: Point): boolean =>
  [1e-9, -1e-9].every((d) => includes([map.apply([x + d, y + d / 2])], [x, y], 1e-3));

function settle(view: View, start: Point, stepAt: (point: Point) => Point, tolerance: number): Point | undefined {
  let point = start;
  for (let k = 0; k < NEWTON_STEPS && isFinitePoint(point) && isWithin(view, point, 1); k++) {
    const step = stepAt(point);
    point = [point[0] - step[0], point[1] - step[1]];
    const noise = tolerance * scaleOf(point);
    if (norm(step) < noise)
      return [Math.abs(point[0]) < noise ? 0 : point[0], Math.abs(point[1]) < noise ? 0 : point[1]];
  }
  return undefined;
}

function fixedStep(map: PlaneMap, point: Point): Point {
  const [[a, c], [b, d]] = map.jacobian(point);
  const [u, v] = map.apply(point).map((part, axis) => part - point[axis]);
  const determinant = (a - 1) * (d - 1) - b * c;
  return [((d - 1) * u - b * v) / determinant, ((a - 1) * v - c * u) / determinant];
}

function criticalStep(map: PlaneMap, [x, y]: Point): Point {
  const h = 1e-4 * scaleOf([x, y]);
  const [here, ahead] = [x, x + h].map((at) => map.jacobian([at, y])[0]);
  const { re, im } = div(complex(...here), complex((ahead[0] - here[0]) / h, (ahead[1] - here[1]) / h));
  return [re, im];
}

function fixedPointOf(map: PlaneMap, point: Point, type: FixedPoint["type"]): FixedPoint {
  const linearisation = linearisationOf(map, map.jacobian(point));
  return { point, type, stability: stabilityOf(linearisation, map.noise), ...linearisation };
}
