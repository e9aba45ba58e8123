import { add, type Complex, complex, mul, neg, ONE, sqrt, sub } from "./complex.ts";

const timesI = (a: Complex): Complex => complex(-a.im, a.re);
const overI = (a: Complex): Complex => complex(a.im, -a.re);

export const sin = (a: Complex): Complex => complex(Math.sin(a.re) * Math.cosh(a.im), Math.cos(a.re) * Math.sinh(a.im));
export const cos = (a: Complex): Complex =>
  complex(Math.cos(a.re) * Math.cosh(a.im), -Math.sin(a.re) * Math.sinh(a.im));
export const sinh = (a: Complex): Complex => overI(sin(timesI(a)));
export const cosh = (a: Complex): Complex => cos(timesI(a));

/**
 * tan(x + iy) = (sin x cos x / cosh^2 y + i tanh y) / (cos^2 x + sin^2 x tanh^2 y). The plain quotient of sin and cos
 * overflows far from the real axis.
 */
export function tan(a: Complex): Complex {
  const sinX = Math.sin(a.re);
  const cosX = Math.cos(a.re);
  const tanhY = Math.tanh(a.im);
  const divisor = cosX * cosX + (sinX * tanhY) ** 2;
  return complex((sinX * cosX) / Math.cosh(a.im) ** 2 / divisor, tanhY / divisor);
}

export const tanh = (a: Complex): Complex => overI(tan(timesI(a)));

// The inverses follow Kahan, "Branch cuts for complex elementary functions" (1987). On a cut they take the value that
// the principal logarithm and square root give in the textbook formulas, as Mathematica and mpmath do.

/** With m = sqrt(1 - a) and p = sqrt(1 + a), asin a = atan2(Re a, Re(m p)) + i asinh(Im(conj(m) p)). */
export function asin(a: Complex): Complex {
  const minus = sqrt(sub(ONE, a));
  const plus = sqrt(add(ONE, a));
  return complex(Math.atan2(a.re, mul(minus, plus).re), Math.asinh(minus.re * plus.im - minus.im * plus.re));
}

/** With m = sqrt(1 - a) and p = sqrt(1 + a), acos a = 2 atan2(Re m, Re p) + i asinh(Im(conj(p) m)). */
export function acos(a: Complex): Complex {
  const minus = sqrt(sub(ONE, a));
  const plus = sqrt(add(ONE, a));
  return complex(2 * Math.atan2(minus.re, plus.re), Math.asinh(plus.re * minus.im - plus.im * minus.re));
}

/** With m = sqrt(a - 1) and p = sqrt(a + 1), acosh a = asinh(Re(conj(m) p)) + 2i atan2(Im m, Re p). */
export function acosh(a: Complex): Complex {
  const minus = sqrt(sub(a, ONE));
  const plus = sqrt(add(a, ONE));
  return complex(Math.asinh(minus.re * plus.re + minus.im * plus.im), 2 * Math.atan2(minus.im, plus.re));
}

/** Below this, the squared distance from the branch point at 1 may have lost digits by underflow. */
const MIN_SQUARED_GAP = 1e-290;

/** atanh(x + iy) = log1p(4x / ((1 - x)^2 + y^2)) / 4 + i atan2(2y, 1 - x^2 - y^2) / 2. */
export function atanh(a: Complex): Complex {
  if (a.re < 0) return neg(atanh(neg(a)));
  const squaredGap = (1 - a.re) ** 2 + a.im * a.im;
  const isAtBranchPoint = squaredGap < MIN_SQUARED_GAP;
  const re = isAtBranchPoint ? (Math.LN2 - Math.log(Math.abs(a.im))) / 2 : Math.log1p(4 * (a.re / squaredGap)) / 4;
  const angle = Math.atan2(Math.abs(a.im), ((1 - a.re) * (1 + a.re) - a.im * a.im) / 2) / 2;
  return complex(re, a.im > 0 ? angle : -angle);
}

export const asinh = (a: Complex): Complex => overI(asin(timesI(a)));
export const atan = (a: Complex): Complex => overI(atanh(timesI(a)));
