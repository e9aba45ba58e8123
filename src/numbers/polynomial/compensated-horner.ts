import { abs, type Complex, complex } from "../complex.ts";
import { productError } from "../product-error.ts";

/** p(z + h unit) = sum of terms[k] h^k, up to a positive factor that `terms` and `bounds` share. */
export interface Expansion {
  /** A power of two near |z|, which keeps the terms comparable however large or small z is. */
  unit: number;
  terms: Complex[];
  /** What the terms would be without cancellation. A relative change e in the coefficients moves a term by e bound. */
  bounds: number[];
}

/** When a bound nears overflow by passing the ceiling, all the sums are multiplied by `SHRINK`. */
const CEILING = 2 ** 960;
const SHRINK = 2 ** -64;

/**
 * The first `count` Taylor terms at z, as accurate as in twice the precision: Horner's rule that carries its rounding
 * errors along (Graillat and Ménissier-Morain, Inform. and Comput. 216, 2012). For each coefficient from the
 * highest down, term[k] <- term[k] z + unit term[k-1], and term[0] <- term[0] z + the coefficient.
 */
export function taylorTermsAt(coefficients: readonly Complex[], z: Complex, count: number): Expansion {
  const modulus = abs(z);
  const unit = modulus > 0 ? 2 ** Math.round(Math.log2(modulus)) : 1;
  const ceiling = CEILING / Math.max(1, modulus);
  const re = new Float64Array(count);
  const im = new Float64Array(count);
  // What rounding has taken from each term follows the same recurrence, and is added at the end.
  const lostRe = new Float64Array(count);
  const lostIm = new Float64Array(count);
  const bounds = new Float64Array(count);
  let factor = 1;
  for (let power = coefficients.length - 1; power >= 0; power--) {
    const coefficient = coefficients[power];
    let largest = 0;
    for (let k = count - 1; k >= 0; k--) {
      const a = re[k];
      const b = im[k];
      const addedRe = k > 0 ? unit * re[k - 1] : factor * coefficient.re;
      const addedIm = k > 0 ? unit * im[k - 1] : factor * coefficient.im;
      const carriedRe = lostRe[k] * z.re - lostIm[k] * z.im + (k > 0 ? unit * lostRe[k - 1] : 0);
      const carriedIm = lostRe[k] * z.im + lostIm[k] * z.re + (k > 0 ? unit * lostIm[k - 1] : 0);
      const productRe = a * z.re - b * z.im;
      const productIm = a * z.im + b * z.re;
      re[k] = productRe + addedRe;
      im[k] = productIm + addedIm;
      lostRe[k] = carriedRe + productError(a, z.re) - productError(b, z.im);
      lostIm[k] = carriedIm + productError(a, z.im) + productError(b, z.re);
      lostRe[k] += sumError(a * z.re, -b * z.im) + sumError(productRe, addedRe);
      lostIm[k] += sumError(a * z.im, b * z.re) + sumError(productIm, addedIm);
      bounds[k] = bounds[k] * modulus + (k > 0 ? unit * bounds[k - 1] : factor * abs(coefficient));
      largest = Math.max(largest, bounds[k]);
    }
    // Only ratios of terms matter, so everything shrinks together before z^n can overflow.
    for (; largest > ceiling && largest < Infinity; largest *= SHRINK) {
      factor *= SHRINK;
      for (const values of [re, im, lostRe, lostIm, bounds]) {
        for (let k = 0; k < count; k++) values[k] *= SHRINK;
      }
    }
  }
  const terms = Array.from(re, (_, k) => complex(re[k] + lostRe[k], im[k] + lostIm[k]));
  return { unit, terms, bounds: [...bounds] };
}

/** What rounding takes from a + b (Knuth's TwoSum). */
function sumError(a: number, b: number): number {
  const sum = a + b;
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}
