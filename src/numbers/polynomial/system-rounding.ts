/**
 * What rounding the coefficients does to a system in two variables: it splits a multiple solution into a cluster,
 * breaks a common factor, and brings solutions in from infinity. These tests recognise each case.
 */

import { abs, add, type Complex, complex, conj, distance, div, mul, neg, scale, sub } from "../complex.ts";
import {
  atFixedY,
  type Bivariate,
  type ComplexPoint,
  derivativeInX,
  derivativeInY,
  evaluate,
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
/** Squared offsets have cancelled if their sum is below this share of the largest. */
const CANCELLED = 0.01;
/** The factor by which a solution is moved outwards, to see whether it still solves the system. */
const SLIDE = 1.25;
/** A direction in the complex plane that is special for no system. */
const GENERIC_DIRECTION = complex(0.5772, 0.8346);
/** Binary exponents that bound a far line: that of its distance, and that of a monomial on it. */
const MAX_FAR_EXPONENT = { distance: 20, monomial: 300 };

export const solves = (system: System, point: ComplexPoint, tolerance: number): boolean =>
  system.every((p) => vanishes(p, point, tolerance));

const along = ([x, y]: ComplexPoint, [dx, dy]: ComplexPoint, t: Complex): ComplexPoint => [
  add(x, mul(dx, t)),
  add(y, mul(dy, t)),
];

/** Whether the points between a and b, on the segment or on one of the two curves beside it, also solve the system. */
export function connected(system: System, a: ComplexPoint, b: ComplexPoint, tolerance: number): boolean {
  const chord: ComplexPoint = [sub(b[0], a[0]), sub(b[1], a[1])];
  const across: ComplexPoint = [neg(conj(chord[1])), conj(chord[0])];
  return SAMPLES.every((fraction) => {
    const sample = along(a, chord, complex(fraction));
    return (
      solves(system, sample, tolerance) || system.some((p) => solves(system, project(p, sample, across), tolerance))
    );
  });
}

/**
 * Newton's method for p = 0 on a line. It stays at the start if the curve is further off than the direction is long.
 */
function project(p: Bivariate, start: ComplexPoint, direction: ComplexPoint): ComplexPoint {
  const px = derivativeInX(p);
  const py = derivativeInY(p);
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
export function clusterCentre(cluster: readonly ComplexPoint[]): ComplexPoint | undefined {
  const size = Math.max(...cluster.flat().map(abs));
  const x = realMean(
    cluster.map((point) => point[0]),
    size,
  );
  const y = realMean(
    cluster.map((point) => point[1]),
    size,
  );
  return x && y && [x, y];
}

/** One coordinate of a cluster's centre. `size` is the largest modulus in the cluster. */
function realMean(coordinates: readonly Complex[], size: number): Complex | undefined {
  const values = [...new Set(coordinates)];
  const mean = scale(values.reduce(add), 1 / values.length);
  const offsets = values.map((value) => sub(value, mean));
  const spread = Math.max(...offsets.map(abs));
  // Three or more members form a regular polygon, and so their squared offsets cancel.
  const isPolygon = abs(offsets.map((offset) => mul(offset, offset)).reduce(add)) < CANCELLED * spread ** 2;
  if (spread > WIDEST_PAIR * size && !isPolygon) return undefined;
  const isNoise = Math.abs(mean.re) <= Math.sqrt(Number.EPSILON) * spread;
  return complex(isNoise ? 0 : mean.re);
}

/** Whether the solution could slide outwards, as the crossing of two lines does that were meant to be parallel. */
export function slidesToInfinity(system: System, point: ComplexPoint, tolerance: number): boolean {
  const further: ComplexPoint = [scale(point[0], SLIDE), scale(point[1], SLIDE)];
  const hasMoved = point.some((value, axis) => distance(value, further[axis]) > 0);
  return hasMoved && connected(system, point, further, tolerance);
}

/** A common factor shows as a solution on every horizontal or on every vertical line, near or far. */
export function hasCommonFactor([p, q]: System): boolean {
  const degree = Math.max(totalDegree(p), totalDegree(q));
  const far = 2 ** Math.min(MAX_FAR_EXPONENT.distance, MAX_FAR_EXPONENT.monomial / degree);
  const levels = [1, far, 1 / far].map((modulus) => scale(GENERIC_DIRECTION, modulus));
  const meetOnLevel = (system: System, y: Complex): boolean =>
    system.some((curve) => {
      const crossings = polynomialRoots(atFixedY(curve, y));
      return crossings.some(({ point }) => solves(system, [point, y], COMMON_FACTOR_TOLERANCE));
    });
  const meetOnEveryLevel = (system: System): boolean => levels.every((y) => meetOnLevel(system, y));
  return meetOnEveryLevel([p, q]) || meetOnEveryLevel([swapVariables(p), swapVariables(q)]);
}
