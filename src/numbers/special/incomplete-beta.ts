import { complex } from "../complex.ts";
import { gamma } from "./gamma.ts";

const MAX_TERMS = 300;
const NEGLIGIBLE = 1e-17;

/**
 * The integral of s^(a-1) (1-s)^(b-1) from 0 to x, by the continued fraction of DLMF 8.17.22:
 *
 *     x^a (1 - x)^b / a * 1 / (1 + d[1] / (1 + d[2] / (1 + ...))),
 *     d[2m] = m (b - m) x / ((a + 2m - 1) (a + 2m)),    d[2m+1] = -(a + m) (a + b + m) x / ((a + 2m) (a + 2m + 1)).
 *
 * It is summed as the differences of its convergents (Steed's method).
 */
function integralUpTo(a: number, b: number, x: number): number {
  let ratio = 1;
  let difference = 1;
  let sum = 1;
  for (let k = 1; k < MAX_TERMS && Math.abs(difference) > NEGLIGIBLE * Math.abs(sum); k++) {
    const m = k >> 1;
    const factor = k % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    const d = (x * factor) / ((a + k - 1) * (a + k));
    ratio = 1 / (1 + d * ratio);
    difference *= ratio - 1;
    sum += difference;
  }
  return (sum * x ** a * (1 - x) ** b) / a;
}

/** The regularised incomplete beta function I_x(a, b) of x in [0, 1], for positive a and b. */
export function incompleteBeta(a: number, b: number): (x: number) => number {
  const beta = (gamma(complex(a)).re * gamma(complex(b)).re) / gamma(complex(a + b)).re;
  // The fraction converges fast below this point. Above it, I_x(a, b) = 1 - I_(1-x)(b, a).
  const turningPoint = (a + 1) / (a + b + 2);
  return (x) => (x < turningPoint ? integralUpTo(a, b, x) / beta : 1 - integralUpTo(b, a, 1 - x) / beta);
}
