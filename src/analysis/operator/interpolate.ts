import type { Modular, Residues } from "./modular.ts";

/** A fraction is accepted if so many points were not needed for it. A false one is, once in 2^52 times. */
const SPARE_POINTS = 2;
/** The powers of this arbitrary residue weight the entries of a vector. */
const WEIGHT = 7654321;

/**
 * Rational interpolation of a vector whose entries are fractions in one variable, from its values at some points. The
 * result is the entries times their common denominator, as polynomials, or undefined while the points are too few.
 */
export function interpolateFractions(
  ring: Modular,
  points: readonly number[],
  vectors: readonly Residues[],
): Residues[] | undefined {
  const { nodePolynomial, interpolate } = lagrange(ring, points);

  // A combination with arbitrary weights has every entry's poles.
  const combination = interpolate(vectors.map((vector) => ring.valueAt(vector, WEIGHT)));
  const denominator = denominatorOf(ring, nodePolynomial, combination);
  if (!denominator) return undefined;

  const scales = points.map((point) => ring.valueAt(denominator, point));
  const entries = vectors[0].map((_, j) => interpolate(vectors.map((vector, k) => ring.reduce(vector[j] * scales[k]))));
  return entries.every(({ length }) => length + SPARE_POINTS <= points.length) ? entries : undefined;
}

/** Lagrange's formula: with w = prod(t - t[k]) and w[k] = w / (t - t[k]), it is the sum of y[k] w[k] / w[k](t[k]). */
function lagrange(
  ring: Modular,
  points: readonly number[],
): { nodePolynomial: Residues; interpolate: (values: readonly number[]) => Residues } {
  const factors = points.map((point): Residues => [ring.reduce(-point), 1]);
  const nodePolynomial = factors.reduce((product, factor) => ring.mul(product, factor));
  const basis = factors.map((factor, k) => {
    const others = ring.quotient(nodePolynomial, factor);
    return ring.scale(others, ring.inverse(ring.valueAt(others, points[k])));
  });
  const interpolate = (values: readonly number[]): Residues =>
    basis.reduce((sum, polynomial, k) => ring.add(sum, polynomial, values[k]), []);
  return { nodePolynomial, interpolate };
}

/**
 * The monic denominator of the short fraction with this residue. The extended Euclidean algorithm keeps
 * remainder = cofactor * residue, and meets that fraction just before a long quotient.
 */
function denominatorOf(ring: Modular, modulus: Residues, residue: Residues): Residues | undefined {
  let remainderBefore = modulus;
  let remainder = residue;
  let cofactorBefore: Residues = [];
  let cofactor: Residues = [1];
  while (remainder.length > 0) {
    const division = ring.divide(remainderBefore, remainder);
    if (division.quotient.length > SPARE_POINTS + 1) return ring.monic(cofactor);
    [remainderBefore, remainder] = [remainder, division.remainder];
    [cofactorBefore, cofactor] = [cofactor, ring.sub(cofactorBefore, ring.mul(division.quotient, cofactor))];
  }
  return undefined;
}
