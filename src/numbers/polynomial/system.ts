import { abs, type Complex, conj, distance, isZero } from "../complex.ts";
import { type Bivariate, type ComplexPoint, normalize, swapVariables, totalDegree } from "./bivariate.ts";
import { eliminate, toIntegers } from "./integer.ts";
import { integerPolynomialRoots } from "./integer-roots.ts";
import { clusterCentre, connected, hasCommonFactor, type System, slidesToInfinity, solves } from "./system-rounding.ts";

export type { Bivariate };

/** The product of the two degrees bounds the number of solutions (Bézout's theorem), and so the work. */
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

  const solutions = pairCoordinates(system, xs, ys, tolerance);
  const roots = realCentres(system, clusters(system, solutions, tolerance), DOUBT * tolerance);
  return roots?.map(([x, y]) => [x.re, y.re]);
}

/** One point for each cluster that is its own mirror image, or undefined if any cluster is in doubt. */
function realCentres(system: System, found: readonly ComplexPoint[][], tolerance: number): ComplexPoint[] | undefined {
  const roots: ComplexPoint[] = [];
  for (const cluster of found) {
    const [member] = cluster;
    const mirror: ComplexPoint = [conj(member[0]), conj(member[1])];
    const isReal = cluster.some((other) => coincide(other, mirror));
    if (!isReal) {
      // A conjugate pair this close might be a real solution that rounding has split.
      if (unresolved(member, mirror) || connected(system, member, mirror, tolerance)) return undefined;
      continue;
    }
    const root = clusterCentre(cluster);
    if (!root || !solves(system, root, tolerance)) return undefined;
    if (slidesToInfinity(system, root, tolerance)) return undefined;
    if (roots.some((other) => unresolved(other, root))) return undefined;
    roots.push(root);
  }
  return roots;
}

/** The roots of the resultant that eliminates x. They include the y of every solution. */
function possibleYs([p, q]: System): Complex[] | undefined {
  const resultant = eliminate(toIntegers(p), toIntegers(q));
  return resultant?.length ? integerPolynomialRoots(resultant) : undefined;
}

const same = (a: Complex, b: Complex) => distance(a, b) <= COINCIDENT * abs(a);
const coincide = (a: ComplexPoint, b: ComplexPoint) => same(a[0], b[0]) && same(a[1], b[1]);
const unresolved = (a: ComplexPoint, b: ComplexPoint) =>
  a.every((value, axis) => distance(value, b[axis]) <= RESOLUTION * Math.max(1, abs(value)));

/** The pairs of an x and a y that solve the system. */
function pairCoordinates(
  system: System,
  xs: readonly Complex[],
  ys: readonly Complex[],
  tolerance: number,
): ComplexPoint[] {
  // Where m roots share their last places, the iteration stops m times further from them.
  const crowdSizes = (values: readonly Complex[]) => values.map((a) => values.filter((b) => same(a, b)).length);
  const xCrowds = crowdSizes(xs);
  const yCrowds = crowdSizes(ys);
  const pairs: ComplexPoint[] = [];
  for (const [i, x] of xs.entries()) {
    for (const [j, y] of ys.entries()) {
      if (solves(system, [x, y], tolerance * Math.max(xCrowds[i], yCrowds[j]))) pairs.push([x, y]);
    }
  }
  return pairs;
}

/** Groups the solutions that coincide, or between which the system holds all the way. */
function clusters(system: System, solutions: readonly ComplexPoint[], tolerance: number): ComplexPoint[][] {
  let found: ComplexPoint[][] = [];
  for (const solution of solutions) {
    const touched = found.filter((cluster) =>
      cluster.some((member) => coincide(member, solution) || connected(system, member, solution, tolerance)),
    );
    found = [...found.filter((cluster) => !touched.includes(cluster)), [solution, ...touched.flat()]];
  }
  return found;
}
