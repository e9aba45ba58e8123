import type { Iteration } from "../language/iteration.ts";
import type { Arithmetic } from "../numbers/arithmetic.ts";
import { complex } from "../numbers/complex.ts";
import { complex64, real64 } from "../numbers/float64.ts";
import { solveLinear } from "../numbers/linear-solve.ts";
import { isFinitePoint, nearestWithin, norm, type Point } from "../numbers/point.ts";
import { Interpreter } from "./interpreter.ts";

/** What a stop rule asks of points, in whatever precision they have. */
export interface Geometry<P> {
  isFinite(point: P): boolean;
  minus(a: P, b: P): P;
  /** Negative if the vector is shorter than the radius, and positive if it is longer. */
  compare(vector: P, radius: number): number;
  /** The index of the nearest point closer than the radius, or -1. */
  nearestWithin(points: readonly P[], point: P, radius: number): number;
}

/** An iteration in one complex or two real unknowns, seen as acting on points of the plane. */
export interface PlanarIteration<P = Point> extends Geometry<P> {
  orbit(start: P): Generator<P, never>;
  residual(point: P): P;
  /** What Newton's method would subtract: near a simple root, the way from the root to the point. */
  newtonCorrection(point: P): P;
  /** Every root of a problem counts, but of a map's fixed points only those that attract. */
  countsAsRoot(point: P): boolean;
}

const FLOAT64: Geometry<Point> = {
  isFinite: isFinitePoint,
  minus: (a, b) => [a[0] - b[0], a[1] - b[1]],
  compare: (vector, radius) => norm(vector) - radius,
  nearestWithin,
};

/** An iteration on the plane in float64. */
export function planar(iteration: Iteration): PlanarIteration {
  if (iteration.isSystem) {
    return inCoordinates(iteration, real64, FLOAT64, { from: (point) => point, to: ([x, y]) => [x, y] });
  }
  return inCoordinates(iteration, complex64, FLOAT64, {
    from: ([x, y]) => [complex(x, y)],
    to: ([z]) => [z.re, z.im],
  });
}

interface Coordinates<T, P> {
  from(point: P): readonly T[];
  to(values: readonly T[]): P;
}

/** An iteration on the plane in any arithmetic. `from` turns a point into the unknowns, and `to` turns them back. */
export function inCoordinates<T, P>(
  iteration: Iteration,
  arithmetic: Arithmetic<T>,
  geometry: Geometry<P>,
  { from, to }: Coordinates<T, NoInfer<P>>,
): PlanarIteration<P> {
  const interpreter = new Interpreter(arithmetic, iteration);
  const { problem } = interpreter;
  return {
    ...geometry,
    *orbit(start) {
      const iterates = interpreter.orbit(from(start));
      for (;;) yield to(iterates.next().value);
    },
    residual: (point) => to(problem.value(from(point))),
    newtonCorrection(point) {
      const values = problem.value(from(point));
      // At a multiple root the Jacobian is singular as well.
      if (values.every((value) => arithmetic.magnitude(value) === 0)) return to(values);
      const column = values.map((value) => [value]);
      return to(solveLinear(arithmetic, problem.jacobian(from(point)), column).flat());
    },
    countsAsRoot(point) {
      if (!("map" in iteration.rule)) return true;
      // The problem of a map g is g(x) - x, so g' is its Jacobian plus the identity.
      const slope = problem
        .jacobian(from(point))
        .map((row, i) => row.map((entry, j) => arithmetic.add(entry, arithmetic.fromNumber(i === j ? 1 : 0))));
      if (!iteration.isSystem) return arithmetic.magnitude(slope[0][0]) < 1;
      return isStable(slope.map((row) => row.map((entry) => arithmetic.realPart(entry))));
    },
  };
}

/** Both eigenvalues of a real 2 by 2 matrix lie in the unit disc if det < 1 and |trace| < 1 + det (Jury's conditions). */
function isStable([[a, b], [c, d]]: number[][]): boolean {
  return a * d - b * c < 1 && Math.abs(a + d) < 1 + a * d - b * c;
}
