/**
 * What rounding the coefficients does to a system in two variables: it splits a multiple solution into a cluster,
 * breaks a common factor, and brings solutions in from infinity. These tests recognise each case.
 */

import { abs, add, type Complex, complex, conj, distance, div, mul, neg, scale, sub } from "../complex.ts";
import {
  atFixedY,
  type Bivariate,
  derivativeInX,
  derivativeInY,
  evaluate,
  type Point,
  swapVariables,
  totalDegree,
  vanishes,
} from "./bivariate.ts";
import { polynomialRoots } from "./roots.ts";

export type System = readonly [p: Bivariate, q: Bivariate];

/** Places along a segment that no regular pattern of solutions will hit. */
const SAMPLES = [0.4142, 0.618];
const PROJECTION_STEPS = 6;
const COMMON_FACTOR_TOLERANCE = 1e-10;
/** Rounding splits a double solution by about 1e-8 of its size. Only a higher multiplicity explains more than this. */
const WIDEST_PAIR = 1e-6;

export const solves = (system: System, point: Point, tolerance: number): boolean =>
  system.every((p) => vanishes(p, point, tolerance));

const along = ([x, y]: Point, [dx, dy]: Point, t: Complex): Point => [add(x, mul(dx, t)), add(y, mul(dy, t))];

/** Whether the points between a and b, on the segment or on one of the two curves beside it, also solve the system. */
export function connected(system: System, a: Point, b: Point, tolerance: number): boolean {
  const chord: Point = [sub(b[0], a[0]), sub(b[1], a[1])];
  const across: Point = [neg(conj(chord[1])), conj(chord[0])];
  return SAMPLES.every((fraction) => {
    const sample = along(a, chord, complex(fraction));
    return (
      solves(system, sample, tolerance) || system.some((p) => solves(system, project(p, sample, across), tolerance))
    );
  });
}

/** Newton's method for p = 0 on a line. It stays at the start if the curve is further off than the direction is long. */
function project(p: Bivariate, start: Point, direction: Point): Point {
  const [px, py] = [derivativeInX(p), derivativeInY(p)];
  let point = start;
  for (let k = 0; k < PROJECTION_STEPS; k++) {
    const slope = add(mul(evaluate(px, point), direction[0]), mul(evaluate(py, point), direction[1]));
    const step = div(evaluate(p, point), slope);
    if (!(abs(step) < 1)) break;
    point = along(point, direction, neg(step));
  }
  return point;
}

/**
 * The multiple solution from which a cluster was split. Its members move by a root of the rounding error, but their
 * mean moves only in proportion to it. Undefined if the cluster looks like several solutions that are merely close.
 */
export function clusterCentre(cluster: readonly Point[]): Point | undefined {
  const size = Math.max(...cluster.flat().map(abs));
  const [x, y] = [0, 1].map((axis) => {
    const values = [...new Set(cluster.map((point) => point[axis]))];
    const mean = scale(values.reduce(add), 1 / values.length);
    const offsets = values.map((value) => sub(value, mean));
    const spread = Math.max(...offsets.map(abs));
    // Three or more members form a regular polygon, and so their squared offsets cancel.
    const polygonal = abs(offsets.map((offset) => mul(offset, offset)).reduce(add)) < 0.01 * spread ** 2;
    if (spread > WIDEST_PAIR * size && !polygonal) return undefined;
    return complex(Math.abs(mean.re) <= Math.sqrt(Number.EPSILON) * spread ? 0 : mean.re);
  });
  return x && y && [x, y];
}

/** Whether the solution could slide outwards, as the crossing of two lines does that were meant to be parallel. */
export function slidesToInfinity(system: System, point: Point, tolerance: number): boolean {
  const further: Point = [scale(point[0], 1.25), scale(point[1], 1.25)];
  return (
    point.some((value, axis) => distance(value, further[axis]) > 0) && connected(system, point, further, tolerance)
  );
}

/** A common factor shows as a solution on every horizontal or on every vertical line, near or far. */
export function hasCommonFactor([p, q]: System): boolean {
  const far = 2 ** Math.min(20, 300 / Math.max(totalDegree(p), totalDegree(q)));
  const levels = [1, far, 1 / far].map((modulus) => scale(complex(0.5772, 0.8346), modulus));
  const meetOnEveryLevel = (system: System) =>
    levels.every((y) =>
      system.some((curve) =>
        polynomialRoots(atFixedY(curve, y)).some(({ point }) => solves(system, [point, y], COMMON_FACTOR_TOLERANCE)),
      ),
    );
  return meetOnEveryLevel([p, q]) || meetOnEveryLevel([swapVariables(p), swapVariables(q)]);
}
