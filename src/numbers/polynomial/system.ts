import { abs, type Complex, conj, distance, isZero } from "../complex.ts";
import { type Bivariate, normalize, type Point, swapVariables, totalDegree } from "./bivariate.ts";
import { eliminate, toIntegers } from "./integer.ts";
import { integerPolynomialRoots } from "./integer-roots.ts";
import { clusterCentre, connected, hasCommonFactor, type System, slidesToInfinity, solves } from "./rounding.ts";

export type { Bivariate };

const MAX_BEZOUT_NUMBER = 150;
/** Monomials must stay within 2^-this and 2^this at every candidate, or a residual would mean nothing. */
const MAX_EXPONENT = 900;
/** A test that fails at the tolerance but passes at this multiple of it has no trustworthy answer. */
const DOUBT = 100;
/** Coordinates that agree to this relative difference are the same number, found twice. */
const COINCIDENT = 1e-12;
/** Solutions this close may be a tangency, split by a coefficient that should have cancelled to zero and did not. */
const RESOLUTION = 1e-7;

/**
 * Every real solution of p = q = 0 once, or undefined if they are not isolated or the list is in doubt.
 *
 * Floats are rationals, so the two resultants are computed exactly, and their roots contain the x and the y of every
 * solution. No solution of the system as given can therefore be missed. Tolerances enter only to pair the coordinates
 * and to undo the rounding of the coefficients.
 */
export function realSystemRoots(p: Bivariate, q: Bivariate): [number, number][] | undefined {
  const degrees = [totalDegree(p), totalDegree(q)];
  if (![...p.flat(), ...q.flat(), ...degrees].every(Number.isFinite)) return undefined;
  if (degrees.includes(0)) return [];
  if (degrees[0] * degrees[1] > MAX_BEZOUT_NUMBER) return undefined;
  const system: System = [normalize(p), normalize(q)];
  if (hasCommonFactor(system)) return undefined;

  const degree = Math.max(...degrees);
  const tolerance = 4 * degree * Number.EPSILON;
  const xs = possibleYs([swapVariables(system[0]), swapVariables(system[1])]);
  const ys = xs && possibleYs(system);
  const inRange = (value: Complex) => isZero(value) || degree * Math.abs(Math.log2(abs(value))) < MAX_EXPONENT;
  if (!xs || !ys || ![...xs, ...ys].every(inRange)) return undefined;

  const roots: Point[] = [];
  for (const cluster of clusters(system, pairCoordinates(system, xs, ys, tolerance), tolerance)) {
    const [member] = cluster;
    const mirror: Point = [conj(member[0]), conj(member[1])];
    if (cluster.some((other) => coincide(other, mirror))) {
      const root = clusterCentre(cluster);
      if (!root || !solves(system, root, DOUBT * tolerance)) return undefined;
      if (slidesToInfinity(system, root, DOUBT * tolerance)) return undefined;
      if (roots.some((other) => unresolved(other, root))) return undefined;
      roots.push(root);
    } else if (unresolved(member, mirror) || connected(system, member, mirror, DOUBT * tolerance)) return undefined;
  }
  return roots.map(([x, y]) => [x.re, y.re]);
}

function possibleYs([p, q]: System): Complex[] | undefined {
  const resultant = eliminate(toIntegers(p), toIntegers(q));
  return resultant?.length ? integerPolynomialRoots(resultant) : undefined;
}

const same = (a: Complex, b: Complex) => distance(a, b) <= COINCIDENT * abs(a);
const coincide = (a: Point, b: Point) => same(a[0], b[0]) && same(a[1], b[1]);
const unresolved = (a: Point, b: Point) =>
  a.every((value, axis) => distance(value, b[axis]) <= RESOLUTION * Math.max(1, abs(value)));

function pairCoordinates(system: System, xs: readonly Complex[], ys: readonly Complex[], tolerance: number): Point[] {
  // Where m roots share their last places, the iteration stops m times further from them.
  const [xCrowds, yCrowds] = [xs, ys].map((values) => values.map((a) => values.filter((b) => same(a, b)).length));
  return xs.flatMap((x, i) =>
    ys.filter((y, j) => solves(system, [x, y], tolerance * Math.max(xCrowds[i], yCrowds[j]))).map((y): Point => [x, y]),
  );
}

function clusters(system: System, solutions: readonly Point[], tolerance: number): Point[][] {
  let found: Point[][] = [];
  for (const solution of solutions) {
    const touched = found.filter((cluster) =>
      cluster.some((member) => coincide(member, solution) || connected(system, member, solution, tolerance)),
    );
    found = [...found.filter((cluster) => !touched.includes(cluster)), [solution, ...touched.flat()]];
  }
  return found;
}
