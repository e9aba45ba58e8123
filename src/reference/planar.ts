import type { Iteration } from "../language/iteration.ts";
import type { Arithmetic } from "../numbers/arithmetic.ts";
import { complex } from "../numbers/complex.ts";
import { complex64, real64 } from "../numbers/float64.ts";
import { solveLinear } from "../numbers/linear-solve.ts";
import type { Point } from "../numbers/point.ts";
import { Interpreter } from "./interpreter.ts";

/** An iteration in one complex or two real unknowns, seen as acting on points of the plane in float64. */
export interface PlanarIteration {
  orbit(start: Point): Generator<Point, never>;
  residual(point: Point): Point;
  /** What Newton's method would subtract: near a simple root, the way from the root to the point. */
  newtonCorrection(point: Point): Point;
}

export function planar(iteration: Iteration): PlanarIteration {
  if (iteration.isSystem) {
    return inCoordinates(iteration, real64, { from: (point) => point, to: ([x, y]) => [x, y] });
  }
  return inCoordinates(iteration, complex64, { from: ([x, y]) => [complex(x, y)], to: ([z]) => [z.re, z.im] });
}

interface Coordinates<T> {
  from(point: Point): readonly T[];
  to(values: readonly T[]): Point;
}

function inCoordinates<T>(
  iteration: Iteration,
  arithmetic: Arithmetic<T>,
  { from, to }: Coordinates<T>,
): PlanarIteration {
  const interpreter = new Interpreter(arithmetic, iteration);
  const { problem } = interpreter;
  return {
    *orbit(start) {
      const iterates = interpreter.orbit(from(start));
      for (;;) yield to(iterates.next().value);
    },
    residual: (point) => to(problem.value(from(point))),
    newtonCorrection(point) {
      const values = problem.value(from(point));
      // At a multiple root the Jacobian is singular as well.
      if (values.every((value) => arithmetic.magnitude(value) === 0)) return [0, 0];
      const column = values.map((value) => [value]);
      return to(solveLinear(arithmetic, problem.jacobian(from(point)), column).flat());
    },
  };
}
