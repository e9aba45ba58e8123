import { abs, add, type Complex, distance, div, scale, sub } from "../complex.ts";
import { taylorTermsAt } from "./compensated-horner.ts";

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

  // Only a point that has a neighbour within reach of its error can be part of a ring.
  const isAlone = (k: number): boolean =>
    points.every((other, j) => j === k || distance(points[k], other) > CLEARANCE * roots[k].error);
  const crowded = [...points.keys()].filter((k) => !isAlone(k));
  for (const k of crowded) roots[k] = simpleRoot(coefficients, points[k], noiseAt(points[k]), HIGHER_TERMS);

  // A larger ring comes later, and so replaces the smaller ones within it.
  for (const cluster of nestedClusters(points, crowded)) {
    const members = new Set(cluster);
    const outsiders = points.filter((_, k) => !members.has(k));
    const ring = cluster.map((k) => points[k]);
    const root = multipleRoot(coefficients, ring, outsiders, noiseAt(ring[0]));
    if (!root) continue;
    for (const k of cluster) roots[k] = root;
  }
  return [...new Set(roots)];
}

/**
 * The relative error to allow in the coefficients, as seen from z. Multiplying out a product rounds about twice per
 * factor, and relative to the product of |z| + |root|, which exceeds the terms that are left if there was cancellation.
 */
function coefficientNoise(coefficients: readonly Complex[], points: readonly Complex[]): (z: Complex) => number {
  const logSizes = coefficients.map((coefficient) => Math.log(abs(coefficient)));
  const logLeading = logSizes[points.length];
  const moduli = points.map(abs);
  return (z) => {
    const modulus = abs(z);
    const logModulus = Math.log(modulus);
    const logUncancelled = moduli.reduce((sum, other) => sum + Math.log(modulus + other), logLeading);
    const logLargestTerm = logSizes.reduce((most, logSize, k) => Math.max(most, logSize + k * logModulus), -Infinity);
    const growth = Math.exp(logUncancelled - logLargestTerm);
    const cancellation = Math.min(2 * Number.EPSILON * growth, MAX_CANCELLATION_NOISE);
    return Math.max(2 * coefficients.length * Number.EPSILON, cancellation);
  };
}

/** The point as a simple root, with an error that is judged from the Taylor terms up to `order`. */
function simpleRoot(coefficients: readonly Complex[], point: Complex, noise: number, order: number): PolynomialRoot {
  const { unit, terms, bounds } = taylorTermsAt(coefficients, point, order + 1);
  const doubt = abs(terms[0]) + noise * bounds[0];
  // The first term gives Newton's estimate; term k gives the bound n (|p| / |term k|)^(1/k) on the nearest root.
  const reaches: number[] = [];
  for (let k = 1; k <= order; k++) {
    const factor = k === 1 ? 1 : coefficients.length;
    reaches.push(factor * (doubt / abs(terms[k])) ** (1 / k));
  }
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

/**
 * The m-fold root that a ring of m points stands for, if there is one: a point inside the ring where the first m Taylor
 * terms are all within the noise of the coefficients.
 */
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
  const { unit, terms, bounds } = taylorTermsAt(coefficients, point, multiplicity + 1);
  if (!terms.slice(0, multiplicity).every((term, k) => abs(term) <= noise * bounds[k])) return undefined;

  // A change in the coefficients scatters the ring by its m-th root (blur), but moves its centre in proportion (drift).
  const leading = abs(terms[multiplicity]);
  const blur = (relative: number) => unit * ((relative * bounds[0]) / leading) ** (1 / multiplicity);
  const drift = (unit * noise * bounds[multiplicity - 1]) / (multiplicity * leading);
  // Where rounding could have mixed the ring with its neighbours, the multiplicity itself is in doubt.
  const error = standsClear(blur(Number.EPSILON)) ? drift : Math.max(blur(noise), drift);
  return { point, multiplicity, error };
}

/** An m-fold root is a simple root of derivative m - 1, where Newton's method finds it to full precision. */
function rootOfDerivative(coefficients: readonly Complex[], start: Complex, order: number): Complex {
  let point = start;
  for (let k = 0; k < POLISHING_STEPS; k++) {
    const { unit, terms } = taylorTermsAt(coefficients, point, order + 2);
    const step = scale(div(terms[order], terms[order + 1]), unit / (order + 1));
    point = sub(point, step);
    if (!(abs(step) > Number.EPSILON * abs(point))) break;
  }
  return point;
}
