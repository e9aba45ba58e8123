import { abs, add, type Complex, distance, div, scale, sub } from "../complex.ts";
import { taylor } from "./taylor.ts";

export interface PolynomialRoot {
  point: Complex;
  multiplicity: number;
  /**
   * How far the rounding of the coefficients may have moved the point. For a multiple root that stands clear of the
   * others, this takes the multiplicity as given.
   */
  error: number;
}

/** A cluster stands clear if the polynomial grows by this factor between its rim and the next root. */
const CLEARANCE = 100;
const POLISHING_STEPS = 20;
/** Terms beyond the first that may limit the error of a root where the derivative nearly vanishes. */
const HIGHER_TERMS = 8;
/** Cancellation is never blamed for more than this, or roots that are merely close would be merged. */
const MAX_CANCELLATION_NOISE = 5e-13;

/** Rounding scatters an m-fold root into a ring of m simple ones. This gathers each such ring into one root again. */
export function gatherRoots(coefficients: readonly Complex[], points: readonly Complex[]): PolynomialRoot[] {
  const noiseAt = coefficientNoise(coefficients, points);
  const roots = points.map((point) => simpleRoot(coefficients, point, noiseAt(point), 1));
  const crowded = [...points.keys()].filter((k) =>
    points.some((other, j) => j !== k && !(distance(points[k], other) > CLEARANCE * roots[k].error)),
  );
  for (const k of crowded) roots[k] = simpleRoot(coefficients, points[k], noiseAt(points[k]), HIGHER_TERMS);
  for (const cluster of nestedClusters(points, crowded)) {
    const members = new Set(cluster);
    const outsiders = points.filter((_, k) => !members.has(k));
    const ring = cluster.map((k) => points[k]);
    const root = multipleRoot(coefficients, ring, outsiders, noiseAt(ring[0]));
    if (root) for (const k of cluster) roots[k] = root;
  }
  return [...new Set(roots)];
}

/**
 * The relative error to allow in the coefficients, as seen from z. Multiplying out a product rounds about twice per
 * factor, and relative to the product of |z| + |root|, which exceeds the terms that are left if there was cancellation.
 */
function coefficientNoise(coefficients: readonly Complex[], points: readonly Complex[]): (z: Complex) => number {
  const heights = coefficients.map((coefficient) => Math.log(abs(coefficient)));
  const moduli = points.map(abs);
  return (z) => {
    const modulus = abs(z);
    const logModulus = Math.log(modulus);
    const uncancelled = moduli.reduce((sum, other) => sum + Math.log(modulus + other), heights[points.length]);
    const largestTerm = heights.reduce((most, height, k) => Math.max(most, height + k * logModulus), -Infinity);
    const cancellation = Math.min(2 * Number.EPSILON * Math.exp(uncancelled - largestTerm), MAX_CANCELLATION_NOISE);
    return Math.max(2 * coefficients.length * Number.EPSILON, cancellation);
  };
}

function simpleRoot(coefficients: readonly Complex[], point: Complex, noise: number, order: number): PolynomialRoot {
  const { unit, terms, bounds } = taylor(coefficients, point, order + 1);
  const doubt = abs(terms[0]) + noise * bounds[0];
  // The first term gives Newton's estimate; term k gives the bound n (|p| / |term k|)^(1/k) on the nearest root.
  const reaches = terms
    .slice(1)
    .map((term, k) => (k > 0 ? coefficients.length : 1) * (doubt / abs(term)) ** (1 / (k + 1)));
  const error = unit * Math.min(...reaches);
  return { point, multiplicity: 1, error: Number.isNaN(error) ? Infinity : error };
}

/** The clusters of single linkage, each after those that it contains. */
function* nestedClusters(points: readonly Complex[], indices: readonly number[]): Generator<number[]> {
  const pairs = indices.flatMap((a, k) =>
    indices.slice(0, k).map((b) => ({ a, b, length: distance(points[a], points[b]) })),
  );
  const clusterOf = points.map((_, k) => [k]);
  for (const { a, b } of pairs.sort((first, second) => first.length - second.length)) {
    if (clusterOf[a] === clusterOf[b]) continue;
    const joined = [...clusterOf[a], ...clusterOf[b]];
    for (const k of joined) clusterOf[k] = joined;
    yield joined;
  }
}

function multipleRoot(
  coefficients: readonly Complex[],
  ring: readonly Complex[],
  outsiders: readonly Complex[],
  noise: number,
): PolynomialRoot | undefined {
  const multiplicity = ring.length;
  const centre = scale(ring.reduce(add), 1 / multiplicity);
  const spread = Math.max(...ring.map((member) => distance(member, centre)));
  const gap = Math.min(...outsiders.map((outsider) => distance(outsider, centre)));
  const standsClear = (radius: number) => (gap / radius) ** multiplicity > CLEARANCE;
  if (!standsClear(spread)) return undefined;

  const point = rootOfDerivative(coefficients, centre, multiplicity - 1);
  if (!(distance(point, centre) <= spread + 4 * Number.EPSILON * abs(centre))) return undefined;
  const { unit, terms, bounds } = taylor(coefficients, point, multiplicity + 1);
  if (!terms.slice(0, multiplicity).every((term, k) => abs(term) <= noise * bounds[k])) return undefined;

  const leading = abs(terms[multiplicity]);
  const blur = (relative: number) => unit * ((relative * bounds[0]) / leading) ** (1 / multiplicity);
  const drift = (unit * noise * bounds[multiplicity - 1]) / (multiplicity * leading);
  // Where rounding could have mixed the ring with its neighbours, the multiplicity itself is in doubt.
  return { point, multiplicity, error: standsClear(blur(Number.EPSILON)) ? drift : Math.max(blur(noise), drift) };
}

/** An m-fold root is a simple root of derivative m - 1, where Newton's method finds it to full precision. */
function rootOfDerivative(coefficients: readonly Complex[], start: Complex, order: number): Complex {
  let point = start;
  for (let k = 0; k < POLISHING_STEPS; k++) {
    const { unit, terms } = taylor(coefficients, point, order + 2);
    const step = scale(div(terms[order], terms[order + 1]), unit / (order + 1));
    point = sub(point, step);
    if (!(abs(step) > Number.EPSILON * abs(point))) break;
  }
  return point;
}
