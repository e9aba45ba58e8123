import { add, type Complex, complex, mul, neg, ONE, sqrt, sub } from "./complex.ts";

const timesI = (a: Complex): Complex => complex(-a.im, a.re);
const overI = (a: Complex): Complex => complex(a.im, -a.re);

export const sin = (a: Complex): Complex => complex(Math.sin(a.re) * Math.cosh(a.im), Math.cos(a.re) * Math.sinh(a.im));
export const cos = (a: Complex): Complex =>
  complex(Math.cos(a.re) * Math.cosh(a.im), -Math.sin(a.re) * Math.sinh(a.im));
export const sinh = (a: Complex): Complex => overI(sin(timesI(a)));
export const cosh = (a: Complex): Complex => cos(timesI(a));

/** Written with tanh(im), since sin / cos overflows far from the real axis. */
export function tan(a: Complex): Complex {
  const [sine, cosine, slope] = [Math.sin(a.re), Math.cos(a.re), Math.tanh(a.im)];
  const divisor = cosine * cosine + (sine * slope) ** 2;
  return complex((sine * cosine) / Math.cosh(a.im) ** 2 / divisor, slope / divisor);
}

export const tanh = (a: Complex): Complex => overI(tan(timesI(a)));

// The inverses follow Kahan, "Branch cuts for complex elementary functions" (1987). On a cut they take the value that
// the principal logarithm and square root give in the textbook formulas, as Mathematica and mpmath do.

export function asin(a: Complex): Complex {
  const [left, right] = [sqrt(sub(ONE, a)), sqrt(add(ONE, a))];
  return complex(Math.atan2(a.re, mul(left, right).re), Math.asinh(left.re * right.im - left.im * right.re));
}

export function acos(a: Complex): Complex {
  const [left, right] = [sqrt(sub(ONE, a)), sqrt(add(ONE, a))];
  return complex(2 * Math.atan2(left.re, right.re), Math.asinh(right.re * left.im - right.im * left.re));
}

export function acosh(a: Complex): Complex {
  const [left, right] = [sqrt(sub(a, ONE)), sqrt(add(a, ONE))];
  return complex(Math.asinh(left.re * right.re + left.im * right.im), 2 * Math.atan2(left.im, right.re));
}

export function atanh(a: Complex): Complex {
  if (a.re < 0) return neg(atanh(neg(a)));
  const squaredGap = (1 - a.re) ** 2 + a.im * a.im;
  // Next to the branch point the square underflows.
  const re = squaredGap < 1e-290 ? (Math.LN2 - Math.log(Math.abs(a.im))) / 2 : Math.log1p(4 * (a.re / squaredGap)) / 4;
  const angle = Math.atan2(Math.abs(a.im), ((1 - a.re) * (1 + a.re) - a.im * a.im) / 2) / 2;
  return complex(re, a.im > 0 ? angle : -angle);
}

export const asinh = (a: Complex): Complex => overI(asin(timesI(a)));
export const atan = (a: Complex): Complex => overI(atanh(timesI(a)));
