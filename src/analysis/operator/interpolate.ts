import type { Modular, Residues } from "./modular.ts";

/** A fraction is accepted if so many points were not needed for it, which a false one is once in 2^52 times. */
const SPARE_POINTS = 2;

/**
 * From a vector's values at some points, the polynomials that its entries are once their common denominator is
 * cleared. Undefined while the points are too few.
 */
export function interpolateFractions(
  ring: Modular,
  points: readonly number[],
  vectors: readonly Residues[],
): Residues[] | undefined {
  const factors = points.map((point): Residues => [ring.reduce(-point), 1]);
  const vanishing = factors.reduce((product, factor) => ring.mul(product, factor));
  const basis = factors.map((factor, k) => {
    const others = ring.over(vanishing, factor);
    return ring.add([], others, ring.inverse(ring.valueAt(others, points[k])));
  });
  const through = (values: readonly number[]): Residues =>
    basis.reduce((sum, polynomial, k) => ring.add(sum, polynomial, values[k]), []);

  // A combination with arbitrary weights has every entry's poles.
  const denominator = denominatorOf(ring, vanishing, through(vectors.map((vector) => ring.valueAt(vector, 7654321))));
  if (!denominator) return undefined;
  const scales = points.map((point) => ring.valueAt(denominator, point));
  const entries = vectors[0].map((_, j) => through(vectors.map((vector, k) => ring.reduce(vector[j] * scales[k]))));
  return entries.every(({ length }) => length + SPARE_POINTS <= points.length) ? entries : undefined;
}

/** Monic. Euclid's algorithm meets the short fraction on the way, just before a long quotient. */
function denominatorOf(ring: Modular, modulus: Residues, residue: Residues): Residues | undefined {
  let [a, b, before, denominator]: Residues[] = [modulus, residue, [], [1]];
  while (b.length > 0) {
    const { quotient, remainder } = ring.divide(a, b);
    if (quotient.length > SPARE_POINTS + 1) return ring.normalised(denominator);
    [a, b, before, denominator] = [b, remainder, denominator, ring.add(before, ring.mul(quotient, denominator), -1)];
  }
  return undefined;
}
