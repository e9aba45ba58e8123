import { complex } from "../complex.ts";
import { gamma } from "./gamma.ts";

const MOST_TERMS = 300;

/** The integral of s^(a-1) (1-s)^(b-1) from 0 to x, by the continued fraction of DLMF 8.17.22. */
function fromBelow(a: number, b: number, x: number): number {
  let ratio = 1;
  let difference = 1;
  let sum = 1;
  for (let k = 1; k < MOST_TERMS && Math.abs(difference) > 1e-17 * Math.abs(sum); k++) {
    const m = k >> 1;
    const numerator = (x * (k % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + k - 1) * (a + k));
    ratio = 1 / (1 + numerator * ratio);
    difference *= ratio - 1;
    sum += difference;
  }
  return (sum * x ** a * (1 - x) ** b) / a;
}

/** The regularised incomplete beta function of x in [0, 1], for positive a and b. */
export function incompleteBeta(a: number, b: number): (x: number) => number {
  const whole = (gamma(complex(a)).re * gamma(complex(b)).re) / gamma(complex(a + b)).re;
  return (x) => (x < (a + 1) / (a + b + 2) ? fromBelow(a, b, x) / whole : 1 - fromBelow(b, a, 1 - x) / whole);
}
